using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// A cell is one tier of one team's list: the team does not mind who of that tier it gets. Cells are numbered by
/// team and then by rank, so a lower number is an earlier team or, within a team, a better tier.
/// A tier tied with null is an optional cell, and "unplaced" is the optional cell of one last team with endless seats.
/// </summary>
internal sealed class Cells
{
    private readonly int[] first;
    private readonly int[] teamOf;
    private readonly int[] worstLiveRank;
    private readonly CellState[] states;
    private readonly bool[] endsWithOptional;

    public Cells(Market market)
    {
        var lists = market.Teams;
        UnplacedTeam = lists.PartyCount;
        Seats = [.. market.Seats, int.MaxValue];
        first = new int[TeamCount + 1];
        worstLiveRank = new int[TeamCount];
        endsWithOptional = new bool[TeamCount];
        for (var team = 0; team < UnplacedTeam; team++)
        {
            var hasCells = Seats[team] > 0 && lists.Start[team + 1] > lists.Start[team];
            worstLiveRank[team] = hasCells ? lists.Rank[lists.Start[team + 1] - 1] : 0;
            endsWithOptional[team] = worstLiveRank[team] == lists.NullRank(team);
            first[team + 1] = first[team] + worstLiveRank[team];
        }

        (worstLiveRank[UnplacedTeam], endsWithOptional[UnplacedTeam]) = (1, true);
        first[TeamCount] = first[UnplacedTeam] + 1;
        states = new CellState[Count];
        teamOf = GC.AllocateUninitializedArray<int>(Count);
        for (var team = 0; team < TeamCount; team++)
        {
            teamOf.AsSpan(first[team]..first[team + 1]).Fill(team);
        }

        Optional = [.. Enumerable.Range(0, TeamCount).Where(team => endsWithOptional[team]).Select(team => first[team + 1] - 1)];
    }

    public int Count => first[^1];

    public int UnplacedTeam { get; }

    public int TeamCount => UnplacedTeam + 1;

    public int Unplaced => Count - 1;

    public int[] Seats { get; }

    public int[] Optional { get; }

    public int At(int team, int rank) => first[team] + rank - 1;

    public int TeamOf(int cell) => teamOf[cell];

    /// <summary>The team as an allocation names it.</summary>
    public int PlaceOf(int cell) => cell == Unplaced ? Allocation.Unplaced : teamOf[cell];

    public bool IsOptional(int cell) => endsWithOptional[teamOf[cell]] && cell == first[teamOf[cell] + 1] - 1;

    /// <summary>Whether the team could still take someone whom it gives this rank.</summary>
    public bool IsLive(int team, int rank) => rank <= worstLiveRank[team];

    /// <summary>One past the team's last cell that is neither dead nor optional.</summary>
    public int EndOfWanted(int team) => Math.Min(first[team] + worstLiveRank[team], first[team + 1] - (endsWithOptional[team] ? 1 : 0));

    public CellState StateOf(int cell) => states[cell];

    public void Saturate(int cell) => states[cell] = CellState.Saturated;

    /// <summary>The team can take no more, and its worst member sits in this cell. Slots only improve, so what lies below is dead for good.</summary>
    public void CutOffBelow(int cell) => KeepBestTiers(teamOf[cell], cell - first[teamOf[cell]] + 1);

    /// <summary>The team has nobody, and can take nobody.</summary>
    public void CutOffAll(int team) => KeepBestTiers(team, 0);

    private void KeepBestTiers(int team, int count)
    {
        states.AsSpan((first[team] + count)..(first[team] + worstLiveRank[team])).Fill(CellState.Dead);
        worstLiveRank[team] = count;
    }
}

/// <summary>A cell only ever moves down this list.</summary>
internal enum CellState : byte
{
    /// <summary>One more participant here might improve some team's slot.</summary>
    Open,

    /// <summary>One more participant here improves no slot, however others move: she can only push someone out.</summary>
    Saturated,

    /// <summary>Below its team's cutoff.</summary>
    Dead,
}
