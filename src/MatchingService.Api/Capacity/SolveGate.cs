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

    public async Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using var permit = await limiter.AcquireAsync(1, cancellation);
        return permit.IsAcquired
            ? await RunWithoutWaitingAsync(work, cancellation)
            : throw ProblemException.Unavailable("Too many requests are waiting to be solved (Limits:MaxWaitingSolves). Try again shortly.");
    }

    /// <summary>For stored runs, whose number the scheduler already bounds.</summary>
    public async Task<T> RunWithoutWaitingAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        using var timed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timed.CancelAfter(TimeSpan.FromSeconds(limits.Value.MaxSolveSeconds));
        try
        {
            // A thread of its own: computing on the pool would stall every other request, health checks too.
            const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            return await Task.Factory.StartNew(() => work(timed.Token), timed.Token, OwnThread, TaskScheduler.Default);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new ProblemException(
                StatusCodes.Status422UnprocessableEntity,
                FormattableString.Invariant(
                    $"The computation was stopped after {limits.Value.MaxSolveSeconds} seconds (Limits:MaxSolveSeconds). Send a smaller instance, or raise the limit."
                )
            );
        }
    }

    public void Dispose() => limiter.Dispose();
}
