namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>What each team gets at each of its turns: the cells of its members, best first. It does not say who they are.</summary>
internal sealed class Slots
{
    private readonly Cells cells;
    private readonly Turns turns;
    private readonly LimitLoads limits;
    private readonly int[] start;
    private readonly int[] counts;
    private readonly int[] slots;

    public Slots(Market market, Cells cells)
    {
        (this.cells, turns, limits) = (cells, market.Turns, new LimitLoads(market.Turns));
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

    /// <summary>Whether the team gets to pick at this turn, if it has picked at all those before.</summary>
    public bool GetsTurn(int team, int turn) =>
        turn < cells.Seats[team] && (!limits.IsUnderALimit(team) || turn < limits.SizeOf(team) || limits.Allow(team, turns.Moment(team, turn, team)));

    public bool CanGrow(int team) => GetsTurn(team, counts[team]);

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

    public void Clear()
    {
        Array.Clear(counts);
        limits.Clear();
    }

    /// <summary>For a cell that is no better than any the team has.</summary>
    public void Append(int team, int cell)
    {
        slots[start[team] + counts[team]++] = cell;
        RecordSize(team);
    }

    /// <summary>The shared limits do not hear of this until <see cref="MakeRoomFor"/>, since the team may yet pass someone on.</summary>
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

    private void RecordSize(int team)
    {
        if (limits.IsUnderALimit(team) && limits.SizeOf(team) != counts[team])
        {
            limits.Record(team, counts[team], turns.Moment(team, counts[team] - 1, team));
        }
    }

    /// <summary>Takes its last turn from whichever team must give way now that this one has grown, and returns that team, if any.</summary>
    public int MakeRoomFor(int grown)
    {
        RecordSize(grown);
        var team = limits.WhoGivesWay(grown);
        if (team != LimitLoads.NoTeam)
        {
            limits.Record(team, counts[team] - 1, turns.Moment(team, counts[team] - 2, team));
        }

        return team;
    }

    public void Close(int team)
    {
        (cells.Seats[team], counts[team]) = (0, 0);
        RecordSize(team);
        UpdateCutoff(team);
    }

    /// <summary>A turn that a full limit has once taken never comes back, so this holds under limits too.</summary>
    public void UpdateCutoff(int team)
    {
        if (CanGrow(team))
        {
            return;
        }

        if (counts[team] == 0)
        {
            cells.CutOffAll(team);
        }
        else
        {
            cells.CutOffBelow(Of(team)[^1]);
        }
    }
}
