using MatchingService.Core.Instances;

namespace MatchingService.Core.Requests;

/// <summary>
/// A list entry is first noted only by where its id stands in the body, and gets its symbol when all has been read.
/// By then the tables hold every declared id and no longer change, so two cores can share the look-ups, and each can
/// make dozens at a time.
/// </summary>
internal static class PendingIds
{
    private const int BatchSize = 128;
    private const int FirstPending = Symbols.Unreadable - 1;

    /// <summary>Stands in for the symbol of the integer, or text without escapes, whose JSON token starts here.</summary>
    public static int At(int offset) => FirstPending - offset;

    public static void LookUp(InstanceDraft draft, ReadOnlyMemory<byte> body, ReadingTally tally)
    {
        Block[] blocks =
        [
            .. draft.SidesAndCaps.SelectMany(side => side.Entries.Blocks.Select(entries => new Block(entries, draft.Opposite(side).Ids))),
        ];
        SideBySide.ForEach(blocks.Sum(block => (long)block.Entries.Count), [.. blocks.OrderByDescending(block => block.Entries.Count)], block =>
            block.HasUndeclared = !TryFindAll(block.Entries, block.Ids, body.Span)
        );

        // Validation will refuse these, and needs their symbols to say where they stand.
        foreach (var block in blocks.Where(block => block.HasUndeclared))
        {
            foreach (ref var entry in block.Entries.AsSpan())
            {
                if (entry.Symbol <= FirstPending)
                {
                    var (start, length) = PlaceOf(entry, body.Span);
                    entry = entry with { Symbol = block.Ids.Intern(body.Span.Slice(start, length)) };
                    tally.Count();
                }
            }
        }
    }

    private static bool TryFindAll(Span<ListEntry> entries, IdTable ids, ReadOnlySpan<byte> body)
    {
        Span<(int, int)> places = stackalloc (int, int)[BatchSize];
        Span<int> symbols = stackalloc int[BatchSize];
        var foundAll = true;
        for (var first = 0; first < entries.Length; first += BatchSize)
        {
            foundAll &= TryFindBatch(entries[first..Math.Min(entries.Length, first + BatchSize)], ids, body, places, symbols);
        }

        return foundAll;
    }

    private static bool TryFindBatch(Span<ListEntry> batch, IdTable ids, ReadOnlySpan<byte> body, Span<(int, int)> places, Span<int> symbols)
    {
        for (var k = 0; k < batch.Length; k++)
        {
            places[k] = batch[k].Symbol <= FirstPending ? PlaceOf(batch[k], body) : default;
        }

        ids.FindAll(body, places[..batch.Length], symbols);
        var foundAll = true;
        for (var k = 0; k < batch.Length; k++)
        {
            if (batch[k].Symbol <= FirstPending)
            {
                foundAll &= symbols[k] >= 0;
                batch[k] = symbols[k] >= 0 ? batch[k] with { Symbol = symbols[k] } : batch[k];
            }
        }

        return foundAll;
    }

    private static (int Start, int Length) PlaceOf(ListEntry pending, ReadOnlySpan<byte> body)
    {
        var token = FirstPending - pending.Symbol;
        return body[token] == '"'
            ? (token + 1, PlainLists.EndOfPlainText(body, token + 1) - token - 1)
            : (token, PlainLists.EndOfDigits(body, token + 1) - token);
    }

    private sealed record Block(ArraySegment<ListEntry> Entries, IdTable Ids)
    {
        public bool HasUndeclared { get; set; }
    }
}
