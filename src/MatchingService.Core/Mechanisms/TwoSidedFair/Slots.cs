namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>What each team gets at each of its turns: the cells of its members, best first. It does not say who they are.</summary>
internal sealed class Slots
{
    private readonly Cells cells;
    private readonly int[] start;
    private readonly int[] counts;
    private readonly int[] slots;

    public Slots(Market market, Cells cells)
    {
        this.cells = cells;
        counts = new int[cells.TeamCount];
        start = new int[cells.TeamCount + 1];
        for (var team = 0; team < cells.TeamCount; team++)
        {
            var listed = team == cells.UnplacedTeam ? market.Participants.PartyCount : market.Teams.Start[team + 1] - market.Teams.Start[team];

            // One spare slot holds a newcomer until the team has let someone go.
            start[team + 1] = start[team] + Math.Min(cells.Seats[team], listed) + 1;
        }

        slots = new int[start[^1]];
    }

    public ReadOnlySpan<int> Of(int team) => slots.AsSpan(start[team], counts[team]);

    /// <summary>Negative while the team is over its quota.</summary>
    public int FreeSeats(int team) => cells.Seats[team] - counts[team];

    /// <summary>The turn, from 0, at which the cell's team would take one more of that cell.</summary>
    public int NextTurnFor(int cell)
    {
        var filled = Of(cells.TeamOf(cell));
        int low = 0,
            high = filled.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = filled[middle] <= cell ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public void Clear() => Array.Clear(counts);

    /// <summary>For a cell that is no better than any the team has.</summary>
    public void Append(int team, int cell) => slots[start[team] + counts[team]++] = cell;

    public void Insert(int cell)
    {
        var (team, turn) = (cells.TeamOf(cell), NextTurnFor(cell));
        Of(team)[turn..].CopyTo(slots.AsSpan(start[team] + turn + 1));
        slots[start[team] + turn] = cell;
        counts[team]++;
    }

    public void Remove(int cell)
    {
        var (team, turn) = (cells.TeamOf(cell), NextTurnFor(cell));
        Of(team)[turn..].CopyTo(slots.AsSpan(start[team] + turn - 1));
        counts[team]--;
    }

    public void UpdateCutoff(int team)
    {
        if (FreeSeats(team) == 0 && counts[team] > 0)
        {
            cells.CutOffBelow(Of(team)[^1]);
        }
    }
}
