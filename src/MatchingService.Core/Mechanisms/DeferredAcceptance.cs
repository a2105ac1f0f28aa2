using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// Gale-Shapley with participants proposing. Lists are already sorted by rank and then order, which breaks the
/// participants' ties; a team compares (rank, participant order). Each team keeps its members in a heap with the
/// worst on top, so the cost is O(entries × log quota).
/// </summary>
internal static class DeferredAcceptance
{
    // Any acceptable participant's standing is below this.
    private const long AnyoneAcceptable = (long)PreferenceLists.Unacceptable << 32;

    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        var lists = instance.ParticipantLists;
        var teamOf = Allocation.NobodyPlaced(instance);
        var nextEntry = lists.Start[..^1];
        var held = new PriorityQueue<int, long>?[instance.Teams.Count];
        var toBeat = Array.ConvertAll(instance.Seats, seats => seats == 0 ? 0 : AnyoneAcceptable);

        for (var newcomer = 0; newcomer < teamOf.Length; newcomer++)
        {
            watch.Report((double)newcomer / teamOf.Length);
            var proposer = newcomer;
            while (proposer >= 0 && nextEntry[proposer] < lists.Start[proposer + 1])
            {
                var entry = nextEntry[proposer]++;
                var team = lists.Other[entry];
                var standing = ((long)lists.RankByOther[entry] << 32) | (uint)proposer;
                if (standing < toBeat[team])
                {
                    teamOf[proposer] = team;
                    proposer = Admit(team, proposer, standing);
                }
            }
        }

        return teamOf;

        // Returns whoever has to make room, or -1.
        int Admit(int team, int participant, long standing)
        {
            var seats = instance.Seats[team];
            var members = held[team] ??= new(Math.Min(seats, instance.TeamLists.Start[team + 1] - instance.TeamLists.Start[team]));
            var displaced = -1;
            if (members.Count < seats)
            {
                members.Enqueue(participant, -standing);
            }
            else
            {
                displaced = members.DequeueEnqueue(participant, -standing);
                teamOf[displaced] = Allocation.Unplaced;
            }

            if (members.Count == seats && members.TryPeek(out _, out var worst))
            {
                toBeat[team] = -worst;
            }

            return displaced;
        }
    }
}
