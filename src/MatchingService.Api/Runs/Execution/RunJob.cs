using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using Quartz;

namespace MatchingService.Api.Runs.Execution;

/// <summary>Solves one run. Quartz stores this type's full name with each job: moving or renaming it needs a migration.</summary>
internal sealed partial class RunJob(
    RunsDb db,
    Housekeeping housekeeping,
    StorageHealth health,
    MatchingPipeline pipeline,
    MemoryLease lease,
    SolveGate gate,
    ProblemHandler problems,
    RunScheduler scheduler,
    ServiceMetrics metrics,
    ILogger<RunJob> logger
) : IJob
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>The token is cancelled when this node shuts down.</summary>
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var runId = Guid.Parse(context.JobDetail.Key.Name);
        var attempt = new RunAttempt(db, runId);
        var patience = new RunPatience(attempt, runId, housekeeping, health, logger, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        if (scheduler.LeftAlone.ContainsKey(runId))
        {
            return;
        }

        lease.IsForAcceptedRun = true;
        lease.Owner = await patience.RepeatAsync(attempt.FindOwnerAsync) ?? "";
        if (!await patience.RepeatAsync(attempt.TryClaimAsync))
        {
            Record(runId, "failed", await attempt.FailIfOutOfAttemptsAsync());
            return;
        }

        LogState(runId, "started");
        try
        {
            if (await patience.RepeatAsync(() => SolveAsync(attempt, runId, cancellationToken)) is var (result, body))
            {
                Record(runId, "succeeded", await patience.RepeatAsync(() => StoreAsync(attempt, result, body, cancellationToken)));
            }
            else
            {
                LogState(runId, "stopped: it was cancelled, deleted or taken over");
            }
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            await HandBackAsync(attempt, runId);
            throw new OperationCanceledException(cancellationToken);
        }
        catch (InvalidInputException)
        {
            scheduler.LeftAlone[runId] = true;
            await patience.RepeatAsync(() => attempt.HandBackAsync(LaterRelease.RunWaits));
            LogState(runId, "left for another node: it needs a later release");
        }
        catch (Exception error)
        {
            // The same request would fail in the same way again, so it gets no other attempt.
            var reason = problems.Describe(error).Detail;
            Record(runId, "failed", await patience.RepeatAsync(() => attempt.FailAsync(reason)));
        }
    }

    private Task<bool> StoreAsync(RunAttempt attempt, MatchingResult result, RunBody body, CancellationToken shutdown) =>
        housekeeping.InTurnAsync(
            async () =>
            {
                var isStored = await attempt.SucceedAsync(result, body);
                housekeeping.NoteStored(body);
                return isStored;
            },
            shutdown
        );

    private async Task HandBackAsync(RunAttempt attempt, Guid runId)
    {
        try
        {
            await housekeeping.WithSpareRoomAsync(() => attempt.HandBackAsync(reason: null), CancellationToken.None);
            LogState(runId, "handed back for another start");
        }
        catch (Exception error) when (DatabaseFault.In(error) is not null)
        {
            LogState(runId, "left for another start: the database cannot be written");
        }
    }

    /// <summary>Null when the run was cancelled, deleted or taken over.</summary>
    private async Task<(MatchingResult Result, RunBody Body)?> SolveAsync(RunAttempt attempt, Guid runId, CancellationToken shutdown)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        try
        {
            if (
                !await attempt.ReportAsync(MatchingPipeline.Reading, 0)
                || await db.LoadBodyAsync(runId, BodyKind.Request, lease, shutdown) is not { } request
            )
            {
                return null;
            }

            var solving = gate.RunWithoutWaitingAsync(cancellation => Solve(request, cancellation), stop.Token);
            while (await Task.WhenAny(solving, Task.Delay(ReportInterval, CancellationToken.None)) != solving)
            {
                if (!await IsStillWantedAsync(attempt))
                {
                    await stop.CancelAsync();
                }
            }

            return await solving;
        }
        catch (OperationCanceledException) when (!shutdown.IsCancellationRequested)
        {
            return null;
        }
        catch
        {
            // Two runs that each waited with half the memory would wait for ever.
            lease.Shrink(lease.Held);
            throw;
        }
    }

    private (MatchingResult, RunBody) Solve(RunBody request, CancellationToken cancellation)
    {
        lease.Grow(request.Length);
        var result = pipeline.Solve(new RequestJson(request.Unpack()), Purpose.Run, cancellation);
        return (
            result,
            RunBody.Pack(request.RunId, BodyKind.Result, json =>
                JsonSerializer.SerializeAsync(json, result, ApiJson.Options, cancellation).GetAwaiter().GetResult()
            )
        );
    }

    private async Task<bool> IsStillWantedAsync(RunAttempt attempt)
    {
        try
        {
            var (stage, share) = pipeline.Progress;
            return await attempt.ReportAsync(stage, share);
        }
        catch (Exception error) when (DatabaseFault.In(error) is not null || MemoryBudget.RanOut(error))
        {
            // Solving needs no database. The result is stored when it is back.
            return true;
        }
    }

    private void Record(Guid runId, string outcome, bool wasStored)
    {
        if (wasStored)
        {
            metrics.RecordComputation("run", outcome);
            LogState(runId, outcome);
        }
    }

    [LoggerMessage(LogLevel.Information, "Run {RunId} {State:l}")]
    private partial void LogState(Guid runId, string state);
}
