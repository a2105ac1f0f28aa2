namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// The augmenting search: brings one more free participant into a cell, moving others along an alternating path so
/// that every other cell keeps its size. Within a phase nobody becomes free, so a cell once found to have no free
/// candidate has none later, and every cell that a failed search saw stays closed.
/// </summary>
internal sealed class Recruiter(Cells cells, Seating seating)
{
    private readonly bool[] isOpen = new bool[cells.Count];
    private readonly int[] candidatesTried = new int[cells.Count];
    private readonly List<Step> steps = [];

    /// <summary>Candidates looked at so far.</summary>
    public long Work { get; private set; }

    public bool IsOpen(int cell) => isOpen[cell];

    public void Open(int cell) => (isOpen[cell], candidatesTried[cell]) = (true, 0);

    public void Close(int cell) => isOpen[cell] = false;

    public void OpenAll()
    {
        Array.Fill(isOpen, true);
        Array.Clear(candidatesTried);
    }

    public void CloseAll() => Array.Clear(isOpen);

    public bool TryRecruit(int cell)
    {
        if (!isOpen[cell])
        {
            return false;
        }

        if (TrySeatFreeCandidate(cell))
        {
            // A cell's only candidate cannot be replaced there. With strict teams, this saves every search.
            isOpen[cell] = seating.CandidateCount(cell) > 1;
            return true;
        }

        steps.Clear();
        steps.Add(new Step(cell, Seating.None, Seating.None));
        isOpen[cell] = false;
        for (var step = 0; step < steps.Count; step++)
        {
            foreach (var (candidate, _) in seating.WalkedCandidates(steps[step].Cell))
            {
                Work++;
                var from = seating.CellOf(candidate);
                if (from == Seating.None || !isOpen[from])
                {
                    continue;
                }

                isOpen[from] = false;
                steps.Add(new Step(from, candidate, step));
                if (TrySeatFreeCandidate(from))
                {
                    ShiftAlongPath();
                    return true;
                }
            }
        }

        return false;
    }

    private bool TrySeatFreeCandidate(int cell)
    {
        for (int candidate; (candidate = seating.CandidateAt(cell, candidatesTried[cell])) != Seating.None; candidatesTried[cell]++)
        {
            Work++;
            if (!seating.IsSeated(candidate))
            {
                seating.Move(candidate, cell);
                return true;
            }
        }

        return false;
    }

    private void ShiftAlongPath()
    {
        for (var step = steps[^1]; step.Parent != Seating.None; step = steps[step.Parent])
        {
            seating.Move(step.Leaver, steps[step.Parent].Cell);
        }

        foreach (var step in steps)
        {
            isOpen[step.Cell] = true;
        }
    }

    /// <summary>If this cell gains someone, its member <paramref name="Leaver"/> can go to the cell of step <paramref name="Parent"/>.</summary>
    private readonly record struct Step(int Cell, int Leaver, int Parent);
}
