namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// Algorithm 3 of "Two-Sided Fairness in Many-to-One Matching", with augmented tie-breaking and Section 6's quotas.
/// <para>
/// The problem: every participant without a seat opens her next tier. Among all seatings in opened teams, take the one
/// that is best for the teams' slots in round-robin order, then best for the participants in their order. Repeat until
/// nobody is turned away.
/// </para>
/// <para>
/// The paper computes a maximum matching for each slot, value and round. This gives the same allocation, but seats
/// participants in <see cref="Cells"/> and not in slots, has no dummies, and keeps only a participant's current tier.
/// A round settles the teams' slots (<see cref="TeamsPhase"/>, or <see cref="SingleInsertion"/> when few propose) and
/// then who is turned away (<see cref="ParticipantsPhase"/>). <see cref="LastTieBreak"/> runs once at the end.
/// </para>
/// <para>
/// Cost: memory is linear in the list entries. A search is at worst linear in them and is usually tiny;
/// there is at most one round for each tier of each participant. Nothing recurses.
/// </para>
/// </summary>
internal sealed class TwoSidedFairSolver : IOngoingMatch
{
    /// <summary>How much of the reported progress the rounds take; the last tie-break has the rest.</summary>
    public const double ShareOfRounds = 0.9;

    private readonly Market market;
    private readonly Cells cells;
    private readonly Seating seating;
    private readonly Slots slots;
    private readonly Recruiter recruiter;
    private readonly TeamsPhase teamsPhase;
    private readonly SingleInsertion insertion;
    private readonly ParticipantsPhase participantsPhase;
    private readonly SolveWatch watch;
    private readonly Pace pace;

    // What the last round that seated everyone afresh cost, in candidates looked at.
    private long workAfresh;

    /// <summary>Runs rounds until nobody is turned away.</summary>
    public TwoSidedFairSolver(Market market, SolveWatch watch, Pace pace = Pace.Cheapest)
    {
        (this.market, this.watch, this.pace) = (market, watch, pace);
        cells = new Cells(market);
        seating = new Seating(market, cells);
        slots = new Slots(market, cells);
        recruiter = new Recruiter(cells, seating);
        teamsPhase = new TeamsPhase(cells, seating, slots, recruiter, market.Turns, watch);
        insertion = new SingleInsertion(cells, seating, slots, market.Turns);
        participantsPhase = new ParticipantsPhase(cells, seating, recruiter, watch);
        RunRounds([.. Enumerable.Range(0, seating.ParticipantCount)]);
    }

    /// <summary>How a round seats its proposers. The allocation is the same; tests force each way to prove it.</summary>
    public enum Pace
    {
        Cheapest,
        AllAtOnce,
        OneByOne,
    }

    public static int[] Solve(Instance instance, SolveWatch watch)
    {
        // The mechanism unites Gale-Shapley and the draft. Where it is purely one of them, that one's own code is quicker.
        var (participants, teams) = (instance.ParticipantLists, instance.TeamLists);
        var hasNullTies = participants.HasNullTies || teams.HasNullTies;
        if (!hasNullTies && !participants.HasTies)
        {
            return DeferredAcceptance.Solve(instance, watch);
        }

        return !hasNullTies && !teams.HasTies && participants.AreAllOneTie
            ? RoundRobin.Solve(instance, watch)
            : SolveWithTies(new Market(participants, teams, instance.Seats), watch);
    }

    public static int[] SolveWithTies(Market market, SolveWatch watch, Pace pace = Pace.Cheapest) =>
        new TwoSidedFairSolver(market, watch, pace).Finish();

    public int SizeOf(int team) => slots.Of(team).Length;

    public void Close(IEnumerable<int> teams)
    {
        var leavers = new List<int>();
        foreach (var team in teams)
        {
            foreach (var cell in slots.Of(team))
            {
                leavers.Add(seating.Members(cell)[0]);
                seating.Unseat(leavers[^1]);
            }

            slots.Close(team);
        }

        RunRounds(leavers);
    }

    public int[] Finish() => LastTieBreak.Run(cells, seating, slots, market.Fillers, watch);

    private void RunRounds(List<int> proposers)
    {
        List<int> surplus = [];
        while (proposers.Count > 0)
        {
            // The number of proposers falls roughly by a constant factor a round, so its logarithm tracks the time.
            watch.Report(ShareOfRounds * (1 - (Math.Log(proposers.Count + 1) / Math.Log(seating.ParticipantCount + 1))));
            surplus.Clear();
            var inserted = InsertWhileCheap(proposers, surplus);
            if (inserted < proposers.Count)
            {
                FinishRoundAfresh(proposers, inserted, surplus);
            }
            else
            {
                participantsPhase.Run(surplus, rejected: proposers);
            }
        }
    }

    private void FinishRoundAfresh(List<int> proposers, int inserted, List<int> surplus)
    {
        for (var next = inserted; next < proposers.Count; next++)
        {
            seating.TryPropose(proposers[next]);
        }

        var workBefore = recruiter.Work;
        teamsPhase.Run(surplus);
        participantsPhase.Run(surplus, rejected: proposers);
        workAfresh = recruiter.Work - workBefore + seating.ParticipantCount + (cells.Count / 8);
    }

    /// <summary>Inserts proposers one by one until that looks dearer than seating everyone afresh. Returns how many it did.</summary>
    private int InsertWhileCheap(List<int> proposers, List<int> surplus)
    {
        const double Leeway = 0.03;
        var workBefore = insertion.Work;
        for (var done = 0; done < proposers.Count; done++)
        {
            watch.ThrowIfCancelled();
            var budget = workAfresh * (((double)done / proposers.Count) + Leeway);
            if (pace == Pace.AllAtOnce || (pace == Pace.Cheapest && insertion.Work - workBefore >= budget))
            {
                return done;
            }

            if (seating.TryPropose(proposers[done]) && insertion.Insert(proposers[done]) is var leftOver and not Seating.None)
            {
                surplus.Add(leftOver);
            }
        }

        return proposers.Count;
    }
}
