using System.Security.Cryptography;
using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>Makes a whole request of a revision and its parent, and submits that as any other. The new run needs its parent no more.</summary>
internal sealed class Reviser(
    OwnedRuns runs,
    RunReader reader,
    RunIntake intake,
    MatchingPipeline pipeline,
    MemoryLease lease,
    IOptions<Limits> limits
)
{
    // A parsed document takes 12 bytes for a token, which may be only two long.
    private const int BytesPerParsedByte = 7;
    private const int BytesPerRevisionByte = 40;

    public Task<Run> SubmitAsync(Guid parent, ArraySegment<byte> json, string? idempotencyKey, string? label, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(parent.ToByteArray());
        hash.AppendData(json);
        return intake.SubmitAsync(
            new Submission(Convert.ToHexStringLower(hash.GetHashAndReset()), idempotencyKey, label),
            () => LoadAsync(parent, json),
            cancellation
        );
    }

    /// <summary>A latecomer is easily added to the participants and forgotten on the teams' lists.</summary>
    private static DataWarning[] WarnOfUnlisted(IEnumerable<string> newcomers, InstanceDraft draft)
    {
        var unlisted = newcomers
            .Where(id => draft.Participants.Find(id)!.Value.Rules?.HeldAt is null)
            .ToDictionary(id => draft.Participants.Find(id)!.Value.Symbol);
        foreach (var entry in draft.Teams.Entries.Blocks.SelectMany(block => block))
        {
            unlisted.Remove(entry.Symbol);
        }

        var warning = DataWarnings.Report(
            "newcomer-unlisted",
            draft.Teams.Parties.Exists(team => team.IsOpen(draft.Setting)) ? [] : unlisted.Values,
            "New participants whom no team lists, and who so cannot be placed",
            "Add them to the teams' lists, as with \"alsoAccepts\", or pin them."
        );
        return warning is null ? [] : [warning];
    }

    private async Task<Func<CancellationToken, CheckedRun>> LoadAsync(Guid id, ArraySegment<byte> json)
    {
        var held = lease.Held;
        var run = await runs.GetSucceededAsync(id);
        var parent = new Parent { Result = (await reader.ReadResultAsync(run)).Value, Request = await runs.GetBodyAsync(id, BodyKind.Request) };

        // The new run is held to today's limits, whatever its parent was.
        lease.IsForSolvedRun = false;
        lease.Grow((BytesPerRevisionByte * (long)json.Count) + ((2 + BytesPerParsedByte) * parent.Request.Length));
        return timed =>
        {
            var revision = Revision.Read(json);
            var (merged, paths, newcomers) = Merge(revision, parent);
            lease.Shrink(lease.Held - held);
            lease.Grow(merged.Array!.Length);
            try
            {
                var request = pipeline.Validate(merged, Purpose.Run, timed);
                return new CheckedRun(merged, request)
                {
                    Parent = id,
                    Note = revision.Note,
                    Warnings = WarnOfUnlisted(newcomers, request.Instance),
                };
            }
            catch (InvalidInputException invalid)
            {
                throw paths.Translate(invalid);
            }
        };
    }

    private (ArraySegment<byte> Json, FaultPaths Paths, string[] Newcomers) Merge(Revision revision, Parent parent)
    {
        using var document = JsonDocument.Parse(parent.Request!.Unpack());
        using var merged = new MemoryStream();
        using var writer = new Utf8JsonWriter(merged, new JsonWriterOptions { Encoder = ApiJson.Options.Encoder });
        var merger = new RequestMerger(revision, parent.Result!, writer);
        (parent.Result, parent.Request) = (null, null);
        merger.Merge(document.RootElement);
        writer.Flush();
        return merged.Length <= limits.Value.MaxBodyBytes
            ? (new ArraySegment<byte>(merged.GetBuffer(), 0, (int)merged.Length), merger.Paths, [.. merger.Newcomers])
            : throw BodyReceiver.TooLarge(limits.Value.MaxBodyBytes, nameof(Limits.MaxBodyBytes));
    }

    /// <summary>Emptied once it is merged, so that it can be collected before the new request is read.</summary>
    private sealed class Parent
    {
        public MatchingResult? Result { get; set; }

        public RunBody? Request { get; set; }
    }
}
