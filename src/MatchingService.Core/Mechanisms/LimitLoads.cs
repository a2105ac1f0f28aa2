namespace MatchingService.Core.Mechanisms;

/// <summary>How full each shared limit is, and which of its teams picked last: that one gives way when it overflows.</summary>
internal sealed class LimitLoads(Turns turns)
{
    public const int NoTeam = -1;

    private readonly int[] loads = new int[turns.Limits.Length];
    private readonly List<int>[] teamsUnder = turns.TeamsUnderEachLimit();
    private readonly int[] sizes = new int[turns.LimitOf.Length];
    private readonly long[] lastPicks = new long[turns.LimitOf.Length];

    // Latest first. An entry is stale once its team's last pick has changed, and is dropped when it reaches the top.
    // A limit has none until it is first asked about, which is when it is full.
    private readonly PriorityQueue<int, long>?[] byLastPick = new PriorityQueue<int, long>?[turns.Limits.Length];

    // Most changes are to limits that have room, whose order nobody asks for. So the queues catch up only when asked.
    private readonly Stack<int> changed = [];
    private readonly bool[] isChanged = new bool[turns.LimitOf.Length];

    public bool IsUnderALimit(int team) => turns.LimitOf[team] != Turns.NoLimit;

    /// <summary>For a team under a limit: its size as last recorded.</summary>
    public int SizeOf(int team) => sizes[team];

    /// <summary>For a team under a limit.</summary>
    public void Record(int team, int size, long lastPick)
    {
        for (var limit = turns.LimitOf[team]; limit != Turns.NoLimit; limit = turns.Limits[limit].Parent)
        {
            loads[limit] += size - sizes[team];
        }

        (sizes[team], lastPicks[team]) = (size, lastPick);
        if (!isChanged[team])
        {
            isChanged[team] = true;
            changed.Push(team);
        }
    }

    /// <summary>Whether the team could pick at this moment: each limit above it has room, or a later pick that would give way.</summary>
    public bool Allow(int team, long moment)
    {
        for (var limit = turns.LimitOf[team]; limit != Turns.NoLimit; limit = turns.Limits[limit].Parent)
        {
            if (loads[limit] >= turns.Limits[limit].Seats && (loads[limit] == 0 || lastPicks[LatestIn(limit)] < moment))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>After this team has grown: the one that must now give up its last pick, or <see cref="NoTeam"/>.</summary>
    public int WhoGivesWay(int team)
    {
        for (var limit = turns.LimitOf[team]; limit != Turns.NoLimit; limit = turns.Limits[limit].Parent)
        {
            if (loads[limit] > turns.Limits[limit].Seats)
            {
                return LatestIn(limit);
            }
        }

        return NoTeam;
    }

    public void Clear()
    {
        Array.Clear(loads);
        Array.Clear(sizes);
        Array.Clear(byLastPick);
    }

    private int LatestIn(int limit)
    {
        CatchUp();
        var queue = byLastPick[limit] ??= new(teamsUnder[limit].Select(team => (team, -lastPicks[team])));
        while (queue.TryPeek(out var team, out var negated) && (sizes[team] == 0 || lastPicks[team] != -negated))
        {
            queue.Dequeue();
        }

        return queue.Peek();
    }

    private void CatchUp()
    {
        while (changed.TryPop(out var team))
        {
            isChanged[team] = false;
            for (var limit = turns.LimitOf[team]; limit != Turns.NoLimit && sizes[team] > 0; limit = turns.Limits[limit].Parent)
            {
                byLastPick[limit]?.Enqueue(team, -lastPicks[team]);
            }
        }
    }
}
