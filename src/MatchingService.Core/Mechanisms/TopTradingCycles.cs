using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// Each participant points to her best team that has room and accepts her, and each team to the best whom it accepts.
/// Those on a cycle get what they point to. One path is followed and cut back, so each list is walked once.
/// </summary>
internal sealed class TopTradingCycles(Instance instance)
{
    private readonly PreferenceLists wishes = instance.ParticipantLists;
    private readonly PreferenceLists priorities = instance.TeamLists;
    private readonly int[] nextWish = instance.ParticipantLists.Start[..^1];
    private readonly int[] nextPriority = instance.TeamLists.Start[..^1];
    private readonly int[] free = [.. instance.Seats];
    private readonly bool[] isDone = new bool[instance.Participants.Count];

    public static int[] Solve(Instance instance, SolveWatch watch) => new TopTradingCycles(instance).Run(watch);

    private int[] Run(SolveWatch watch)
    {
        var (teamOf, path, isOnPath) = (Allocation.NobodyPlaced(instance), new Stack<int>(), new bool[isDone.Length]);
        for (var first = 0; first < isDone.Length; first++)
        {
            watch.Report((double)first / isDone.Length);
            path.Push(first);
            while (path.TryPeek(out var last))
            {
                isOnPath[last] = true;
                if (isDone[last] || WishOf(last) is not { } team)
                {
                    isDone[path.Pop()] = true;
                }
                else if (BestLeftFor(team, first) is var next && !isOnPath[next])
                {
                    path.Push(next);
                }
                else
                {
                    while (!isDone[next])
                    {
                        var trader = path.Pop();
                        (teamOf[trader], isDone[trader]) = (wishes.Other[nextWish[trader]], true);
                        free[teamOf[trader]]--;
                    }
                }
            }
        }

        return teamOf;
    }

    private int? WishOf(int participant)
    {
        ref var entry = ref nextWish[participant];
        while (entry < wishes.Start[participant + 1] && (free[wishes.Other[entry]] == 0 || wishes.RankByOther[entry] == PreferenceLists.Unacceptable))
        {
            entry++;
        }

        return entry < wishes.Start[participant + 1] ? wishes.Other[entry] : null;
    }

    // An open list also accepts those who do not accept it, and who have no entry in it.
    private int BestLeftFor(int team, int firstLeft)
    {
        ref var entry = ref nextPriority[team];
        while (isDone[priorities.Other[entry]])
        {
            entry++;
        }

        return priorities.Rank[entry] == priorities.UnlistedRank(team) ? firstLeft : priorities.Other[entry];
    }
}
