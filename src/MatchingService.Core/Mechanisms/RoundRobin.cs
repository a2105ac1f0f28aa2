using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>The draft: teams take turns to pick the best participant still free. Each list is walked once.</summary>
internal static class RoundRobin
{
    /// <summary>A team picks among those who accept it, until its seats are full.</summary>
    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        var anyRank = new int[instance.Participants.Count];
        Array.Fill(anyRank, PreferenceLists.Unacceptable - 1);
        return Draft(instance, anyRank, instance.Seats, watch);
    }

    /// <summary>The paper's Algorithm 1: a team picks only among those who like no team better, and has no limit.</summary>
    public static int[] SolveAmongTopChoices(Instance instance, SolveWatch watch)
    {
        var lists = instance.ParticipantLists;
        var topRank = Array.ConvertAll(lists.Start[..^1], firstEntry => lists.Rank[firstEntry]);
        return Draft(instance, topRank, Array.ConvertAll(instance.Seats, _ => int.MaxValue), watch);
    }

    private static int[] Draft(Instance instance, int[] worstRankTaken, int[] limits, SolveWatch watch)
    {
        var lists = instance.TeamLists;
        var teamOf = Allocation.NobodyPlaced(instance);
        var nextEntry = lists.Start[..^1];
        var picking = Enumerable.Range(0, limits.Length).Where(team => limits[team] > 0).ToArray();
        for (int turn = 1, stillPicking = picking.Length, placed = 0; stillPicking > 0 && placed < teamOf.Length; turn++)
        {
            watch.Report((double)placed / teamOf.Length);
            var teams = picking.AsSpan(0, stillPicking);
            stillPicking = 0;
            foreach (var team in teams)
            {
                watch.ThrowIfCancelled();
                if (TryPick(team))
                {
                    placed++;
                    if (turn < limits[team])
                    {
                        picking[stillPicking++] = team;
                    }
                }
            }
        }

        return teamOf;

        bool TryPick(int team)
        {
            for (var entry = nextEntry[team]; entry < lists.Start[team + 1]; entry++)
            {
                var participant = lists.Other[entry];
                if (teamOf[participant] == Allocation.Unplaced && lists.RankByOther[entry] <= worstRankTaken[participant])
                {
                    teamOf[participant] = team;
                    nextEntry[team] = entry + 1;
                    return true;
                }
            }

            return false;
        }
    }
}
