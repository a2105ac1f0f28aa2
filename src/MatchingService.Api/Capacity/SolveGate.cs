using System.Threading.RateLimiting;
using MatchingService.Api.Errors;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Capacity;

/// <summary>Bounds how many requests compute at once, how many wait, and how long one may compute.</summary>
internal sealed class SolveGate(IOptions<Limits> limits) : IDisposable
{
    private readonly ConcurrencyLimiter limiter = new(
        new ConcurrencyLimiterOptions { PermitLimit = limits.Value.MaxConcurrentSolves, QueueLimit = limits.Value.MaxWaitingSolves }
    );

    public long Waiting => limiter.GetStatistics()!.CurrentQueuedCount;

    public long Active => limits.Value.MaxConcurrentSolves - limiter.GetStatistics()!.CurrentAvailablePermits;

    /// <summary>
    /// A computation holds a pool thread for seconds, and the pool adds threads only slowly, so every other request would
    /// stall, health checks too. This keeps one ready for each. A new thread for each would nearly halve the rate of small requests.
    /// </summary>
    public static void ReserveThreads(int computations)
    {
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + computations), completions);
    }

    public async Task<SolveTurn> EnterAsync(CancellationToken cancellation) =>
        await limiter.AcquireAsync(1, cancellation) is { IsAcquired: true } permit
            ? new SolveTurn(limits.Value.MaxSolveSeconds, cancellation) { Place = (limiter, permit) }
            : throw ProblemException.Unavailable("Too many requests are waiting to be solved (Limits:MaxWaitingSolves). Try again shortly.");

    public async Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using var turn = await EnterAsync(cancellation);
        return await turn.RunAsync(work);
    }

    /// <summary>For stored runs, whose number the scheduler already bounds.</summary>
    public async Task<T> RunWithoutWaitingAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using var turn = new SolveTurn(limits.Value.MaxSolveSeconds, cancellation);
        return await turn.RunAsync(work);
    }

    public void Dispose() => limiter.Dispose();
}
