namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// Who sits in which cell, and who could. A participant's options are the live cells of the tier that she is now
/// proposing to; she is a candidate of each. Earlier tiers never matter again. Options that have died and candidates
/// who have withdrawn are dropped when next met, which keeps every update constant in time.
/// </summary>
internal sealed class Seating
{
    /// <summary>No cell, or no participant.</summary>
    public const int None = -1;

    private readonly Market market;
    private readonly Cells cells;
    private readonly Sitter[] sitters;
    private readonly int[] cellOf;
    private readonly int[] nextEntry;
    private readonly int[] options;
    private readonly CellLists[] byCell;
    private readonly Candidate[] candidates;
    private int optionCount;

    public Seating(Market market, Cells cells)
    {
        (this.market, this.cells) = (market, cells);
        sitters = new Sitter[market.Participants.PartyCount];
        Array.Fill(sitters, new Sitter { FirstOption = None });
        cellOf = new int[sitters.Length];
        Array.Fill(cellOf, None);
        nextEntry = market.Participants.Start[..^1];
        options = GC.AllocateUninitializedArray<int>(market.Participants.EntryCount + sitters.Length);
        byCell = GC.AllocateUninitializedArray<CellLists>(cells.Count);
        Array.Fill(byCell, new CellLists { FirstMember = None });
        candidates = GC.AllocateUninitializedArray<Candidate>(market.Teams.EntryCount + sitters.Length);

        // A cell's candidates take the room that its tier takes in the team's list.
        byCell[cells.Unplaced].FirstCandidate = market.Teams.EntryCount;
        var lists = market.Teams;
        for (var team = 0; team < lists.PartyCount; team++)
        {
            for (var entry = lists.Start[team + 1] - 1; entry >= lists.Start[team] && cells.Seats[team] > 0; entry--)
            {
                byCell[cells.At(team, lists.Rank[entry])].FirstCandidate = entry;
            }
        }
    }

    public int ParticipantCount => sitters.Length;

    public int CellOf(int participant) => cellOf[participant];

    public bool IsProposing(int participant) => sitters[participant].FirstOption != None;

    public int FirstMember(int cell) => byCell[cell].FirstMember;

    public int NextMember(int participant) => sitters[participant].Next;

    /// <summary>Unless she has a tier open, opens her best untried one that has a live cell. False when none is left: she stays unplaced.</summary>
    public bool TryPropose(int participant) => IsProposing(participant) || TryOpenNextTier(participant);

    private bool TryOpenNextTier(int participant)
    {
        var lists = market.Participants;
        var (entry, end, firstOption) = (nextEntry[participant], lists.Start[participant + 1], optionCount);
        var rank = 0;
        for (; entry < end && (optionCount == firstOption || lists.Rank[entry] == rank); entry++)
        {
            rank = lists.Rank[entry];
            if (cells.IsLive(lists.Other[entry], lists.RankByOther[entry]))
            {
                AddOption(participant, firstOption, cells.At(lists.Other[entry], lists.RankByOther[entry]));
            }
        }

        nextEntry[participant] = entry;
        if (optionCount == firstOption)
        {
            return false;
        }

        if (rank == lists.NullRank(participant))
        {
            AddOption(participant, firstOption, cells.Unplaced);
        }

        (sitters[participant].FirstOption, sitters[participant].OptionCount) = (firstOption, optionCount - firstOption);
        return true;
    }

    /// <summary>Her live options, earliest team first.</summary>
    public ReadOnlySpan<int> Options(int participant)
    {
        ref var sitter = ref sitters[participant];
        var own = options.AsSpan(sitter.FirstOption, sitter.OptionCount);
        var live = 0;
        foreach (var cell in own)
        {
            own[live] = cell;
            live += cells.StateOf(cell) == CellState.Dead ? 0 : 1;
        }

        sitter.OptionCount = live;
        return own[..live];
    }

    /// <summary>A member's options, her own cell among them; nothing when that is all she has.</summary>
    public ReadOnlySpan<int> Alternatives(int member) => sitters[member].OptionCount == 1 ? [] : Options(member);

    /// <summary>An upper bound: it may count candidates who have withdrawn.</summary>
    public int CandidateCount(int cell) => byCell[cell].CandidateCount;

    /// <summary>The cell's candidate at this position, or <see cref="None"/> past the last. Positions before it stay as they are.</summary>
    public int CandidateAt(int cell, int position)
    {
        while (position < byCell[cell].CandidateCount)
        {
            ref var candidate = ref candidates[byCell[cell].FirstCandidate + position];
            if (sitters[candidate.Participant].FirstOption == candidate.FirstOption)
            {
                return candidate.Participant;
            }

            candidate = candidates[byCell[cell].FirstCandidate + --byCell[cell].CandidateCount];
        }

        return None;
    }

    /// <summary>For a cell that <see cref="CandidateAt"/> has walked to its end in this phase. Those who withdrew since then have no cell.</summary>
    public ReadOnlySpan<Candidate> WalkedCandidates(int cell) => candidates.AsSpan(byCell[cell].FirstCandidate, byCell[cell].CandidateCount);

    public void Move(int participant, int cell)
    {
        Unseat(participant);
        ref var sitter = ref sitters[participant];
        (cellOf[participant], sitter.Previous, sitter.Next) = (cell, None, byCell[cell].FirstMember);
        if (sitter.Next != None)
        {
            sitters[sitter.Next].Previous = participant;
        }

        byCell[cell].FirstMember = participant;
    }

    public void Unseat(int participant)
    {
        if (cellOf[participant] == None)
        {
            return;
        }

        ref var sitter = ref sitters[participant];
        if (sitter.Previous == None)
        {
            byCell[cellOf[participant]].FirstMember = sitter.Next;
        }
        else
        {
            sitters[sitter.Previous].Next = sitter.Next;
        }

        if (sitter.Next != None)
        {
            sitters[sitter.Next].Previous = sitter.Previous;
        }

        cellOf[participant] = None;
    }

    /// <summary>She leaves her cell and stops being a candidate anywhere.</summary>
    public void Withdraw(int participant)
    {
        Unseat(participant);
        sitters[participant].FirstOption = None;
    }

    private void AddOption(int participant, int firstOption, int cell)
    {
        options[optionCount++] = cell;
        candidates[byCell[cell].FirstCandidate + byCell[cell].CandidateCount++] = new Candidate(participant, firstOption);
    }

    /// <summary>A participant's options, and her links in the cell's list of members.</summary>
    private struct Sitter
    {
        public int FirstOption;
        public int OptionCount;
        public int Next;
        public int Previous;
    }

    /// <summary>Where a cell's members and candidates are.</summary>
    private struct CellLists
    {
        public int FirstMember;
        public int FirstCandidate;
        public int CandidateCount;
    }

    /// <summary>Her first option tells which of her tiers made her a candidate.</summary>
    public readonly record struct Candidate(int Participant, int FirstOption);
}
