namespace MatchingService.Core.Instances;

/// <summary>
/// Holds one side's lists, end to end, while they are written. It grows by adding blocks, since a list that doubled
/// would leave as much again behind as garbage, and fresh memory costs more time than reading does.
/// </summary>
internal sealed class EntryStore
{
    private const int SmallestBlock = 256;

    private readonly List<ArraySegment<ListEntry>> earlierBlocks = [];
    private ListEntry[] block = [];
    private int inEarlierBlocks;
    private int listStart;
    private int used;

    public int Count => inEarlierBlocks + used;

    /// <summary>All the lists that have been ended.</summary>
    public IEnumerable<ArraySegment<ListEntry>> Blocks => earlierBlocks.Append(new(block, 0, listStart));

    public void Add(ListEntry entry)
    {
        if (used == block.Length)
        {
            MoveToNewBlock();
        }

        block[used++] = entry;
    }

    /// <summary>What was added since the list before.</summary>
    public ArraySegment<ListEntry> EndList()
    {
        var list = new ArraySegment<ListEntry>(block, listStart, used - listStart);
        listStart = used;
        return list;
    }

    /// <summary>Forgets what was added since the list before.</summary>
    public void DropList() => used = listStart;

    private void MoveToNewBlock()
    {
        var unfinished = block.AsSpan(listStart);
        var next = GC.AllocateUninitializedArray<ListEntry>(SmallestBlock + Math.Max(2 * unfinished.Length, Count / 4));
        unfinished.CopyTo(next);
        if (listStart > 0)
        {
            earlierBlocks.Add(new(block, 0, listStart));
        }

        (block, inEarlierBlocks, listStart, used) = (next, inEarlierBlocks + listStart, 0, unfinished.Length);
    }
}
