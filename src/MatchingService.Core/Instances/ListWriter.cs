using System.Runtime.CompilerServices;

namespace MatchingService.Core.Instances;

/// <summary>Writes lists that are derived from others, party by party. Each list's entries must come in order of rank.</summary>
/// <param name="parties">How many lists there will be.</param>
/// <param name="expectedEntries">More cost a copy.</param>
/// <param name="keepsRanks">Deferred acceptance needs only the order of a list, and the other side's ranks.</param>
internal sealed class ListWriter(int parties, int expectedEntries, bool keepsRanks = true)
{
    private readonly int[] start = new int[parties + 1];
    private readonly ListShape[] shapes = new ListShape[parties];
    private int[] others = GC.AllocateUninitializedArray<int>(expectedEntries);
    private int[] ranks = GC.AllocateUninitializedArray<int>(keepsRanks ? expectedEntries : 0);
    private int[] ranksByOthers = GC.AllocateUninitializedArray<int>(expectedEntries);
    private int party;
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int other, int rank, int rankByOther)
    {
        if (count == others.Length)
        {
            Grow();
        }

        if (keepsRanks)
        {
            ranks[count] = rank;
        }

        (others[count], ranksByOthers[count]) = (other, rankByOther);
        count++;
    }

    public void EndList(ListShape shape)
    {
        shapes[party++] = shape;
        start[party] = count;
    }

    public PreferenceLists ToLists() => new(start, others, ranks, ranksByOthers, shapes);

    private void Grow()
    {
        var larger = count + (count / 2) + 16;
        Array.Resize(ref others, larger);
        Array.Resize(ref ranks, keepsRanks ? larger : 0);
        Array.Resize(ref ranksByOthers, larger);
    }
}
