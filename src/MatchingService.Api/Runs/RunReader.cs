using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Runs;

/// <summary>Reads a succeeded run back. Nothing is solved again, so an appeal hears about the allocation that was really made.</summary>
internal sealed class RunReader(RunsDb db, SolveGate gate, MatchingPipeline pipeline, MemoryLease lease)
{
    // Upper estimates: a row's objects, and the strings that a byte of JSON becomes.
    private const int BytesPerParty = 200;
    private const int BytesPerJsonByte = 2;

    /// <summary>The result without its explanations, which can be far larger than the rest; and what it holds.</summary>
    public Task<(MatchingResult Value, long Bytes)> ReadResultAsync(Run run) => ReadResultAsync(run, StoredResultReader.ReadWhole);

    /// <summary>The request with its result, and what that holds.</summary>
    public async Task<(Round Value, long Bytes)> ReadRoundAsync(Run run)
    {
        var (result, _) = await ReadResultAsync(run, StoredResultReader.ReadWhatIsKnown);
        var request = await LoadAsync(run, BodyKind.Request);
        lease.Grow(request.Length);
        var round = await gate.RunAsync(
            timed => LaterRelease.Guard(() => pipeline.Read(new RequestJson(request.Unpack()), Purpose.Run, timed).Reopen(result, timed)),
            CancellationToken.None
        );
        return (round, new Handouts(round).Bytes);
    }

    private async Task<(MatchingResult Value, long Bytes)> ReadResultAsync(Run run, Func<Stream, MatchingResult> read)
    {
        var stored = await LoadAsync(run, BodyKind.Result);

        // All its text stands in the request too, and at most twice in what is kept.
        var requestLength = await db
            .Bodies.Where(body => body.RunId == run.Id && body.Kind == BodyKind.Request)
            .Select(body => body.Length)
            .SingleOrDefaultAsync();
        var bytes = (BytesPerJsonByte * Math.Min(stored.Length, 2 * requestLength)) + (BytesPerParty * ((long)run.Participants + run.Teams));
        lease.Grow(bytes);
        await using var json = stored.Open();
        var result = await gate.RunAsync(_ => LaterRelease.Guard(() => read(json)), CancellationToken.None);

        // A run's row does not say how many places people have.
        var forFurtherPlaces = 2L * BytesPerParty * (result.Assignments.Count - run.Participants + (result.Shortfalls?.Count ?? 0));
        lease.Grow(forFurtherPlaces);
        return (result, bytes + forFurtherPlaces);
    }

    private async Task<RunBody> LoadAsync(Run run, BodyKind kind)
    {
        lease.IsForSolvedRun = true;
        return await db.LoadBodyAsync(run.Id, kind, lease, CancellationToken.None) ?? throw OwnedRuns.NotFound();
    }
}
