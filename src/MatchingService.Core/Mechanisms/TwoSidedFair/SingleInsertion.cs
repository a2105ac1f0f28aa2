namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// Adds one proposer to a seating that is already best for the teams, and keeps it so: the result is what
/// <see cref="TeamsPhase"/> would give, at a cost that depends on her neighbourhood and not on the whole market.
/// <para>
/// She improves the earliest slot that she can reach, directly or by others moving within their ties. That pushes the
/// team's worse members back one turn, and one of them may now improve an earlier slot elsewhere, and so on. The chain
/// ends at a free seat or with someone left over. A free seat under a full limit costs another team its last turn,
/// and the chain goes on from there.
/// </para>
/// <para>
/// What keeps the searches small: no cell can reach a slot earlier than that of its own last member, or the seating
/// would not have been best. So a cell whose last member is picked after the best slot found is not looked into.
/// </para>
/// </summary>
internal sealed class SingleInsertion(Cells cells, Seating seating, Slots slots, Turns turns)
{
    private const long AfterAllTurns = long.MaxValue - 1;
    private const long Never = long.MaxValue;

    // Picking out the movers is much quicker than following an option.
    private const int MembersPerUnitOfWork = 4;

    private readonly bool[] isSeen = new bool[cells.Count];
    private readonly List<Step> steps = [];
    private long earliest;
    private int earliestStep;

    /// <summary>Options and slots looked at so far.</summary>
    public long Work { get; private set; }

    /// <summary>Returns whoever is left without a seat, or <see cref="Seating.None"/>.</summary>
    public int Insert(int proposer)
    {
        BeginSearch(Never);
        Reach(proposer, seating.Options(proposer), Seating.None);
        var improved = FinishSearch();
        if (improved == Seating.None)
        {
            return proposer;
        }

        while (true)
        {
            var team = cells.TeamOf(improved);
            var keepsAll = slots.CanGrow(team);
            slots.Insert(improved);
            improved = PassOnFrom(team, slots.NextTurnFor(improved), keepsAll);
            if (improved == Seating.None && keepsAll && slots.MakeRoomFor(team) is var squeezed and not LimitLoads.NoTeam)
            {
                (team, keepsAll) = (squeezed, false);
                improved = PassOnFrom(team, slots.Of(team).Length - 1, keepsAll);
            }

            var leftOver = improved == Seating.None && !keepsAll ? DropLast(team) : Seating.None;
            slots.UpdateCutoff(team);
            if (improved == Seating.None)
            {
                return leftOver;
            }
        }
    }

    /// <summary>The team's members from this turn on were pushed back. Lets the first who can go to an earlier slot, and returns that cell.</summary>
    private int PassOnFrom(int team, int firstTurn, bool keepsAll)
    {
        var filled = slots.Of(team);
        Work += filled.Length - firstTurn;
        for (var turn = firstTurn; turn < filled.Length; turn++)
        {
            var cell = filled[turn];
            var hasNoTurn = !keepsAll && turn + 1 == filled.Length;
            var isLastOfCell = turn + 1 == filled.Length || filled[turn + 1] != cell;
            if (!isLastOfCell || cells.StateOf(cell) != CellState.Open || (!hasNoTurn && cells.IsOptional(cell)))
            {
                continue;
            }

            BeginSearch(hasNoTurn ? Never : Moment(team, turn, cell));
            isSeen[cell] = true;
            steps.Add(new Step(cell, Seating.None, Seating.None, LastPick: 0));
            var improved = FinishSearch();
            if (improved != Seating.None)
            {
                slots.Remove(cell);
                return improved;
            }
        }

        return Seating.None;
    }

    private int DropLast(int team)
    {
        var last = seating.Members(slots.Of(team)[^1])[0];
        seating.Unseat(last);
        slots.Remove(slots.Of(team)[^1]);
        return last;
    }

    private void BeginSearch(long before)
    {
        steps.Clear();
        (earliest, earliestStep) = (before, Seating.None);
    }

    /// <summary>Finds the earliest slot within reach, moves participants towards it, and returns its cell.</summary>
    private int FinishSearch()
    {
        for (var step = 0; step < steps.Count; step++)
        {
            if (steps[step].LastPick < earliest)
            {
                Work += seating.Members(steps[step].Cell).Length / MembersPerUnitOfWork;
                foreach (var mover in seating.Movers(steps[step].Cell))
                {
                    Reach(mover, seating.Options(mover), step);
                }
            }
        }

        foreach (var step in steps)
        {
            isSeen[step.Cell] = false;
            if (earliest == Never)
            {
                cells.Saturate(step.Cell);
            }
        }

        for (var step = earliestStep; step != Seating.None && steps[step].Mover != Seating.None; step = steps[step].Parent)
        {
            seating.Move(steps[step].Mover, steps[step].Cell);
        }

        return earliestStep == Seating.None ? Seating.None : steps[earliestStep].Cell;
    }

    private void Reach(int mover, ReadOnlySpan<int> options, int parent)
    {
        Work += 1 + options.Length;
        foreach (var cell in options)
        {
            if (isSeen[cell] || cells.StateOf(cell) != CellState.Open)
            {
                continue;
            }

            var (nextPick, lastPick) = PicksOf(cell);
            if (nextPick < earliest)
            {
                (earliest, earliestStep) = (nextPick, steps.Count);
            }

            isSeen[cell] = true;
            steps.Add(new Step(cell, mover, parent, lastPick));
        }
    }

    /// <summary>When the cell's team would take one more of it, and when it took the last that it has.</summary>
    private (long Next, long Last) PicksOf(int cell)
    {
        var team = cells.TeamOf(cell);
        if (cells.IsOptional(cell))
        {
            return (slots.FreeSeats(team) > 0 ? AfterAllTurns : Never, AfterAllTurns);
        }

        var turn = slots.NextTurnFor(cell);
        return (slots.GetsTurn(team, turn) ? Moment(team, turn, cell) : Never, Moment(team, turn - 1, cell));
    }

    // Cell numbers already run in team order.
    private long Moment(int team, int turn, int cell) => turns.Moment(team, turn, position: cell);

    /// <summary><paramref name="Mover"/> can come to this cell from the cell of step <paramref name="Parent"/>.</summary>
    private readonly record struct Step(int Cell, int Mover, int Parent, long LastPick);
}
