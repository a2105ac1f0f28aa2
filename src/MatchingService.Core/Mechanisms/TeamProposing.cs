using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>Gale-Shapley with teams proposing. Each list is walked once, and a participant compares (rank, team order).</summary>
internal static class TeamProposing
{
    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        var (lists, teamOf) = (instance.TeamLists, Allocation.NobodyPlaced(instance));
        var (nextEntry, free) = (lists.Start[..^1], instance.Seats.ToArray());
        var held = new long[teamOf.Length];
        Array.Fill(held, (long)PreferenceLists.Unacceptable << 32);
        var proposing = new Stack<int>(Enumerable.Range(0, free.Length));
        while (proposing.TryPop(out var team))
        {
            while (free[team] > 0 && nextEntry[team] < lists.Start[team + 1])
            {
                watch.ThrowIfCancelled();
                var entry = nextEntry[team]++;
                var (participant, offer) = (lists.Other[entry], ((long)lists.RankByOther[entry] << 32) + team);
                if (offer < held[participant])
                {
                    if (teamOf[participant] is var left and not Allocation.Unplaced && free[left]++ == 0)
                    {
                        proposing.Push(left);
                    }

                    (teamOf[participant], held[participant]) = (team, offer);
                    free[team]--;
                }
            }
        }

        return teamOf;
    }
}
