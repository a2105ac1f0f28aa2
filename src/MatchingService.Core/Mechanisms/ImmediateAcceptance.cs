using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>The Boston mechanism. In round k everyone still unplaced applies to her k-th mutually acceptable team, full or not, and a seat is given for good.</summary>
internal static class ImmediateAcceptance
{
    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        var (lists, teamOf) = (instance.ParticipantLists, Allocation.NobodyPlaced(instance));
        var (nextEntry, free) = (lists.Start[..^1], instance.Seats.ToArray());
        var (waiting, standings) = (Enumerable.Range(0, teamOf.Length).ToList(), new List<long>());
        while (waiting.Count > 0)
        {
            watch.Report(1 - ((double)waiting.Count / teamOf.Length));
            standings.Clear();
            waiting.RemoveAll(participant => teamOf[participant] != Allocation.Unplaced || !TryApply(participant));
            standings.Sort();
            foreach (var participant in standings.Select(standing => (int)standing))
            {
                var team = lists.Other[nextEntry[participant] - 1];
                (teamOf[participant], free[team]) = free[team] > 0 ? (team, free[team] - 1) : (Allocation.Unplaced, 0);
            }
        }

        return teamOf;

        bool TryApply(int participant)
        {
            watch.ThrowIfCancelled();
            while (nextEntry[participant] < lists.Start[participant + 1])
            {
                var entry = nextEntry[participant]++;
                if (lists.RankByOther[entry] != PreferenceLists.Unacceptable)
                {
                    if (free[lists.Other[entry]] > 0)
                    {
                        standings.Add(((long)lists.RankByOther[entry] << 32) + participant);
                    }

                    return true;
                }
            }

            return false;
        }
    }
}
