using System.Runtime.InteropServices;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Requests;

/// <summary>
/// Adds list entries to a side, looking their ids up some dozens at a time. With many participants nearly every look-up
/// misses the cache; side by side the misses overlap, while between JSON tokens each would be waited for alone.
/// </summary>
internal sealed class EntryBatch(List<ListEntry> entries, IdTable ids)
{
    private const int Size = 64;

    private readonly List<byte> text = [];
    private readonly int[] starts = new int[Size + 1];
    private readonly int[] symbols = new int[Size];
    private int count;

    public void Add(ReadOnlySpan<byte> id, int rank, bool isNested)
    {
        text.AddRange(id);
        starts[++count] = text.Count;
        entries.Add(new ListEntry(Symbols.Unreadable, rank, isNested));
        if (count == Size)
        {
            Flush();
        }
    }

    public void AddWithoutId(int symbol, int rank, bool isNested)
    {
        Flush();
        entries.Add(new ListEntry(symbol, rank, isNested));
    }

    /// <summary>Grows the list towards what the rest of the body could hold. Doubling would leave as much again behind as garbage.</summary>
    public void MakeRoom(long bytesRead, long bytesLeft)
    {
        const int MostGrowth = 5;
        if (entries.Count > entries.Capacity * 0.9)
        {
            var toCome = Math.Min(1.2 * entries.Count * bytesLeft / bytesRead, (double)MostGrowth * entries.Count);
            if (entries.Count + toCome > entries.Capacity)
            {
                entries.Capacity = (int)Math.Min(1.15 * (entries.Count + toCome), Array.MaxLength);
            }
        }
    }

    /// <summary>Until this is called, the last entries have no symbols.</summary>
    public void Flush()
    {
        ids.InternAll(CollectionsMarshal.AsSpan(text), starts, symbols.AsSpan(0, count));
        var waiting = CollectionsMarshal.AsSpan(entries)[^count..];
        for (var k = 0; k < waiting.Length; k++)
        {
            waiting[k] = waiting[k] with { Symbol = symbols[k] };
        }

        text.Clear();
        count = 0;
    }
}
