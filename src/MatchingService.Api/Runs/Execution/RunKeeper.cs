using MatchingService.Api.Hosting;
using MatchingService.Api.Storage;
using MatchingService.Api.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Runs.Execution;

/// <summary>
/// Starts the scheduler, as soon as the database can be reached, and then sweeps: the table of runs is the truth, so
/// every unfinished run must have a job. It also erases runs past their retention.
/// </summary>
internal sealed partial class RunKeeper(
    IServiceProvider services,
    RunScheduler scheduler,
    Housekeeping housekeeping,
    StorageHealth health,
    IOptions<StorageSettings> storage,
    IHostApplicationLifetime lifetime,
    ServiceMetrics metrics,
    ILogger<RunKeeper> logger
) : BackgroundService, IHostedLifecycleService
{
    private const int MostErasedPerSweep = 200;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private bool isFailing;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        housekeeping.Open();
        LogPlace(storage.Value.UsesPostgres ? "PostgreSQL" : storage.Value.Folder);
        await TryWithDatabaseAsync(OpenAsync, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    /// <summary>Comes before the server waits for requests under way, so that no run starts in a node that is leaving.</summary>
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await StopAsync(cancellationToken);
        await scheduler.StopAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A process that then fails to bind its port must not have used up a run's attempt.
        using var startedOrStopped = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, stoppingToken);
        await Task.Delay(Timeout.Infinite, startedOrStopped.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!stoppingToken.IsCancellationRequested)
        {
            await TryWithDatabaseAsync(SweepAsync, stoppingToken);
            await Task.Delay(Interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Logs when the database stops or starts working, and not at every sweep in between.</summary>
    private async Task TryWithDatabaseAsync(Func<CancellationToken, Task<DatabaseFault?>> work, CancellationToken cancellation)
    {
        DatabaseFault? fault;
        try
        {
            fault = await work(cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error) when (error is not StartupException)
        {
            fault = DatabaseFault.In(error) ?? new DatabaseFault(DatabaseFaultKind.Unreachable, error.Message);
            health.Note(fault);
        }

        if (fault is not null && !isFailing)
        {
            LogFailing(fault.Cause);
        }
        else if (fault is null && isFailing)
        {
            LogRecovered();
        }

        isFailing = fault is not null;
    }

    private async Task<DatabaseFault?> OpenAsync(CancellationToken cancellation)
    {
        await scheduler.OpenAsync(cancellation);
        return null;
    }

    private async Task<DatabaseFault?> SweepAsync(CancellationToken cancellation)
    {
        if (!scheduler.IsReady)
        {
            await scheduler.OpenAsync(cancellation);
        }

        // Erasing comes first: on a full disk the scheduler's writes fail, and this is what frees it.
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<RunsDb>();
        await EraseExpiredAsync(db, cancellation);
        await housekeeping.TidyAsync(db, cancellation);
        await scheduler.EnsureWorkingAsync(cancellation);
        var unfinished = await db.Runs.Unfinished().OrderBy(run => run.CreatedAt).Select(run => new { run.Id, run.Status }).ToListAsync(cancellation);
        metrics.QueuedRuns = unfinished.Count(run => run.Status == RunStatus.Queued);
        metrics.RunningRuns = unfinished.Count - metrics.QueuedRuns;
        if (unfinished.Count > 0)
        {
            await scheduler.EnsureScheduledAsync(unfinished.ConvertAll(run => run.Id), cancellation);
        }

        return await housekeeping.ProbeAsync(db, cancellation);
    }

    // One at a time, since the spare room on a full disk is only enough for one.
    private async Task EraseExpiredAsync(RunsDb db, CancellationToken cancellation)
    {
        if (storage.Value.RetentionDays is { } days)
        {
            var oldest = DateTime.UtcNow.AddDays(-days);
            foreach (
                var id in await db.Runs.Where(run => run.FinishedAt < oldest).Select(run => run.Id).Take(MostErasedPerSweep).ToListAsync(cancellation)
            )
            {
                await housekeeping.EraseAsync(db.Runs.Where(run => run.Id == id), cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Runs are stored in {Place:l}")]
    private partial void LogPlace(string place);

    [LoggerMessage(LogLevel.Error, "The database cannot store runs, so submitting one gets 503 until it can: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(LogLevel.Information, "The database is back")]
    private partial void LogRecovered();
}
