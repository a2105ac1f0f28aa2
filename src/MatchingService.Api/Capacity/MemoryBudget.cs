using Microsoft.Extensions.Options;

namespace MatchingService.Api.Capacity;

/// <summary>The memory that all requests and runs on this node may hold together, and one owner's share of it.</summary>
internal sealed class MemoryBudget(IOptions<Limits> limits) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, long> heldByOwner = [];
    private readonly HeapKeeper heap = new();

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

        heap.CollectBefore(spare: Total - InUse - bytes);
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
        heap.NoteGarbage(bytes, InUse);
        lock (gate)
        {
            InUse -= bytes;
            Charge(owner, -bytes);
        }
    }

    public void Transfer(string from, string to, long bytes)
    {
        lock (gate)
        {
            Charge(from, -bytes);
            Charge(to, bytes);
        }
    }

    public void Dispose() => heap.Dispose();

    private void Charge(string owner, long bytes)
    {
        if ((heldByOwner[owner] = heldByOwner.GetValueOrDefault(owner) + bytes) <= 0)
        {
            heldByOwner.Remove(owner);
        }
    }
}
