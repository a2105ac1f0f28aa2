using System.Collections;

namespace MatchingService.Core.Mechanisms.TwoSidedFair;

/// <summary>
/// The tier that each participant is now proposing to. Its live cells are her options; earlier tiers never matter again.
/// A proposal is known by where it is written, as its number of options and then those.
/// </summary>
internal sealed class Proposals
{
    private const int None = Seating.None;
    private const int Header = 1;

    private readonly Market market;
    private readonly Cells cells;
    private readonly int[] nextEntry;
    private readonly int[] proposalOf;

    // A bit for each proposal. Unlike proposalOf, it fits in the cache for a whole country.
    private readonly BitArray stands;
    private int[] written;
    private int end;

    public Proposals(Market market, Cells cells)
    {
        (this.market, this.cells) = (market, cells);
        nextEntry = market.Participants.Start[..^1];
        proposalOf = new int[nextEntry.Length];
        Array.Fill(proposalOf, None);

        // Most people never get far down their lists.
        written = GC.AllocateUninitializedArray<int>((market.Participants.EntryCount / 2) + (Header * nextEntry.Length));
        stands = new BitArray(written.Length);
    }

    /// <summary>Hers, or <see cref="Seating.None"/>.</summary>
    public int Of(int participant) => proposalOf[participant];

    public bool Stands(int proposal) => stands[proposal];

    /// <summary>Some may have died since they were last looked at.</summary>
    public Span<int> OptionsAsWritten(int participant) => written.AsSpan(proposalOf[participant] + Header, written[proposalOf[participant]]);

    /// <summary>The live ones, earliest team first. Those that have died are dropped here.</summary>
    public ReadOnlySpan<int> Options(int participant)
    {
        var options = OptionsAsWritten(participant);
        var live = 0;
        foreach (var cell in options)
        {
            options[live] = cell;
            live += cells.StateOf(cell) == CellState.Dead ? 0 : 1;
        }

        written[proposalOf[participant]] = live;
        return options[..live];
    }

    /// <summary>Opens her best untried tier that has a live cell. It gives <see cref="Seating.None"/> when none is left.</summary>
    public int OpenNextTier(int participant)
    {
        var lists = market.Participants;
        var (entry, endOfList) = (nextEntry[participant], lists.Start[participant + 1]);
        MakeRoom(Header + endOfList - entry + 1);
        var options = written.AsSpan(end + Header);
        var (count, rank) = (0, 0);
        for (; entry < endOfList && (count == 0 || lists.Rank[entry] == rank); entry++)
        {
            rank = lists.Rank[entry];
            if (cells.IsLive(lists.Other[entry], lists.RankByOther[entry]))
            {
                options[count++] = cells.At(lists.Other[entry], lists.RankByOther[entry]);
            }
        }

        nextEntry[participant] = entry;
        if (count == 0)
        {
            return None;
        }

        if (rank == lists.NullRank(participant))
        {
            options[count++] = cells.Unplaced;
        }

        var proposal = proposalOf[participant] = end;
        (written[proposal], stands[proposal]) = (count, true);
        end += Header + count;
        return proposal;
    }

    public void Withdraw(int participant)
    {
        stands[proposalOf[participant]] = false;
        proposalOf[participant] = None;
    }

    private void MakeRoom(int needed)
    {
        if (end + needed > written.Length)
        {
            stands.Length = end + (end / 2) + needed;
            Array.Resize(ref written, stands.Length);
        }
    }
}
