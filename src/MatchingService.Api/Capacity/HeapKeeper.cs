namespace MatchingService.Api.Capacity;

/// <summary>
/// Decides when garbage is collected. A request leaves a few large arrays behind, and the runtime would let those of
/// many requests pile up. Collected in time, the same memory serves again, which is also quicker than taking more.
/// </summary>
internal sealed class HeapKeeper : IDisposable
{
    private const int Megabyte = 1 << 20;

    // Sizes of requests are in reserved bytes. What a small one leaves is young, and the runtime sees to it.
    private const long SmallRequest = 4 * Megabyte;

    // With the body itself, this keeps the heap within about eight times the body.
    private const long HeapForAnyRequest = 6 * Megabyte;
    private const int HeapPerBodyByte = 7;

    private static readonly long Available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    private static readonly long MostGarbage = Math.Min(400 * Megabyte, Available / 4);
    private static readonly TimeSpan AfterTheAnswer = TimeSpan.FromMilliseconds(10);

    // At every collection the runtime gives back the unused part of its first 32 MB of large objects, and the next request
    // pays for those pages anew. These arrays fill most of it. Never written, they use no real memory, but count against a limit.
    // No setting does as much: RetainVM, a larger first generation and the segment heap gain nothing, and LOHThreshold only on some requests.
    private static readonly byte[][] Ballast =
    [
        .. Enumerable.Range(0, Available < 2048L * Megabyte ? 0 : 27).Select(_ => GC.AllocateUninitializedArray<byte>(Megabyte)),
    ];

    private readonly Lock gate = new();
    private readonly Timer soon;
    private long garbage;
    private long freedButKept;

    public HeapKeeper()
    {
        // Static fields are set as late as may be, and the ballast must come before any request.
        GC.KeepAlive(Ballast);
        soon = new Timer(_ => CollectBefore(spare: long.MaxValue));
    }

    private static long Alive => GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;

    /// <summary>A collection takes time for all that is alive, so it waits until it can free about as much.</summary>
    private static long WorthCollecting => Math.Clamp(Alive - (Ballast.Length * Megabyte), SmallRequest, MostGarbage);

    /// <summary>For a request between two of its stages, which would otherwise be allocated one on top of the other.</summary>
    /// <param name="reserved">What it holds of the budget.</param>
    /// <param name="bodyBytes">Its size.</param>
    /// <param name="toCome">What the next stage is known to add.</param>
    public static void CollectAfterStage(long reserved, long bodyBytes, long toCome)
    {
        var allowance = Math.Clamp(HeapForAnyRequest + (HeapPerBodyByte * bodyBytes), WorthCollecting, MostGarbage);
        if (reserved >= SmallRequest && GC.GetTotalMemory(forceFullCollection: false) - Alive + toCome > allowance)
        {
            GC.Collect();
        }
    }

    /// <summary>So much was returned to the budget, but is still in the heap. Beside far more that is in use, it can wait for that.</summary>
    public void NoteGarbage(long bytes, long inUse)
    {
        if (bytes >= Math.Max(SmallRequest, inUse / 8))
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
            // An ordinary collection keeps the freed regions, and under a hard limit they can leave no room for one large array.
            isTight = Math.Max(garbage, freedButKept) > Math.Max(0, spare);
            if (!isTight && (garbage == 0 || garbage < WorthCollecting))
            {
                return;
            }

            (garbage, freedButKept) = (0, isTight ? 0 : Math.Max(garbage, freedButKept));
        }

        GC.Collect(GC.MaxGeneration, isTight ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: true, compacting: isTight);
    }

    public void Dispose() => soon.Dispose();
}
