using System.Collections.Concurrent;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using Quartz;

namespace MatchingService.Api.Runs.Execution;

/// <summary>Brings up the database and Quartz, and gives each run one job named by its id.</summary>
internal sealed partial class RunScheduler(IServiceProvider services, IOptions<RunSettings> settings, ILogger<RunScheduler> logger)
{
    private volatile IScheduler? scheduler;
    private bool isWorking;

    public bool IsReady => scheduler is not null;

    /// <summary>The unfinished runs that this node has found to need a <see cref="LaterRelease"/>.</summary>
    public ConcurrentDictionary<Guid, bool> LeftAlone { get; } = [];

    public void EnsureReady()
    {
        if (!IsReady)
        {
            throw ProblemException.Unavailable("The database has not been reached yet. Try again shortly.");
        }
    }

    public async Task OpenAsync(CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<RunsDb>();
        var database = db.Database;
        await using var alone = await db.LockSchemaAsync(cancellation);
        if ((await database.GetAppliedMigrationsAsync(cancellation)).Except(database.GetMigrations()).Any())
        {
            throw new StartupException("The database was written by a later release. Run that release, or restore a backup made with this one.");
        }

        // Migrating takes a lock, which is a write. With nothing to do, a read-only database can still serve its runs.
        if ((await database.GetPendingMigrationsAsync(cancellation)).Any())
        {
            await database.MigrateAsync(cancellation);
        }

        scheduler = await services.GetRequiredService<ISchedulerFactory>().GetScheduler(cancellation);
    }

    public async Task EnsureWorkingAsync(CancellationToken cancellation)
    {
        if (!isWorking && settings.Value.Workers > 0)
        {
            await scheduler!.Start(cancellation);
            isWorking = true;
        }
    }

    /// <summary>Interrupts the running jobs, and waits while they hand their runs back.</summary>
    public Task StopAsync(CancellationToken cancellation) =>
        scheduler?.Shutdown(waitForJobsToComplete: true, cancellation).AsTask().WaitAsync(cancellation) ?? Task.CompletedTask;

    /// <summary>The run is already committed, so a failure here only delays it until the next sweep.</summary>
    public async Task TryScheduleAsync(Guid runId)
    {
        var job = JobBuilder.Create<RunJob>().WithIdentity(runId.ToString()).RequestRecovery().Build();
        try
        {
            await scheduler!.ScheduleJob(job, TriggerBuilder.Create().WithIdentity(runId.ToString()).StartNow().Build());
        }
        catch (ObjectAlreadyExistsException)
        {
            // A sweep came between the commit and this.
        }
        catch (Exception error) when (error is SchedulerException or ObjectDisposedException)
        {
            LogNotScheduled(runId, error.Message);
        }
    }

    /// <summary>Given all the unfinished runs, gives a job to each that has none.</summary>
    public async Task EnsureScheduledAsync(IReadOnlyList<Guid> runIds, CancellationToken cancellation)
    {
        var quartz = scheduler!;
        foreach (var finished in LeftAlone.Keys.Except(runIds))
        {
            LeftAlone.Remove(finished, out _);
        }

        var scheduled = (await quartz.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellation)).Select(job => job.Name).ToHashSet();
        foreach (var runId in runIds.Where(runId => !LeftAlone.ContainsKey(runId) && !scheduled.Contains(runId.ToString())))
        {
            await TryScheduleAsync(runId);
        }

        await quartz.ResetTriggersFromErrorState(GroupMatcher<TriggerKey>.AnyGroup(), cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} is stored, and will be scheduled later: {Cause}")]
    private partial void LogNotScheduled(Guid runId, string cause);
}
