using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// The paper's Algorithm 2: Gale-Shapley between participants and single seats, where a participant who ties teams
/// tries their first seats, then their second, and so on. That gives what the main mechanism gives once every team's
/// ties are broken by participant order and nothing is tied with null, so it is computed that way.
/// </summary>
internal static class InterleavedSlots
{
    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        if (!instance.ParticipantLists.HasTies)
        {
            return DeferredAcceptance.Solve(instance, watch);
        }

        var teams = WithTiesBroken(instance.TeamLists);
        var participants = instance.ParticipantLists with
        {
            RankByOther = new int[instance.ParticipantLists.EntryCount],
            Shapes = Array.ConvertAll(instance.ParticipantLists.Shapes, shape => shape with { EndsWithNull = false }),
        };
        ReverseRanks.Fill(participants, teams);
        return TwoSidedFairSolver.SolveWithTies(new Market(participants, teams, instance.Seats), watch);
    }

    private static PreferenceLists WithTiesBroken(PreferenceLists lists)
    {
        var rank = new int[lists.EntryCount];
        var shapes = new ListShape[lists.PartyCount];
        for (var team = 0; team < shapes.Length; team++)
        {
            var length = lists.Start[team + 1] - lists.Start[team];
            shapes[team] = new ListShape { TierCount = length };
            for (var position = 0; position < length; position++)
            {
                rank[lists.Start[team] + position] = position + 1;
            }
        }

        return lists with
        {
            Rank = rank,
            RankByOther = new int[lists.EntryCount],
            Shapes = shapes,
        };
    }
}
