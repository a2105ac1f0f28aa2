using System.Diagnostics;
using System.Threading.RateLimiting;
using MatchingService.Api.Errors;

namespace MatchingService.Api.Capacity;

/// <summary>One request's time inside the <see cref="SolveGate"/>. All that it computes counts towards one time limit.</summary>
internal sealed class SolveTurn : IDisposable
{
    private static readonly TimeSpan WhileQueueIsFull = TimeSpan.FromMilliseconds(50);

    private readonly double mostSeconds;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource timed;
    private readonly Stopwatch clock = new();

    public SolveTurn(double mostSeconds, CancellationToken cancellation)
    {
        (this.mostSeconds, this.cancellation, timed) = (mostSeconds, cancellation, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        StartClock();
    }

    /// <summary>Its place in the gate, if it needs one.</summary>
    public (RateLimiter Gate, RateLimitLease Permit)? Place { private get; set; }

    public TimeSpan Elapsed => clock.Elapsed;

    public Task<T> RunAsync<T>(Func<CancellationToken, T> work) => WithinLimitAsync(Task.Run(() => work(timed.Token), timed.Token));

    public Task WriteAsync(Func<CancellationToken, Task> write) =>
        WithinLimitAsync(
            Task.Run(
                async () =>
                {
                    await write(timed.Token);
                    return true;
                },
                timed.Token
            )
        );

    /// <summary>Waits for a slow reader with the clock stopped, and lets others compute meanwhile.</summary>
    public async Task StepAsideAsync(Func<Task> wait)
    {
        var (gate, permit) = Place!.Value;
        timed.CancelAfter(Timeout.Infinite);
        clock.Stop();
        permit.Dispose();
        await wait();

        // Part of its answer has been sent, so it is too late to refuse it.
        while (!(permit = await gate.AcquireAsync(1, cancellation)).IsAcquired)
        {
            await Task.Delay(WhileQueueIsFull, cancellation);
        }

        Place = (gate, permit);
        StartClock();
    }

    public void Dispose()
    {
        Place?.Permit.Dispose();
        timed.Dispose();
    }

    private void StartClock()
    {
        timed.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, mostSeconds - clock.Elapsed.TotalSeconds)));
        clock.Start();
    }

    private async Task<T> WithinLimitAsync<T>(Task<T> work)
    {
        try
        {
            return await work;
        }
        catch (OperationCanceledException) when (timed.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new ProblemException(
                StatusCodes.Status422UnprocessableEntity,
                FormattableString.Invariant(
                    $"The computation was stopped after {mostSeconds} seconds (Limits:MaxSolveSeconds). Ask for less, or raise the limit."
                )
            );
        }
    }
}
