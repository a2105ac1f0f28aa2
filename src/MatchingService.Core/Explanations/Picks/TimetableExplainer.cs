using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The <see cref="Explainer"/> for several places, and for best-fit with any number. It gathers facts, and words none.</summary>
internal sealed class TimetableExplainer : IExplainer
{
    private readonly Instance instance;
    private readonly IWaitingLists waitingLists;
    private readonly Func<Explanation, Explanation> word;

    public TimetableExplainer(IAllocation allocation, Mechanism? mechanism)
    {
        (Allocation, Timetables, Mechanism, instance) = (allocation, Timetables.Of(allocation), mechanism, allocation.Instance);
        var isChosenAsAWhole = mechanism == Mechanism.BestFit || instance.NeedsBestFit;
        Refusals = isChosenAsAWhole ? new BestFitRefusals(Timetables, mechanism) : new PickRefusals(Timetables, mechanism);
        word = isChosenAsAWhole ? BestFitSentences.Word : TimetableSentences.Word;
        waitingLists = allocation is Allocation onePlace
            ? new WaitingLists(onePlace, Mechanism.BestFit)
            : new TimetableWaitingLists(Timetables, Refusals);
        Report = new(allocation, Timetables, Refusals, mechanism);
    }

    public Timetables Timetables { get; }

    public IAllocation Allocation { get; }

    public Mechanism? Mechanism { get; }

    public PlaceRefusals Refusals { get; }

    public TimetableReport Report { get; }

    public Explanation Explain(int participant) =>
        Outline(participant, int.MaxValue) with
        {
            Preferences = OwnChoices.InTiers(instance, OwnChoices.OnListOf(instance, participant)),
        };

    public Explanation Outline(int participant, int mostTeams)
    {
        TimetablePlace[] timetable = [.. Timetables.Of(participant).Select(Describe)];
        List<LostChoice> lost = [.. LostBy(participant)];
        var waitedFor = Timetables.IsShort(participant) ? OwnChoices.OnListOf(instance, participant) : lost.Select(own => own.Choice);
        WaitingPlace[] waiting = [.. waitedFor.Select(choice => waitingLists.PlaceOf(participant, choice)).OfType<WaitingPlace>().Take(mostTeams)];
        var (first, positions) = (timetable.FirstOrDefault(), waiting.ToDictionary(place => place.Team, place => (int?)place.Position));
        return word(
            new Explanation
            {
                Participant = instance.Participants.Id(participant),
                Team = first?.Team,
                Rank = first?.Rank,
                Order = participant + 1,
                Message = "",
                Preferences = [],
                PassedOver = [.. lost.Take(mostTeams).Select(choice => PassOver(choice, positions))],
                WaitingLists = waiting,
                Timetable = instance.HasSeveralPlaces ? timetable : null,
                Facts = new OutcomeFacts
                {
                    TeamName = first?.TeamName,
                    Mechanism = Mechanism?.Name,
                    ByLottery = instance.LotterySeed is not null,
                    IsUnranked = first?.IsUnranked == true,
                    IsLate = Timetables.Rules.IsLate(participant),
                    Basis = first is null ? null : Report.BasisOf(Timetables.Of(participant)[0]),
                    TeamsPassedOver = lost.Count,
                    UnavailableChoices = OwnChoices.Unavailable(instance, participant, Math.Max(1, Refusals.RankToBeat(participant))),
                    Places = instance.HasSeveralPlaces ? Timetables.Book.Wanted[participant] : null,
                },
            }
        );
    }

    public TeamWaitingList WaitingListOf(int team) => waitingLists.Describe(team);

    public DataWarning[] Warnings()
    {
        DataWarning?[] warnings =
        [
            RuleWarnings.UnmetMinimums(Timetables),
            RuleWarnings.UnmetCapMinimums(Timetables),
            .. DataWarnings.About(instance),
            DataWarnings.OrderDecided(this, participant => LostBy(participant).Any(Refusals.LostToAnEarlierEqual)),
        ];
        return [.. warnings.OfType<DataWarning>()];
    }

    private IEnumerable<LostChoice> LostBy(int participant)
    {
        var toBeat = Refusals.RankToBeat(participant);
        foreach (var choice in OwnChoices.OnListOf(instance, participant).TakeWhile(choice => choice.Rank < toBeat))
        {
            if (Refusals.Lost(participant, choice) is { } lost)
            {
                yield return lost;
            }
        }
    }

    private TimetablePlace Describe(Place place) =>
        new()
        {
            Team = instance.Teams.Id(place.Team),
            TeamName = instance.Teams.Name(place.Team),
            Subject = Timetables.Book.SubjectNameOf(place.Team),
            Times = Timetables.Book.TimeNamesOf(place.Team),
            Pick = place.Pick,
            Rank = Report.RankOf(place),
            IsUnranked = place.Rank > instance.ParticipantLists.Shapes[place.Participant].TierCount,
            IsPinned = place.IsPinned,
        };

    private PassedOver PassOver(LostChoice lost, Dictionary<string, int?> positions)
    {
        var (reason, facts) = Refusals.Describe(lost);
        return new PassedOver
        {
            Team = instance.Teams.Id(lost.Team),
            Rank = lost.Choice.Rank,
            RankAtTeam = lost.Choice.RankAtTeam == PreferenceLists.Unacceptable ? null : lost.Choice.RankAtTeam,
            Cutoff =
                Refusals.LastTakenBy(lost.Team)?.Pick == lost.Pick && facts.Groups.Any(group => group.Considered) ? Report.CutoffOf(lost.Team) : null,
            WaitingPosition = positions.GetValueOrDefault(instance.Teams.Id(lost.Team)),
            Reason = reason,
            Message = "",
            Facts = facts with { Closure = reason == PassedOverReason.TeamClosed ? Report.ClosureOf(lost.Team) : null },
        };
    }
}
