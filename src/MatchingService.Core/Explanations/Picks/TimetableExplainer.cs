using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Places;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The <see cref="Explainer"/> for several places. It gathers facts, and leaves every word to <see cref="TimetableSentences"/>.</summary>
internal sealed class TimetableExplainer : IExplainer
{
    private readonly Instance instance;
    private readonly TimetableWaitingLists waitingLists;

    public TimetableExplainer(Timetables timetables, Mechanism? mechanism)
    {
        (Timetables, Mechanism, instance, Refusals) = (timetables, mechanism, timetables.Instance, new(timetables, mechanism));
        (waitingLists, Report) = (new(timetables, Refusals), new(timetables, Refusals));
    }

    public Timetables Timetables { get; }

    public IAllocation Allocation => Timetables;

    public Mechanism? Mechanism { get; }

    public PickRefusals Refusals { get; }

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
        var waitedFor = Timetables.IsShort(participant) ? OwnChoices.OnListOf(instance, participant) : [];
        WaitingPlace[] waiting = [.. waitedFor.Select(choice => waitingLists.PlaceOf(participant, choice)).OfType<WaitingPlace>().Take(mostTeams)];
        var (first, positions) = (timetable.FirstOrDefault(), waiting.ToDictionary(place => place.Team, place => (int?)place.Position));
        return TimetableSentences.Word(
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
                Timetable = timetable,
                Facts = new OutcomeFacts
                {
                    TeamName = first?.TeamName,
                    Mechanism = Mechanism?.Name,
                    ByLottery = instance.LotterySeed is not null,
                    IsUnranked = first?.IsUnranked == true,
                    IsLate = instance.Rules!.IsLate(participant),
                    Basis = first is null ? null : TimetableReport.BasisOf(Timetables.Of(participant)[0]),
                    TeamsPassedOver = lost.Count,
                    UnavailableChoices = OwnChoices.Unavailable(instance, participant, Math.Max(1, Refusals.RankToBeat(participant))),
                    Places = instance.Places!.Wanted[participant],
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
            Subject = instance.Places!.SubjectNameOf(place.Team),
            Times = instance.Places.TimeNamesOf(place.Team),
            Pick = place.Pick,
            Rank = place.ReportedRank,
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
                Refusals.Intakes.LatestAt(lost.Team) == lost.Pick && facts.Groups.Any(group => group.Considered) ? Report.CutoffOf(lost.Team) : null,
            WaitingPosition = positions.GetValueOrDefault(instance.Teams.Id(lost.Team)),
            Reason = reason,
            Message = "",
            Facts = facts with { Closure = reason == PassedOverReason.TeamClosed ? Report.ClosureOf(lost.Team) : null },
        };
    }
}
