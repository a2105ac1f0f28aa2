using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// The paper's augmented tie-breaking, which changes nobody's tier and so runs once, at the end. Each participant in
/// order takes the earliest team that she can get while those before her stay put and every cell keeps its size.
/// <para>
/// She can go from her cell to another exactly when a chain of moves leads back from that one to hers. Optional cells
/// may grow and shrink, so they meet at one extra node, the hub. The search runs from both ends. When one end runs dry,
/// the cells that it saw can never again share a cycle with the rest, and become a part of their own.
/// </para>
/// </summary>
internal sealed class LastTieBreak
{
    private const int None = Seating.None;

    private readonly Cells cells;
    private readonly Seating seating;
    private readonly int hub;
    private readonly int[] freeSeats;
    private readonly int[] partOf;
    private readonly SeenBy[] seenBy;
    private readonly Frontier ahead = new(SeenBy.Ahead);
    private readonly Frontier behind = new(SeenBy.Behind);
    private int partCount;
    private int part;

    private LastTieBreak(Cells cells, Seating seating, Slots slots)
    {
        (this.cells, this.seating, hub) = (cells, seating, cells.Count);
        freeSeats = [.. Enumerable.Range(0, cells.TeamCount).Select(slots.FreeSeats)];
        partOf = new int[hub + 1];
        seenBy = new SeenBy[hub + 1];
    }

    private enum SeenBy : byte
    {
        Neither,
        Ahead,
        Behind,
    }

    public static int[] Run(Cells cells, Seating seating, Slots slots, int fillers, SolveWatch watch)
    {
        var tieBreak = new LastTieBreak(cells, seating, slots);
        var teamOf = new int[seating.ParticipantCount];
        for (var participant = fillers; participant < teamOf.Length; participant++)
        {
            watch.Report(TwoSidedFairSolver.ShareOfRounds + ((1 - TwoSidedFairSolver.ShareOfRounds) * participant / teamOf.Length));
            teamOf[participant] = seating.IsProposing(participant) ? cells.PlaceOf(tieBreak.Settle(participant)) : Allocation.Unplaced;
        }

        return teamOf[fillers..];
    }

    private int Settle(int participant)
    {
        var own = seating.CellOf(participant);
        var options = seating.Options(participant);
        seating.Withdraw(participant);
        foreach (var cell in options[..options.IndexOf(own)])
        {
            if (partOf[cell] == partOf[own] && (!seating.Members(cell).IsEmpty || HasRoom(cell)) && TryShift(cell, own))
            {
                return cell;
            }
        }

        return own;
    }

    /// <summary>Makes room in one cell and fills the gap in another, if a chain of moves can.</summary>
    private bool TryShift(int crowded, int gap)
    {
        part = partOf[gap];
        Begin(ahead, crowded);
        Begin(behind, gap);
        var met = false;
        while (!met && !ahead.IsDry && !behind.IsDry)
        {
            // Spending equally at both ends charges a failure to the smaller part, which bounds the total.
            met = ahead.Work + SizeOf(ahead.NextNode) <= behind.Work + SizeOf(behind.NextNode) ? ExpandAhead() : ExpandBehind();
        }

        if (!met)
        {
            partCount++;
            foreach (var step in (ahead.IsDry ? ahead : behind).Steps)
            {
                partOf[step.Node] = partCount;
            }
        }

        End(ahead);
        End(behind);
        return met;
    }

    private bool ExpandAhead()
    {
        var (node, step) = ahead.Take(SizeOf(ahead.NextNode));
        if (node == hub)
        {
            return VisitOptionalCells(ahead, step);
        }

        foreach (var mover in seating.Movers(node))
        {
            foreach (var cell in seating.Options(mover))
            {
                if (Visit(ahead, new Step(cell, mover, step)))
                {
                    return true;
                }
            }
        }

        return HasRoom(node) && Visit(ahead, new Step(hub, None, step));
    }

    private bool ExpandBehind()
    {
        var (node, step) = behind.Take(SizeOf(behind.NextNode));
        if (node == hub)
        {
            return VisitOptionalCells(behind, step);
        }

        for (int position = 0, candidate; (candidate = seating.CandidateAt(node, position)) != None; position++)
        {
            if (Visit(behind, new Step(seating.CellOf(candidate), candidate, step)))
            {
                return true;
            }
        }

        return cells.IsOptional(node) && Visit(behind, new Step(hub, None, step));
    }

    // Any optional cell may shrink; only one with room may grow.
    private bool VisitOptionalCells(Frontier frontier, int hubStep)
    {
        foreach (var cell in cells.Optional)
        {
            if ((frontier == ahead || HasRoom(cell)) && Visit(frontier, new Step(cell, None, hubStep)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True when the step meets the other end; the moves have then been made.</summary>
    private bool Visit(Frontier frontier, Step step)
    {
        if (seenBy[step.Node] == frontier.Mark || partOf[step.Node] != part)
        {
            return false;
        }

        frontier.Steps.Add(step);
        if (seenBy[step.Node] == SeenBy.Neither)
        {
            seenBy[step.Node] = frontier.Mark;
            return false;
        }

        Shift(ahead, step.Node);
        Shift(behind, step.Node);
        return true;
    }

    private void Shift(Frontier frontier, int meeting)
    {
        var steps = frontier.Steps;
        for (var step = steps.FindLast(seen => seen.Node == meeting); step.Parent != None; step = steps[step.Parent])
        {
            var (from, to) = frontier == ahead ? (steps[step.Parent].Node, step.Node) : (step.Node, steps[step.Parent].Node);
            if (to == hub)
            {
                freeSeats[cells.TeamOf(from)]--;
            }
            else if (from == hub)
            {
                freeSeats[cells.TeamOf(to)]++;
            }
            else
            {
                seating.Move(step.Mover, to);
            }
        }
    }

    private bool HasRoom(int cell) => cells.IsOptional(cell) && freeSeats[cells.TeamOf(cell)] > 0;

    private int SizeOf(int node) => 1 + (node == hub ? cells.Optional.Length : seating.CandidateCount(node));

    private void Begin(Frontier frontier, int node)
    {
        frontier.Restart(new Step(node, None, None));
        seenBy[node] = frontier.Mark;
    }

    private void End(Frontier frontier)
    {
        foreach (var step in frontier.Steps)
        {
            seenBy[step.Node] = SeenBy.Neither;
        }
    }

    /// <summary><paramref name="Mover"/> links this node with that of step <paramref name="Parent"/>. Nobody moves to or from the hub.</summary>
    private readonly record struct Step(int Node, int Mover, int Parent);

    /// <summary>One end of the search.</summary>
    private sealed class Frontier(SeenBy mark)
    {
        private int next;

        public SeenBy Mark => mark;

        public List<Step> Steps { get; } = [];

        public long Work { get; private set; }

        public bool IsDry => next == Steps.Count;

        public int NextNode => Steps[next].Node;

        public void Restart(Step first)
        {
            Steps.Clear();
            Steps.Add(first);
            (next, Work) = (0, 0);
        }

        public (int Node, int Step) Take(int cost)
        {
            Work += cost;
            return (NextNode, next++);
        }
    }
}
