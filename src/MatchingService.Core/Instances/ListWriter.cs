namespace MatchingService.Core.Instances;

/// <summary>Writes lists that are derived from others, party by party. Each list's entries must come in order of rank.</summary>
internal sealed class ListWriter(int parties, int expectedEntries)
{
    private readonly int[] start = new int[parties + 1];
    private readonly ListShape[] shapes = new ListShape[parties];
    private int[] others = GC.AllocateUninitializedArray<int>(expectedEntries);
    private int[] ranks = GC.AllocateUninitializedArray<int>(expectedEntries);
    private int[] ranksByOthers = GC.AllocateUninitializedArray<int>(expectedEntries);
    private int party;
    private int count;

    public void Add(int other, int rank, int rankByOther)
    {
        if (count == others.Length)
        {
            var larger = count + (count / 2) + 16;
            Array.Resize(ref others, larger);
            Array.Resize(ref ranks, larger);
            Array.Resize(ref ranksByOthers, larger);
        }

        (others[count], ranks[count], ranksByOthers[count]) = (other, rank, rankByOther);
        count++;
    }

    public void EndList(ListShape shape)
    {
        shapes[party++] = shape;
        start[party] = count;
    }

    public PreferenceLists ToLists() => new(start, others, ranks, ranksByOthers, shapes);
}
