using MatchingService.Api.Errors;
using MatchingService.Core;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Capacity;

/// <summary>The memory that all requests and runs on this node may hold together.</summary>
internal sealed class MemoryBudget(IOptions<Limits> limits)
{
    public const long LargeLease = 256L << 20;

    private readonly Lock gate = new();
    private bool holdsLargeGarbage;

    public long Total { get; } = limits.Value.MaxMemoryBytes;

    public long InUse { get; private set; }

    public bool TryTake(long bytes)
    {
        // What a large request returned is still garbage in the heap, and the runtime would let the next one pile on top.
        if (Interlocked.Exchange(ref holdsLargeGarbage, false))
        {
            GC.Collect();
        }

        lock (gate)
        {
            var fits = InUse + bytes <= Total;
            InUse += fits ? bytes : 0;
            return fits;
        }
    }

    public void Return(long bytes)
    {
        lock (gate)
        {
            InUse -= bytes;
            holdsLargeGarbage |= bytes >= LargeLease;
        }
    }
}

/// <summary>One request's share of the budget. It is asked for before the memory is taken, and returned when the response has been sent.</summary>
internal sealed class MemoryLease(MemoryBudget budget) : IDisposable
{
    public long Held { get; private set; }

    public void Grow(long bytes)
    {
        if (Held + bytes > budget.Total)
        {
            throw ProblemException.TooLarge(
                $"This request needs more than the {Wording.Number(budget.Total >> 20)} MB of memory that the server may use (Limits:MaxMemoryBytes). "
                    + "Send a smaller one, or give the server more memory."
            );
        }

        if (!budget.TryTake(bytes))
        {
            throw ProblemException.Unavailable("The server's memory is taken up by other requests (Limits:MaxMemoryBytes). Try again shortly.");
        }

        Held += bytes;
    }

    public void Shrink(long bytes)
    {
        budget.Return(bytes);
        Held -= bytes;
    }

    public void Dispose() => Shrink(Held);
}
