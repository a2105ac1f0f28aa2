using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>
/// Tells one participant why she got nothing better. It is written to be handed to her, so of other people it gives
/// only a team's cutoff.
/// </summary>
/// <param name="allocation">What is explained.</param>
/// <param name="orderSettledTies">Not known of an allocation that was made elsewhere, or by a search.</param>
internal class Explainer(Allocation allocation, bool orderSettledTies)
{
    private readonly Instance instance = allocation.Instance;
    private readonly PreferenceLists lists = allocation.Instance.ParticipantLists;

    public Allocation Allocation => allocation;

    public WaitingLists WaitingLists { get; } = new(allocation);

    public static Explainer For(Review review, bool orderSettledTies) =>
        review.Allocation.Instance.Rules switch
        {
            null => new Explainer(review.Allocation, orderSettledTies),
            { Links: [] } => new RuleExplainer(review, orderSettledTies),
            _ => new LinkExplainer(review, orderSettledTies),
        };

    /// <summary>Why she is not in a team that she prefers.</summary>
    public virtual PassedOverReason ReasonFor(int participant, int team, int rankAtTeam) =>
        rankAtTeam switch
        {
            PreferenceLists.Unacceptable => PassedOverReason.NotAcceptedByTeam,
            _ when allocation.HasFreeSeat(team) || rankAtTeam < allocation.WorstRank(team) => PassedOverReason.JustifiedClaim,
            _ when instance.Seats[team] == 0 => PassedOverReason.NoSeats,
            _ when rankAtTeam == allocation.WorstRank(team) => PassedOverReason.LostTieBreak,
            _ => PassedOverReason.FilledByHigherRanked,
        };

    /// <summary>Whether she missed that team only because someone ranked level with her comes earlier in the order.</summary>
    public virtual bool LostByOrder(int participant, int team, int rankAtTeam) =>
        ReasonFor(participant, team, rankAtTeam) == PassedOverReason.LostTieBreak && allocation.LastMember(team) < participant;

    public Explanation Explain(int participant)
    {
        var (message, _, passedOver) = Outline(participant);
        return new Explanation
        {
            Participant = instance.Participants.Id(participant),
            Team = allocation.TeamId(participant),
            Rank = allocation.ReportedRank(participant),
            Order = participant + 1,
            Message = message,
            Preferences = TiersOf([.. AcceptedBy(participant)]),
            PassedOver = [.. passedOver],
        };
    }

    /// <summary>Her outcome, and each team that she prefers, worded only as far as they are read.</summary>
    public (string Message, int Count, IEnumerable<PassedOver> PassedOver) Outline(int participant)
    {
        var preferred = AcceptedBy(participant).TakeWhile(choice => choice.Rank < allocation.OwnRank[participant]);
        var prefersEveryTeam = instance.Rules?.LinkOf(participant) is null && lists.UnlistedRank(participant) < allocation.OwnRank[participant];
        var count = prefersEveryTeam ? instance.Teams.Count : preferred.Count();
        return (DescribeOutcome(participant, gotBest: count == 0), count, preferred.Select(choice => PassOver(participant, choice)));
    }

    protected virtual string DescribeOutcome(int participant, bool gotBest)
    {
        if (allocation.TeamOf[participant] == Allocation.Unplaced)
        {
            return gotBest ? "You have no place. You listed no team that you prefer to staying unplaced." : "You have no place.";
        }

        var place = $"You are placed in {NameOf(allocation.TeamOf[participant], "team")}";
        return allocation.ReportedRank(participant) switch
        {
            null => $"{place}, which is not on your list.",
            _ when gotBest => $"{place}. There is no team that you ranked higher.",
            var rank when rank > lists.Shapes[participant].TierCount => $"{place}, one of the teams that you left unranked.",
            var rank => $"{place}, your choice number {rank}.",
        };
    }

