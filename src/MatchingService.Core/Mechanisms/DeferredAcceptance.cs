using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// Gale-Shapley with participants proposing. Lists are already sorted by rank and then order, which breaks the
/// participants' ties; a team compares (rank, participant order). Each team keeps its members in a heap with the
/// worst on top, so the cost is O(entries × log quota).
/// </summary>
internal sealed class DeferredAcceptance : IOngoingMatch
{
    private const int Nobody = -1;

    // Any acceptable participant's standing is below this.
    private const long AnyoneAcceptable = (long)PreferenceLists.Unacceptable << 32;

    private readonly PreferenceLists lists;
    private readonly int[] seats;
    private readonly SolveWatch watch;
    private readonly Turns turns;
    private readonly LimitLoads limits;
    private readonly int[] teamOf;
    private readonly int[] nextEntry;
    private readonly PriorityQueue<int, long>?[] held;
    private readonly long[] toBeat;

    /// <summary>Lets everyone propose.</summary>
    public DeferredAcceptance(PreferenceLists lists, int[] seats, Turns turns, SolveWatch watch)
    {
        (this.lists, this.seats, this.turns, this.watch, limits) = (lists, seats, turns, watch, new LimitLoads(turns));
        teamOf = new int[lists.PartyCount];
        nextEntry = lists.Start[..^1];
        held = new PriorityQueue<int, long>?[seats.Length];
        toBeat = Array.ConvertAll(seats, count => count == 0 ? 0 : AnyoneAcceptable);
        RunRounds([.. Enumerable.Range(0, teamOf.Length)]);
    }

    public static int[] Solve(Instance instance, SolveWatch watch) =>
        new DeferredAcceptance(instance.ParticipantLists, instance.Seats, Turns.Plain(instance.Teams.Count), watch).Finish();

    public int SizeOf(int team) => held[team]?.Count ?? 0;

    public void Close(IEnumerable<int> teams)
    {
        var leavers = new List<int>();
        foreach (var team in teams)
        {
            leavers.AddRange(held[team]?.UnorderedItems.Select(member => member.Element) ?? []);
            (held[team], toBeat[team]) = (null, 0);
        }

        RunRounds(leavers);
    }

    public int[] Finish() => teamOf;

    // Whoever had to make room waits for the next round. Following her at once would wait for memory at every step.
    private void RunRounds(List<int> proposers)
    {
        while (proposers.Count > 0)
        {
            watch.Report(1 - Math.Sqrt((double)proposers.Count / teamOf.Length));
            var displaced = 0;
            for (var next = 0; next < proposers.Count; next++)
            {
                watch.ThrowIfCancelled();
                proposers[displaced] = Propose(proposers[next]);
                displaced += proposers[displaced] == Nobody ? 0 : 1;
            }

            proposers.RemoveRange(displaced, proposers.Count - displaced);
        }
    }

    /// <summary>She goes down her list until a team holds her. Returns whoever has to make room.</summary>
    private int Propose(int proposer)
    {
        for (int entry = nextEntry[proposer], end = lists.Start[proposer + 1]; entry < end; entry++)
        {
            var team = lists.Other[entry];
            var standing = ((long)lists.RankByOther[entry] << 32) | (uint)proposer;
            if (standing < toBeat[team])
            {
                (teamOf[proposer], nextEntry[proposer]) = (team, entry + 1);
                return Admit(team, proposer, standing);
            }
        }

        teamOf[proposer] = Allocation.Unplaced;
        return Nobody;
    }

    /// <summary>Returns whoever has to make room.</summary>
    private int Admit(int team, int participant, long standing)
    {
        var members = held[team] ??= new(Math.Min(seats[team], 32));
        var displaced = Nobody;
        if (members.Count < seats[team])
        {
            members.Enqueue(participant, -standing);
        }
        else
        {
            displaced = members.DequeueEnqueue(participant, -standing);
        }

        if (members.Count == seats[team])
        {
            toBeat[team] = WorstIn(team);
        }

        return limits.IsUnderALimit(team) && KeepWithinLimits(team) is var squeezedOut and not Nobody ? squeezedOut : displaced;
    }

    private int KeepWithinLimits(int grown)
    {
        RecordSize(grown);
        if (limits.WhoGivesWay(grown) is not (var team and not LimitLoads.NoTeam))
        {
            return Nobody;
        }

        // A limit that is full stays so, and would turn away anyone worse too.
        toBeat[team] = WorstIn(team);
        var leaver = held[team]!.Dequeue();
        RecordSize(team);
        return leaver;
    }

    private void RecordSize(int team)
    {
        var (size, worst) = (SizeOf(team), WorstIn(team));
        var goesByRanking = turns.Limits[turns.LimitOf[team]].GoesByRanking;
        limits.Record(team, size, goesByRanking ? turns.Standing(team, (int)(worst >> 32), (int)worst) : turns.Moment(team, size - 1, team));
    }

    private long WorstIn(int team) => held[team]!.TryPeek(out _, out var negated) ? -negated : 0;
}
