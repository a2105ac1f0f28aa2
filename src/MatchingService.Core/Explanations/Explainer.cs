using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>
/// Tells one participant why she got nothing better. It gathers facts, and leaves every word to <see cref="Sentences"/>.
/// An explanation is handed to her, so of other people it gives only the cutoffs of seats that were open to her.
/// </summary>
internal sealed class Explainer : IExplainer
{
    private readonly Instance instance;

    /// <param name="review">What is explained.</param>
    /// <param name="mechanism">What made it; null when it was made elsewhere.</param>
    public Explainer(Review review, Mechanism? mechanism)
    {
        (Review, Mechanism, instance) = (review, mechanism, review.Allocation.Instance);
        (Choices, WaitingLists, Refusals) = (new(review), new(Allocation, mechanism), new(review, mechanism));
        Report = instance.Rules is null ? null : new RuleReport(review, Refusals);
    }

    public Review Review { get; }

    public Mechanism? Mechanism { get; }

    public Allocation Allocation => Review.Allocation;

    IAllocation IExplainer.Allocation => Allocation;

    public OwnChoices Choices { get; }

    public Refusals Refusals { get; }

    public WaitingLists WaitingLists { get; }

    /// <summary>Null without rules.</summary>
    public RuleReport? Report { get; }

    public Explanation Explain(int participant) => Outline(participant, int.MaxValue) with { Preferences = Choices.TiersOf(participant) };

    public TeamWaitingList WaitingListOf(int team) => WaitingLists.Describe(team);

    public DataWarning[] Warnings() => [.. RuleWarnings.About(Review, Mechanism), .. DataWarnings.About(instance), .. DataWarnings.About(this)];

    public Explanation Outline(int participant, int mostTeams)
    {
        List<Choice> preferred = [.. Choices.PreferredBy(participant).Take(mostTeams)];
        var waitedFor = preferred.DistinctBy(choice => choice.Team).Concat(Choices.TiedWithNoPlace(participant)).Take(mostTeams);
        var explanation = new Explanation
        {
            Participant = instance.Participants.Id(participant),
            Team = Allocation.TeamId(participant),
            Rank = Allocation.ReportedRank(participant),
            Order = participant + 1,
            Message = "",
            Preferences = [],
            WaitingLists = [.. waitedFor.Select(choice => WaitingLists.PlaceOf(participant, choice)).OfType<WaitingPlace>()],
            PassedOver = [],
            Facts = OutcomeOf(participant, preferred.Count < mostTeams ? preferred.Count : Choices.CountPreferredBy(participant)),
        };
        var places = explanation.WaitingLists.ToDictionary(place => place.Team);
        return Sentences.Word(explanation with { PassedOver = preferred.ConvertAll(choice => PassOver(participant, choice, places)) });
    }

    private OutcomeFacts OutcomeOf(int participant, int teamsPassedOver)
    {
        var (team, rules, basis) = (Allocation.TeamOf[participant], instance.Rules, Report?.BasisOf(participant));
        return new OutcomeFacts
        {
            TeamName = team == Allocation.Unplaced ? null : instance.Teams.Name(team),
            Mechanism = Mechanism?.Name,
            ByLottery = instance.LotterySeed is not null,
            IsUnranked = team != Allocation.Unplaced && Allocation.OwnRank[participant] > instance.ParticipantLists.Shapes[participant].TierCount,
            IsLate = rules?.IsLate(participant) == true,
            Basis = basis,
            Tag = Report?.TagOf(participant, basis),
            Minimum = basis == Basis.Minimum ? rules!.Minimums[team] : null,
            TeamsPassedOver = teamsPassedOver,
            UnavailableChoices = Choices.UnavailableTo(participant),
            Link = Refusals.OfLinks.FactsOf(participant),
        };
    }

    private PassedOver PassOver(int participant, Choice choice, Dictionary<string, WaitingPlace> places)
    {
        var (reason, facts) = Refusals.Describe(participant, choice);
        var waiting = places.GetValueOrDefault(instance.Teams.Id(choice.Team));
        return new PassedOver
        {
            Team = instance.Teams.Id(choice.Team),
            Rank = choice.Rank,
            RankAtTeam = choice.RankAtTeam == PreferenceLists.Unacceptable ? null : choice.RankAtTeam,
            Cutoff = Report is null ? Allocation.CutoffOf(choice.Team) : Report.CutoffOf(choice.Team),
            Reserves = Report?.ReservesAsToldTo(participant, choice.Team),
            WaitingPosition = waiting?.Position,
            ReservePositions = waiting is { Reserves: [_, ..] } ? waiting.Reserves : null,
            Reason = reason,
            Message = "",
            Facts = facts with { Closure = Report?.ClosureOf(choice.Team) },
        };
    }
}
