using System.Text.Json;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Tables.Export;

namespace MatchingService.Api.CommandLine;

/// <summary>One run of a command that works from a request and its result. That result is never solved again, so it is the one that was announced.</summary>
internal sealed class RoundJob(FileJob job)
{
    public async Task<int> ReviseAsync()
    {
        var output = job.Output(OutputFile.JsonOnly)!;
        var (parent, json, result) = Open();
        var revision = new Revision(job.Input.ReadRevision(), RepliesTo(parent));
        using var merged = new MemoryStream();
        revision.Merge(parent, json, merged);
        var nextJson = merged.ToArray();
        var next = revision.Check(() => job.Pipeline.Validate(nextJson, Purpose.Run, CancellationToken.None));
        job.Terminal.Tell(Summaries.Of(revision.WarningsAbout(next)));

        var match = new StagedMatch(next);
        if (result.Mechanism is null)
        {
            job.Terminal.Tell(
                $"Warning: The result was verified, not solved, so it brings no mechanism along. The next round uses {match.Mechanism.Name}. To choose, give options.mechanism in the revision."
            );
        }

        var changes = match.Reopen(job.Pipeline.Solve(match, CancellationToken.None), CancellationToken.None).ChangesSince(parent);
        await job.WriteAsync(output, nextJson);
        return job.Print(changes, Summaries.Of(changes), output);
    }

    public async Task<int> HandOutAsync(Func<RoundTables, MatchingResult, ExportTable> choose)
    {
        var output = job.Output(OutputFile.ForTables)!;
        var (round, _, result) = Open();
        var table = choose(new RoundTables(round), result);
        await job.WriteAsync(output, table);
        return job.Terminal.Print($"Written to {output.Path}");
    }

    /// <summary>What the switches add to the revision.</summary>
    private byte[] RepliesTo(Round parent)
    {
        var sheet = job.Input.ReadReplies(parent);
        if (sheet is not null)
        {
            job.Terminal.Tell([Summaries.Of(sheet.Replies, [.. parent.Offers()]), .. Summaries.Of(sheet.Warnings)]);
        }

        var offerEmptySeats = job.Given(switches => switches.OfferEmptySeats) ? true : (bool?)null;
        return JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                replies = sheet?.Replies,
                unanswered = job.Given(switches => switches.Unanswered),
                offerEmptySeats,
            }
        );
    }

    private (Round Round, ArraySegment<byte> Json, MatchingResult Result) Open()
    {
        var (json, result) = (job.Input.ReadRequest(), job.Input.ReadStoredResult());

        // The result brings along what solve was given as options.
        job.Pipeline.Amend = request =>
            (request.Options, request.Allocation) = (
                request.Options with
                {
                    LotterySeed = result.LotterySeed,
                    Mechanism = result.Mechanism ?? request.Options.Mechanism,
                },
                null
            );
        var round = job.Pipeline.Read(new RequestJson(json), Purpose.Run, CancellationToken.None).Reopen(result, CancellationToken.None);
        job.Pipeline.Amend = null;
        return (round, json, result);
    }
}
