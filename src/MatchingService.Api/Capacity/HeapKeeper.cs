namespace MatchingService.Api.Capacity;

/// <summary>
/// Decides when garbage is collected. A request leaves a few large arrays behind, and the runtime would let those of
/// many requests pile up. Collected in time, the same memory serves again, which is also quicker than taking more.
/// </summary>
internal sealed class HeapKeeper : IDisposable
{
    private const long Megabyte = 1 << 20;

    // All in reserved bytes. Below the first, what a request leaves is young and the runtime's own collections see to it.
    private const long SmallRequest = 4 * Megabyte;
    private const long WorthCollecting = 16 * Megabyte;
    private const long LargeRequest = 256 * Megabyte;

    // The runtime hands its first region of large objects back at every collection, and takes it anew for the next request.
    // Arrays that are never written fill most of that region, and use no real memory. Only a small heap cannot spare the addresses.
    private const int BallastMegabytes = 24;
    private const long SmallHeap = 2048 * Megabyte;

    private static readonly TimeSpan AfterTheAnswer = TimeSpan.FromMilliseconds(10);

    private static readonly byte[][] Ballast =
    [
        .. Enumerable
            .Range(0, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes < SmallHeap ? 0 : BallastMegabytes)
            .Select(_ => GC.AllocateUninitializedArray<byte>((int)Megabyte)),
    ];

    private readonly Lock gate = new();
    private readonly Timer soon;
    private long garbage;
    private long alive = Ballast.Length * Megabyte;

    public HeapKeeper() => soon = new Timer(_ => CollectBefore(spare: long.MaxValue));

    /// <summary>For a request between two of its stages, which would otherwise be allocated one on top of the other.</summary>
    public static void CollectAfterStage(long reserved)
    {
        if (reserved >= LargeRequest)
        {
            GC.Collect();
        }
    }

    /// <summary>So much was returned to the budget, but is still in the heap.</summary>
    public void NoteGarbage(long bytes)
    {
        if (bytes >= SmallRequest)
        {
            lock (gate)
            {
                garbage += bytes;
            }

            soon.Change(AfterTheAnswer, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>Collects, if that is due, before more is taken.</summary>
    /// <param name="spare">What will then be left of the budget.</param>
    public void CollectBefore(long spare)
    {
        bool isTight;
        lock (gate)
        {
            // A collection takes time for all that is alive, so it waits until it can free at least as much.
            isTight = garbage > Math.Max(0, spare);
            if (!isTight && garbage < Math.Clamp(alive - (Ballast.Length * Megabyte), WorthCollecting, LargeRequest))
            {
                return;
            }

            garbage = 0;
        }

        // An ordinary collection keeps the freed regions, and under a hard limit they can leave no room for one large array.
        GC.Collect(GC.MaxGeneration, isTight ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: true, compacting: isTight);
        alive = GC.GetTotalMemory(forceFullCollection: false);
    }

    public void Dispose() => soon.Dispose();
}
