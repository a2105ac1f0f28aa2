using System.Security.Cryptography;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Runs.Execution;
using MatchingService.Api.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Runs;

/// <summary>Accepts a run: validates it, commits it, and only then schedules it. If scheduling fails, the sweep does it.</summary>
internal sealed class RunIntake(
    RunsDb db,
    OwnedRuns owned,
    SolveGate gate,
    MatchingPipeline pipeline,
    RunScheduler scheduler,
    Housekeeping housekeeping,
    MemoryLease lease,
    IOptions<RunSettings> settings
)
{
    public async Task<Run> SubmitAsync(ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation)
    {
        var (run, body) = await gate.RunAsync(timed => Prepare(json, idempotencyKey, label, timed), cancellation);
        return await housekeeping.InTurnAsync(
            async () => await EarlierWithSameKeyAsync(run) ?? await StoreAsync(run, body, cancellation),
            cancellation
        );
    }

    private (Run Run, RunBody Body) Prepare(ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation)
    {
        var request = pipeline.Validate(json, Purpose.Run, cancellation);
        var run = new Run
        {
            Id = Guid.NewGuid(),
            Owner = owned.Owner,
            Label = label,
            IdempotencyKey = idempotencyKey,
            RequestSha256 = Convert.ToHexStringLower(SHA256.HashData(json)),
            Mechanism = request.Mechanism!.Name,
            Participants = request.Instance.Participants.Count,
            Teams = request.Instance.Teams.Count,

            // Whole milliseconds, which every database gives back as they were.
            CreatedAt = DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()).UtcDateTime,
        };
        var body = RunBody.Pack(run.Id, BodyKind.Request, stream => stream.Write(json));

        // The worker will hold all that was reserved here and the stored copy too. What could not be solved must not be accepted.
        lease.Grow(RunQueries.BytesToLoad(body.Gzip.Length));
        return (run, body);
    }

    private async Task<Run> StoreAsync(Run run, RunBody body, CancellationToken cancellation)
    {
        scheduler.EnsureReady();
        await RefuseIfQueueIsFullAsync(ownRuns: 0, cancellation);
        db.AddRange(run, body);
        try
        {
            // Counted again under a lock, since others may have passed the first count too. The lock waits for no large write.
            await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
            await db.SaveChangesAsync(cancellation);
            await db.LockQueueAsync(cancellation);
            await RefuseIfQueueIsFullAsync(ownRuns: 1, cancellation);
            await transaction.CommitAsync(cancellation);
        }
        catch (DbUpdateException)
        {
            // A retry on another node may have won the race for the key.
            if (await EarlierWithSameKeyAsync(run) is { } earlier)
            {
                return earlier;
            }

            throw;
        }

        housekeeping.NoteStored(body);
        await scheduler.TryScheduleAsync(run.Id);
        return run;
    }

    private async Task RefuseIfQueueIsFullAsync(int ownRuns, CancellationToken cancellation)
    {
        if (await db.Runs.Unfinished().CountAsync(cancellation) - ownRuns >= settings.Value.MaxUnfinished)
        {
            throw ProblemException.Unavailable("The queue of runs is full (Runs:MaxUnfinished). Nothing was stored; try again shortly.");
        }
    }

    private async Task<Run?> EarlierWithSameKeyAsync(Run run)
    {
        var earlier = run.IdempotencyKey is null ? [] : await owned.FindByKeyAsync(run.IdempotencyKey);
        return earlier.Count == 0
            ? null
            : earlier.Find(same => same.RequestSha256 == run.RequestSha256)
                ?? throw new ProblemException(
                    StatusCodes.Status422UnprocessableEntity,
                    $"This Idempotency-Key was used for another request, run {earlier[0].Id}. Use a new key for a new request."
                );
    }
}
