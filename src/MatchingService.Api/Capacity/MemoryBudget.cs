using Microsoft.Extensions.Options;

namespace MatchingService.Api.Capacity;

/// <summary>The memory that all requests and runs on this node may hold together, and one owner's share of it.</summary>
internal sealed class MemoryBudget(IOptions<Limits> limits)
{
    public const long LargeLease = 256L << 20;

    private const long SmallLease = 1 << 20;

    private readonly Lock gate = new();
    private readonly Dictionary<string, long> heldByOwner = [];
    private long garbage;

    public enum Answer
    {
        Granted,
        HeldByOthers,
        OverOwnersShare,
    }

    public long Total { get; } = limits.Value.MaxMemoryBytes;

    public long OwnersShare { get; } = (long)(limits.Value.MaxMemoryBytes * limits.Value.MaxOwnerMemoryShare);

    /// <summary>Is told how many bytes are lacking, before a request is refused for them. A cache gives way here.</summary>
    public Action<long>? Squeeze { get; set; }

    public long InUse { get; private set; }

    /// <summary>Whether the heap ran out, however the error was wrapped. Reservations are estimates, so it can.</summary>
    public static bool RanOut(Exception? error) => error is not null && (error is OutOfMemoryException || RanOut(error.InnerException));

    /// <param name="owner">Who asks.</param>
    /// <param name="bytes">How much more.</param>
    /// <param name="ownersLimit">The most that she may hold afterwards.</param>
    public Answer TryTake(string owner, long bytes, long ownersLimit)
    {
        if (InUse + bytes - Total is > 0 and var lacking)
        {
            Squeeze?.Invoke(lacking);
        }

        CollectGarbageBefore(bytes);
        lock (gate)
        {
            var hers = heldByOwner.GetValueOrDefault(owner) + bytes;
            if (InUse + bytes > Total || hers > ownersLimit)
            {
                return InUse + bytes > Total ? Answer.HeldByOthers : Answer.OverOwnersShare;
            }

            (InUse, heldByOwner[owner]) = (InUse + bytes, hers);
            return Answer.Granted;
        }
    }

    public void Return(string owner, long bytes)
    {
        lock (gate)
        {
            InUse -= bytes;
            garbage += bytes >= Math.Clamp(Total / 16, SmallLease, LargeLease) ? bytes : 0;
            if (heldByOwner.Remove(owner, out var hers) && hers > bytes)
            {
                heldByOwner[owner] = hers - bytes;
            }
        }
    }

    // What a large request returned is still garbage in the heap, and the runtime would let the next one pile on top.
    private void CollectGarbageBefore(long bytes)
    {
        bool isTight;
        lock (gate)
        {
            isTight = garbage > 0 && garbage + InUse + bytes > Total;
            if (!isTight && garbage < LargeLease)
            {
                return;
            }

            garbage = 0;
        }

        // An ordinary collection keeps the freed regions, and under a hard limit they can leave no room for one large array.
        GC.Collect(GC.MaxGeneration, isTight ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: true, compacting: isTight);
    }
}
