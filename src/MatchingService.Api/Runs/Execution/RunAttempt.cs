using MatchingService.Api.Hosting;
using MatchingService.Api.Storage;
using MatchingService.Core;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace MatchingService.Api.Runs.Execution;

/// <summary>
/// One attempt's writes to its run. Each is a single conditional update that holds only while the run is still running
/// and still this attempt's. That is all that cancelling, deleting and taking over have to rely on.
/// </summary>
internal sealed class RunAttempt(RunsDb db, Guid runId)
{
    public const int MostAttempts = 3;

    private readonly Guid id = Guid.NewGuid();

    private IQueryable<Run> Unfinished => db.Runs.Where(run => run.Id == runId).Unfinished();

    private IQueryable<Run> Mine => Unfinished.Where(run => run.CurrentAttempt == id);

    /// <summary>False when the run is finished, gone or out of attempts.</summary>
    public Task<bool> TryClaimAsync() =>
        UpdateAsync(Unfinished.Where(run => run.Attempts < MostAttempts), set =>
            set.SetProperty(run => run.Status, RunStatus.Running)
                .SetProperty(run => run.CurrentAttempt, id)
                .SetProperty(run => run.Attempts, run => run.Attempts + 1)
                .SetProperty(run => run.StartedAt, DateTime.UtcNow)
                .SetProperty(run => run.Error, (string?)null)
                .SetProperty(run => run.Stage, Matchings.MatchingPipeline.Reading)
                .SetProperty(run => run.Progress, 0)
        );

    /// <summary>A run that kills its process would otherwise come back for ever.</summary>
    public Task<bool> FailIfOutOfAttemptsAsync() =>
        FailAsync(
            Unfinished.Where(run => run.Attempts >= MostAttempts),
            $"The run was started {MostAttempts} times, and each time its server stopped before it finished. The server may have too little memory for it."
        );

    /// <summary>False when the attempt should stop.</summary>
    public Task<bool> ReportAsync(string stage, double progress) =>
        UpdateAsync(Mine, set =>
            set.SetProperty(run => run.Status, RunStatus.Running)
                .SetProperty(run => run.Error, (string?)null)
                .SetProperty(run => run.Stage, stage)
                .SetProperty(run => run.Progress, Math.Round(progress, 3))
        );

    /// <summary>For an interruption that is no fault of the run's, and so does not count against it.</summary>
    public Task<bool> HandBackAsync(string? reason) =>
        UpdateAsync(Mine, set =>
            set.SetProperty(run => run.Status, RunStatus.Queued)
                .SetProperty(run => run.CurrentAttempt, (Guid?)null)
                .SetProperty(run => run.Attempts, run => run.Attempts - 1)
                .SetProperty(run => run.Error, reason)
                .SetProperty(run => run.Progress, 0)
        );

    /// <summary>The attempt goes on, but the run shows that nothing is being computed, and why.</summary>
    public Task<bool> WaitAsync(string reason) =>
        UpdateAsync(Mine, set => set.SetProperty(run => run.Status, RunStatus.Queued).SetProperty(run => run.Error, reason));

    public Task<string?> FindOwnerAsync() => Unfinished.Select(run => run.Owner).SingleOrDefaultAsync();

    public Task<bool> FailAsync(string reason) => FailAsync(Mine, reason);

    public async Task<bool> SucceedAsync(MatchingResult result, RunBody body)
    {
        await using var transaction = await db.Database.BeginTransactionAsync();
        var isMine = await UpdateAsync(Mine, set =>
            set.SetProperty(run => run.Status, RunStatus.Succeeded)
                .SetProperty(run => run.Progress, 1)
                .SetProperty(run => run.Error, (string?)null)
                .SetProperty(run => run.Placed, result.Summary.Placed)
                .SetProperty(run => run.InstanceSha256, result.Certificate.InstanceSha256)
                .SetProperty(run => run.AllocationSha256, result.Certificate.AllocationSha256)
                .SetProperty(run => run.EngineVersion, Release.Version)
                .SetProperty(run => run.FinishedAt, DateTime.UtcNow)
        );
        if (isMine)
        {
            db.ChangeTracker.Clear();
            db.Add(body);
            await db.SaveChangesAsync();
            await transaction.CommitAsync();
        }

        return isMine;
    }

    private static Task<bool> FailAsync(IQueryable<Run> runs, string reason) =>
        UpdateAsync(runs, set =>
            set.SetProperty(run => run.Status, RunStatus.Failed)
                .SetProperty(run => run.Error, reason)
                .SetProperty(run => run.FinishedAt, DateTime.UtcNow)
        );

    private static async Task<bool> UpdateAsync(IQueryable<Run> runs, Action<UpdateSettersBuilder<Run>> set) =>
        await runs.ExecuteUpdateAsync(set) > 0;
}