    /// <summary>Best first, and found only as far as they are read: an open list accepts every team, also those that refuse her and have no entry.</summary>
    protected virtual IEnumerable<Choice> AcceptedBy(int participant)
    {
        var (entry, end, unlistedRank) = (lists.Start[participant], lists.Start[participant + 1], lists.UnlistedRank(participant));
        for (; entry < end && lists.Rank[entry] < unlistedRank; entry++)
        {
            yield return new Choice(lists.Rank[entry], lists.Other[entry], lists.RankByOther[entry]);
        }

        if (!lists.Shapes[participant].IsOpen)
        {
            yield break;
        }

        foreach (var team in Enumerable.Range(0, instance.Teams.Count).Except(lists.Other[lists.Start[participant]..entry]))
        {
            var hasEntry = entry < end && lists.Other[entry] == team;
            yield return new Choice(unlistedRank, team, hasEntry ? lists.RankByOther[entry++] : PreferenceLists.Unacceptable);
        }
    }

    private IReadOnlyList<string>[] TiersOf(List<Choice> accepted)
    {
        var byRank = accepted.ToLookup(choice => choice.Rank, choice => instance.Teams.Id(choice.Team));
        return [.. Enumerable.Range(1, accepted.Count == 0 ? 0 : accepted[^1].Rank).Select(rank => byRank[rank].ToArray())];
    }

    protected virtual PassedOver PassOver(int participant, Choice choice)
    {
        var reason = ReasonFor(participant, choice.Team, choice.RankAtTeam);
        return new PassedOver
        {
            Team = instance.Teams.Id(choice.Team),
            Rank = choice.Rank,
            RankAtTeam = choice.RankAtTeam == PreferenceLists.Unacceptable ? null : choice.RankAtTeam,
            Cutoff = allocation.CutoffOf(choice.Team),
            WaitingPosition = WaitingLists.PositionOf(participant, choice.Team, choice.RankAtTeam),
            ReservePositions = WaitingLists.ReservePositionsOf(participant, choice.Team, choice.RankAtTeam),
            Reason = reason,
            Message = DescribeRefusal(participant, choice.Team, choice.RankAtTeam, reason),
        };
    }

    protected virtual string DescribeRefusal(int participant, int team, int rankAtTeam, PassedOverReason reason)
    {
        var (name, cutoff) = (NameOf(team, reason == PassedOverReason.JustifiedClaim ? "team" : "Team"), allocation.CutoffOf(team));
        return reason switch
        {
            PassedOverReason.NotAcceptedByTeam => $"{name} did not include you in its list, so it could not take you.",
            PassedOverReason.NoSeats => $"{name} had no seats to give.",
            PassedOverReason.FilledByHigherRanked => $"{name} filled its seats with people whom it ranked above you. "
                + $"Your rank there is {rankAtTeam}, and the last seat went to rank {cutoff!.Rank}.",
            PassedOverReason.LostTieBreak => $"{name} ranked you level with the person who got its last seat, at rank {rankAtTeam}. "
                + DescribeTieBreak(participant + 1, cutoff!.Order),
            _ when allocation.HasFreeSeat(team) && instance.Setting == Setting.Balanced =>
                $"You have a claim on {name}: it has fewer members than the {Wording.Count(instance.Seats[team], "seat")} that an even split in team order gives it.",
            _ when allocation.HasFreeSeat(team) => $"You have a claim on {name}: it accepts you and has a free seat.",
            _ => $"You have a claim on {name}: your rank there is {rankAtTeam}, and it took someone whom it ranks below you.",
        };
    }

    // A family knows a school by its name, and not by its id.
    protected string NameOf(int team, string noun) => NameIn(instance.Teams, team, noun);

    protected static string NameIn(Roster roster, int index, string noun) =>
        roster.Name(index) is { } name && !string.IsNullOrWhiteSpace(name) ? Wording.Shorten(name) : $"{noun} {roster.Label(index)}";

    protected string DescribeTieBreak(int order, int cutoffOrder)
    {
        if (cutoffOrder > order)
        {
            return "The participant order does not account for how this tie was settled.";
        }

        var (source, number) = instance.LotterySeed is null ? ("the order of submission", "place in it") : ("the lottery", "number");
        var verb = orderSettledTies ? "The tie was settled by" : "The outcome agrees with";
        return $"{verb} {source}: your {number} is {order}, and the last seat went to number {cutoffOrder}.";
    }

    protected readonly record struct Choice(int Rank, int Team, int RankAtTeam);
}
