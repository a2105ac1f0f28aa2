using System.Security.Cryptography;
using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Api.Runs.Execution;
using MatchingService.Api.Storage;
using MatchingService.Core;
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
    public Task<Run> SubmitAsync(ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation) =>
        SubmitAsync(
            new Submission(Convert.ToHexStringLower(SHA256.HashData(json)), idempotencyKey, label),
            () =>
                Task.FromResult<Func<CancellationToken, CheckedRun>>(timed => new CheckedRun(
                    pipeline.Validate(json, Purpose.Run, timed),
                    RunBody.Pack(Guid.NewGuid(), BodyKind.Request, stream => stream.Write(json))
                )),
            cancellation
        );

    /// <param name="submission">What tells a retry, which is answered before any work is done.</param>
    /// <param name="load">Fetches what is needed, and gives the computation that makes a valid request of it.</param>
    /// <param name="cancellation">The client has left.</param>
    public async Task<Run> SubmitAsync(Submission submission, Func<Task<Func<CancellationToken, CheckedRun>>> load, CancellationToken cancellation)
    {
        if (await EarlierWithSameKeyAsync(submission) is { } earlier)
        {
            return earlier;
        }

        var check = await load();
        var (run, body) = await gate.RunAsync(timed => Prepare(submission, check(timed)), cancellation);
        return await housekeeping.InTurnAsync(
            async () => await EarlierWithSameKeyAsync(submission) ?? await StoreAsync(submission, run, body, cancellation),
            cancellation
        );
    }

    private (Run Run, RunBody Body) Prepare(Submission submission, CheckedRun valid)
    {
        var (request, body) = valid;
        var run = new Run
        {
            Id = body.RunId,
            Owner = owned.Owner,
            CreatedBy = owned.Caller,
            Label = submission.Label,
            IdempotencyKey = submission.IdempotencyKey,
            RequestSha256 = submission.Sha256,
            ParentId = valid.Parent,
            Note = valid.Note,
            Warnings = valid.Warnings is null ? null : JsonSerializer.Serialize(valid.Warnings, ApiJson.Options),
            Mechanism = request.Mechanism!.Name,
            Participants = request.Participants.Count,
            Teams = request.Teams.Count,

            // Whole milliseconds, which every database gives back as they were.
            CreatedAt = DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()).UtcDateTime,
        };

        // The worker will hold all that was reserved here and the stored copy too. What could not be solved must not be accepted.
        lease.Grow(RunQueries.BytesToLoad(body.Gzip.Length));
        return (run, body);
    }

    private async Task<Run> StoreAsync(Submission submission, Run run, RunBody body, CancellationToken cancellation)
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
            if (await EarlierWithSameKeyAsync(submission) is { } earlier)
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

    private async Task<Run?> EarlierWithSameKeyAsync(Submission submission)
    {
        var earlier = submission.IdempotencyKey is null ? [] : await owned.FindByKeyAsync(submission.IdempotencyKey);
        return earlier.Count == 0
            ? null
            : earlier.Find(same => same.RequestSha256 == submission.Sha256)
                ?? throw new ProblemException(
                    StatusCodes.Status422UnprocessableEntity,
                    $"This Idempotency-Key was used for another request, run {earlier[0].Id}. Use a new key for a new request."
                );
    }
}

/// <summary>What the client sent, by its hash, and under which key and label.</summary>
internal sealed record Submission(string Sha256, string? IdempotencyKey, string? Label);

/// <summary>A whole request that has passed validation and, for a revision, where it came from.</summary>
internal sealed record CheckedRun(RequestDraft Request, RunBody Body)
{
    public Guid? Parent { get; init; }

    public string? Note { get; init; }

    public DataWarning[]? Warnings { get; init; }
}
