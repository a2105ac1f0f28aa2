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
    IOptions<StorageSettings> storage,
    IHostApplicationLifetime lifetime,
    ServiceMetrics metrics,
    ILogger<RunKeeper> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private bool isFailing;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        services.GetService<SqliteFolder>()?.Open();
        LogPlace(storage.Value.UsesPostgres ? "PostgreSQL" : storage.Value.Folder);
        await TryWithDatabaseAsync(scheduler.OpenAsync, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await scheduler.StopAsync(cancellationToken);
    }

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

    private async Task TryWithDatabaseAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        try
        {
            await work(cancellation);
            if (isFailing)
            {
                LogRecovered();
            }

            isFailing = false;
        }
        catch (Exception error) when (error is not StartupException && !cancellation.IsCancellationRequested)
        {
            if (!isFailing)
            {
                LogFailing((StorageSetup.DatabaseErrorIn(error) ?? error).Message);
            }

            isFailing = true;
        }
    }

    private async Task SweepAsync(CancellationToken cancellation)
    {
        if (!scheduler.IsReady)
        {
            await scheduler.OpenAsync(cancellation);
        }

        await scheduler.EnsureWorkingAsync(cancellation);
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<RunsDb>();
        var unfinished = await db.Runs.Unfinished().OrderBy(run => run.CreatedAt).Select(run => new { run.Id, run.Status }).ToListAsync(cancellation);
        metrics.QueuedRuns = unfinished.Count(run => run.Status == RunStatus.Queued);
        metrics.RunningRuns = unfinished.Count - metrics.QueuedRuns;
        if (unfinished.Count > 0)
        {
            await scheduler.EnsureScheduledAsync(unfinished.ConvertAll(run => run.Id), cancellation);
        }

        if (storage.Value.RetentionDays is { } days)
        {
            var oldest = DateTime.UtcNow.AddDays(-days);
            await db.EraseAsync(db.Runs.Where(run => run.FinishedAt < oldest), cancellation);
        }
    }

    [LoggerMessage(LogLevel.Information, "Runs are stored in {Place:l}")]
    private partial void LogPlace(string place);

    [LoggerMessage(LogLevel.Error, "The database cannot be used, so the routes for runs answer 503 until it can: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(LogLevel.Information, "The database is back")]
    private partial void LogRecovered();
}
