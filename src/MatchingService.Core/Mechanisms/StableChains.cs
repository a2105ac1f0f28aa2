using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// Seats more people in a stable allocation, and keeps it stable. Someone unplaced enters a team, one of its members moves
/// to a team that she likes as well, and so on to a free seat. Each enters only where nobody who waits ranks above her.
/// </summary>
internal static class StableChains
{
    private const int Nobody = -1;

    /// <summary>One search, and as many of its chains as share no team.</summary>
    public static int[] Extend(Instance instance, int[] teamOf)
    {
        var (allocation, lists) = (new Allocation(instance, teamOf), instance.ParticipantLists);
        var bestWaiting = BestWaiting(allocation);
        var entrant = Array.ConvertAll(instance.Seats, _ => Nobody);
        var movers = new Queue<int>(Enumerable.Range(0, teamOf.Length).Where(participant => teamOf[participant] == Allocation.Unplaced));
        var ends = new List<int>();
        while (movers.TryDequeue(out var mover))
        {
            for (var entry = lists.Start[mover]; entry < lists.Start[mover + 1] && lists.Rank[entry] <= allocation.OwnRank[mover]; entry++)
            {
                var team = lists.Other[entry];
                if (entrant[team] == Nobody && lists.RankByOther[entry] <= bestWaiting[team])
                {
                    entrant[team] = mover;
                    ends.AddRange(allocation.HasFreeSeat(team) ? [team] : []);
                    foreach (var member in allocation.Members(team))
                    {
                        movers.Enqueue(member);
                    }
                }
            }
        }

        var (extended, used) = (teamOf.ToArray(), new HashSet<int>());
        foreach (var end in ends)
        {
            var chain = new List<int>();
            for (var team = end; team != Allocation.Unplaced; team = teamOf[entrant[team]])
            {
                chain.Add(team);
            }

            if (!used.Overlaps(chain) && extended[entrant[chain[^1]]] == Allocation.Unplaced)
            {
                used.UnionWith(chain);
                chain.ForEach(team => extended[entrant[team]] = team);
            }
        }

        return extended;
    }

    /// <summary>For each team, its best rank of anyone who prefers it; where there is none, the worst that it accepts.</summary>
    private static int[] BestWaiting(Allocation allocation)
    {
        var lists = allocation.Instance.ParticipantLists;
        var best = Array.ConvertAll(allocation.Instance.Seats, _ => PreferenceLists.Unacceptable - 1);
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            for (int entry = lists.Start[participant], end = allocation.EndOfPreferred(participant); entry < end; entry++)
            {
                best[lists.Other[entry]] = Math.Min(best[lists.Other[entry]], lists.RankByOther[entry]);
            }
        }

        return best;
    }
}
