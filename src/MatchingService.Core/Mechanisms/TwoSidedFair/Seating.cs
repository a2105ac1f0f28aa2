namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// Who sits in which cell, and who could: a participant is a candidate of each option of her proposal. Candidates who
/// have withdrawn are dropped when next met, which keeps every update constant in time.
/// </summary>
internal sealed class Seating
{
    /// <summary>No cell, participant or proposal.</summary>
    public const int None = -1;

    private readonly Proposals proposals;
    private readonly int[] cellOf;
    private readonly int[] placeOf;
    private readonly CellLists[] byCell;
    private readonly Candidate[] candidates;
    private readonly int[] members;
    private int[] movers = [];

    public Seating(Market market, Cells cells)
    {
        proposals = new Proposals(market, cells);
        (cellOf, placeOf) = (new int[market.Participants.PartyCount], new int[market.Participants.PartyCount]);
        Array.Fill(cellOf, None);
        byCell = new CellLists[cells.Count];
        candidates = GC.AllocateUninitializedArray<Candidate>(market.Teams.EntryCount + ParticipantCount);
        members = GC.AllocateUninitializedArray<int>(candidates.Length);

        // A cell's candidates, and its members, take the room that its tier takes in the team's list.
        byCell[cells.Unplaced].First = market.Teams.EntryCount;
        var lists = market.Teams;
        for (var team = 0; team < lists.PartyCount; team++)
        {
            for (var entry = lists.Start[team + 1] - 1; entry >= lists.Start[team] && cells.Seats[team] > 0; entry--)
            {
                byCell[cells.At(team, lists.Rank[entry])].First = entry;
            }
        }
    }

    public int ParticipantCount => cellOf.Length;

    public int CellOf(int participant) => cellOf[participant];

    public bool IsSeated(int participant) => cellOf[participant] != None;

    public bool IsProposing(int participant) => proposals.Of(participant) != None;

    /// <summary>In no order.</summary>
    public ReadOnlySpan<int> Members(int cell) => members.AsSpan(byCell[cell].First, byCell[cell].MemberCount);

    /// <summary>Unless she has a tier open, opens her next. False when none is left: she stays unplaced.</summary>
    public bool TryPropose(int participant)
    {
        if (!IsProposing(participant) && proposals.OpenNextTier(participant) is var proposal and not None)
        {
            foreach (var cell in proposals.OptionsAsWritten(participant))
            {
                candidates[byCell[cell].First + byCell[cell].CandidateCount++] = new Candidate(participant, proposal);
            }
        }

        return IsProposing(participant);
    }

    /// <summary>Her live options, earliest team first.</summary>
    public ReadOnlySpan<int> Options(int participant) => proposals.Options(participant);

    /// <summary>Those members who may have another option. They are good until the next call.</summary>
    public ReadOnlySpan<int> Movers(int cell)
    {
        var seated = Members(cell);
        movers = movers.Length < seated.Length ? new int[2 * seated.Length] : movers;

        // With no branch to wait for, the loop fetches all the proposals from memory at once.
        var count = 0;
        foreach (var member in seated)
        {
            movers[count] = member;
            count += proposals.OptionsAsWritten(member).Length > 1 ? 1 : 0;
        }

        return movers.AsSpan(0, count);
    }

    /// <summary>An upper bound: it may count candidates who have withdrawn.</summary>
    public int CandidateCount(int cell) => byCell[cell].CandidateCount;

    /// <summary>The cell's candidate at this position, or <see cref="None"/> past the last. Positions before it stay as they are.</summary>
    public int CandidateAt(int cell, int position)
    {
        ref var lists = ref byCell[cell];
        while (position < lists.CandidateCount)
        {
            ref var candidate = ref candidates[lists.First + position];
            if (proposals.Stands(candidate.Proposal))
            {
                return candidate.Participant;
            }

            candidate = candidates[lists.First + --lists.CandidateCount];
        }

        return None;
    }

    /// <summary>For a cell that <see cref="CandidateAt"/> has walked to its end in this phase. Those who withdrew since then have no cell.</summary>
    public ReadOnlySpan<Candidate> WalkedCandidates(int cell) => candidates.AsSpan(byCell[cell].First, byCell[cell].CandidateCount);

    public void Move(int participant, int cell)
    {
        Unseat(participant);
        var place = byCell[cell].First + byCell[cell].MemberCount++;
        (cellOf[participant], placeOf[participant], members[place]) = (cell, place, participant);
    }

    public void Unseat(int participant)
    {
        if (cellOf[participant] is var cell and not None)
        {
            var last = members[byCell[cell].First + --byCell[cell].MemberCount];
            members[placeOf[participant]] = last;
            placeOf[last] = placeOf[participant];
            cellOf[participant] = None;
        }
    }

    public void UnseatAll()
    {
        foreach (var cell in cellOf)
        {
            if (cell != None)
            {
                byCell[cell].MemberCount = 0;
            }
        }

        Array.Fill(cellOf, None);
    }

    /// <summary>She leaves her cell and stops being a candidate anywhere.</summary>
    public void Withdraw(int participant)
    {
        Unseat(participant);
        proposals.Withdraw(participant);
    }

    /// <summary>Where a cell's members and candidates are.</summary>
    private struct CellLists
    {
        public int First;
        public int MemberCount;
        public int CandidateCount;
    }

    public readonly record struct Candidate(int Participant, int Proposal);
}
