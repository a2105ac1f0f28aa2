namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// Seats every proposer afresh. Pass by pass and in round-robin order, each team with a seat left takes one more of the best cell that
/// it can still get without any earlier pick getting worse. Optional cells take whoever they can after that.
/// </summary>
internal sealed class TeamsPhase(Cells cells, Seating seating, Slots slots, Recruiter recruiter, Turns turns, SolveWatch watch)
{
    private readonly int[] bestCell = new int[cells.TeamCount];
    private readonly int[][] teamsByPass =
    [
        .. Enumerable.Range(0, cells.TeamCount).GroupBy(team => turns.PassOf[team]).OrderBy(pass => pass.Key).Select(pass => pass.ToArray()),
    ];
    private int free;

    /// <summary>Replaces <paramref name="surplus"/> with the proposers who are left without a seat.</summary>
    public void Run(List<int> surplus)
    {
        seating.UnseatAll();
        FillSlots();
        for (var team = 0; team < cells.TeamCount; team++)
        {
            slots.UpdateCutoff(team);
        }

        surplus.Clear();
        for (var participant = 0; participant < seating.ParticipantCount; participant++)
        {
            if (seating.IsProposing(participant) && !seating.IsSeated(participant))
            {
                surplus.Add(participant);
            }
        }
    }

    private void FillSlots()
    {
        free = Enumerable.Range(0, seating.ParticipantCount).Count(seating.IsProposing);
        slots.Clear();
        recruiter.OpenAll();
        foreach (var teams in teamsByPass)
        {
            TakeTurns([.. teams]);
        }

        FillOptionalCells();
        recruiter.CloseAll();
    }

    private void TakeTurns(int[] picking)
    {
        foreach (var team in picking)
        {
            bestCell[team] = cells.At(team, 1);
        }

        var stillPicking = picking.Length;
        while (stillPicking > 0)
        {
            var teams = picking.AsSpan(0, stillPicking);
            stillPicking = 0;
            foreach (var team in teams)
            {
                watch.ThrowIfCancelled();
                if (free > 0 && slots.CanGrow(team) && TryPick(team))
                {
                    picking[stillPicking++] = team;
                }
            }
        }
    }

    private bool TryPick(int team)
    {
        for (int cell = bestCell[team], end = cells.EndOfWanted(team); cell < end; cell++)
        {
            if (seating.CandidateCount(cell) > 0 && TryFill(team, cell))
            {
                bestCell[team] = cell;
                return true;
            }
        }

        return false;
    }

    private void FillOptionalCells()
    {
        foreach (var cell in cells.Optional)
        {
            var team = cells.TeamOf(cell);
            while (free > 0 && slots.FreeSeats(team) > 0 && cells.StateOf(cell) != CellState.Dead && TryFill(team, cell))
            {
                watch.ThrowIfCancelled();
            }
        }
    }

    private bool TryFill(int team, int cell)
    {
        if (!recruiter.TryRecruit(cell))
        {
            return false;
        }

        slots.Append(team, cell);
        free--;
        return true;
    }
}
