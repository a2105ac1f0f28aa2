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
    RunIntake.Turnstile turnstile,
    IOptions<RunSettings> settings
)
{
    public async Task<Run> SubmitAsync(ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation)
    {
        var (run, body) = await gate.RunAsync(timed => Prepare(json, idempotencyKey, label, timed), cancellation);
        await turnstile.WaitAsync(cancellation);
        try
        {
            return await EarlierWithSameKeyAsync(run) ?? await StoreAsync(run, body, cancellation);
        }
        finally
        {
            turnstile.Release();
        }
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
        return (run, RunBody.Pack(run.Id, BodyKind.Request, stream => stream.Write(json)));
    }

    private async Task<Run> StoreAsync(Run run, RunBody body, CancellationToken cancellation)
    {
        scheduler.EnsureReady();
        if (await db.Runs.Unfinished().CountAsync(cancellation) >= settings.Value.MaxUnfinished)
        {
            throw ProblemException.Unavailable("The queue of runs is full (Runs:MaxUnfinished). Nothing was stored; try again shortly.");
        }

        db.AddRange(run, body);
        try
        {
            await db.SaveChangesAsync(cancellation);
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

        await scheduler.TryScheduleAsync(run.Id);
        return run;
    }

    private async Task<Run?> EarlierWithSameKeyAsync(Run run)
    {
        var earlier = run.IdempotencyKey is null ? null : await owned.FindByKeyAsync(run.IdempotencyKey);
        return earlier is null || earlier.RequestSha256 == run.RequestSha256
            ? earlier
            : throw new ProblemException(
                StatusCodes.Status422UnprocessableEntity,
                $"This Idempotency-Key was used for another request, run {earlier.Id}. Use a new key for a new request."
            );
    }

    /// <summary>Lets few submissions write at a time. SQLite has one writer, and its driver would block a thread for each that waits.</summary>
    public sealed class Turnstile(IOptions<StorageSettings> storage) : SemaphoreSlim(storage.Value.UsesPostgres ? 4 : 1);
}
