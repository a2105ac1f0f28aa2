using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>
/// Tells one participant why she got nothing better. It is written to be handed to her, so of other people it gives
/// only a team's cutoff.
/// </summary>
/// <param name="allocation">What is explained.</param>
/// <param name="isMadeElsewhere">If so, nobody here knows how its ties were really settled.</param>
internal sealed class Explainer(Allocation allocation, bool isMadeElsewhere)
{
    private readonly Instance instance = allocation.Instance;
    private readonly PreferenceLists lists = allocation.Instance.ParticipantLists;

    public static PassedOverReason ReasonFor(Allocation allocation, int team, int rankAtTeam) =>
        rankAtTeam switch
        {
            PreferenceLists.Unacceptable => PassedOverReason.NotAcceptedByTeam,
            _ when allocation.HasFreeSeat(team) || rankAtTeam < allocation.WorstRank(team) => PassedOverReason.JustifiedClaim,
            _ when allocation.Instance.Seats[team] == 0 => PassedOverReason.NoSeats,
            _ when rankAtTeam == allocation.WorstRank(team) => PassedOverReason.LostTieBreak,
            _ => PassedOverReason.FilledByHigherRanked,
        };

    public Explanation Explain(int participant)
    {
        var (first, endOfPreferred) = (lists.Start[participant], allocation.EndOfPreferred(participant));
        return new Explanation
        {
            Participant = instance.Participants.Id(participant),
            Team = allocation.TeamId(participant),
            Rank = allocation.ReportedRank(participant),
            Order = participant + 1,
            Message = DescribeOutcome(participant, gotBest: endOfPreferred == first),
            Preferences = TiersOf(participant),
            PassedOver = [.. Enumerable.Range(first, endOfPreferred - first).Select(entry => PassOver(participant, entry))],
        };
    }

    private string DescribeOutcome(int participant, bool gotBest)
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

    private List<IReadOnlyList<string>> TiersOf(int participant)
    {
        var tiers = new List<List<string>>();
        for (var entry = lists.Start[participant]; entry < lists.Start[participant + 1]; entry++)
        {
            while (tiers.Count < lists.Rank[entry])
            {
                tiers.Add([]);
            }

            tiers[^1].Add(instance.Teams.Id(lists.Other[entry]));
        }

        return [.. tiers];
    }

    private PassedOver PassOver(int participant, int entry)
    {
        var (team, rankAtTeam) = (lists.Other[entry], lists.RankByOther[entry]);
        var reason = ReasonFor(allocation, team, rankAtTeam);
        var (name, cutoff) = (NameOf(team, reason == PassedOverReason.JustifiedClaim ? "team" : "Team"), allocation.CutoffOf(team));
        return new PassedOver
        {
            Team = instance.Teams.Id(team),
            Rank = lists.Rank[entry],
            RankAtTeam = rankAtTeam == PreferenceLists.Unacceptable ? null : rankAtTeam,
            Cutoff = cutoff,
            Reason = reason,
            Message = reason switch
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
            },
        };
    }

    // A family knows a school by its name, and not by its id.
    private string NameOf(int team, string noun) =>
        instance.Teams.Name(team) is { } name && !string.IsNullOrWhiteSpace(name) ? Wording.Shorten(name) : $"{noun} {instance.Teams.Label(team)}";

    private string DescribeTieBreak(int order, int cutoffOrder)
    {
        if (cutoffOrder > order)
        {
            return "The participant order does not account for how this tie was settled.";
        }

        var (source, number) = instance.LotterySeed is null ? ("the order of submission", "place in it") : ("the lottery", "number");
        var verb = isMadeElsewhere ? "The outcome agrees with" : "The tie was settled by";
        return $"{verb} {source}: your {number} is {order}, and the last seat went to number {cutoffOrder}.";
    }
}
