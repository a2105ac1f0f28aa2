using System.Security.Cryptography;
using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Runs;

/// <summary>Makes a whole request of a revision and its parent, and submits that as any other. The new run needs its parent no more.</summary>
internal sealed class Reviser(
    OwnedRuns runs,
    StoredResults results,
    RunIntake intake,
    MatchingPipeline pipeline,
    MemoryLease lease,
    IOptions<Limits> limits
)
{
    private const int BytesPerRevisionByte = 40;

    public Task<Run> SubmitAsync(Guid parent, ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(parent.ToByteArray());
        hash.AppendData(json);
        return intake.SubmitAsync(
            new Submission(Convert.ToHexStringLower(hash.GetHashAndReset()), idempotencyKey, label),
            () => LoadAsync(parent, json, cancellation),
            cancellation
        );
    }

    private async Task<Func<CancellationToken, CheckedRun>> LoadAsync(Guid id, ArraySegment<byte> json, CancellationToken cancellation)
    {
        var held = lease.Held;
        lease.Grow(BytesPerRevisionByte * (long)json.Count);
        var parent = await results.OpenAsync(id, cancellation);
        var stored = await runs.GetBodyAsync(id, BodyKind.Request);
        lease.Grow(stored.Length + RunQueries.BytesToLoad(stored.Gzip.Length));
        return timed =>
        {
            var revision = new Revision(json);
            var merged = RunBody.Pack(Guid.NewGuid(), BodyKind.Request, output => revision.Merge(parent, stored.Unpack(), output));

            // The parent makes room for the new run, which is held to today's limits.
            (parent, stored) = (null!, null!);
            results.Dispose();
            lease.Shrink(lease.Held - held);
            lease.Grow(
                merged.Length <= limits.Value.MaxBodyBytes
                    ? merged.Length
                    : throw BodyReceiver.TooLarge(limits.Value.MaxBodyBytes, nameof(Limits.MaxBodyBytes))
            );
            var request = revision.Check(() => pipeline.Validate(merged.Unpack(), Purpose.Run, timed));
            return new CheckedRun(request, merged)
            {
                Parent = id,
                Note = revision.Note,
                Warnings = revision.WarningsAbout(request),
            };
        };
    }
}
