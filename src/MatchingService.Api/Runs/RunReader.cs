using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;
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

    /// <summary>The instance with its allocation, and what it holds.</summary>
    public async Task<(Explainer Value, long Bytes)> ReadAllocationAsync(Run run)
    {
        // One after the other: the result and the instance together could take more than solving did.
        var held = lease.Held;
        var (places, _) = await ReadResultAsync(run, stored => new StoredPlaces(StoredResultReader.ReadWhatIsKnown(stored)));
        lease.Shrink(lease.Held - held);
        var request = await LoadAsync(run, BodyKind.Request);
        lease.Grow(request.Length);
        var explainer = await gate.RunAsync(timed => Read(request, places, timed), CancellationToken.None);
        return (explainer, BytesOf(explainer.Allocation.Instance));
    }

    /// <summary>An upper estimate, its waiting lists included.</summary>
    private static long BytesOf(Instance instance)
    {
        static long OfParties(Roster roster) =>
            Enumerable.Range(0, roster.Count).Sum(party => BytesPerParty + (4L * roster.Id(party).Length) + (2L * roster.Name(party)?.Length ?? 0));
        var mostTags = instance.Rules?.Reserves.Max(reserves => reserves.Length) ?? 0;
        return (instance.EntryCount * (instance.Rules is null ? 16 : 28 + (4 * mostTags)))
            + OfParties(instance.Participants)
            + OfParties(instance.Teams);
    }

    private Explainer Read(RunBody request, StoredPlaces places, CancellationToken timed)
    {
        var stored = LaterRelease.Guard(() => pipeline.Read(new RequestJson(request.Unpack()), Purpose.Run, timed));
        var allocation = places.In(stored.Instance);
        return Explainer.For(allocation, RuleReview.Of(allocation, timed), stored.Mechanism.SettlesTiesByOrder);
    }

    private async Task<(T Value, long Bytes)> ReadResultAsync<T>(Run run, Func<RunBody, T> read)
    {
        var stored = await LoadAsync(run, BodyKind.Result);

        // All its text stands in the request too, and at most twice in what is kept.
        var requestLength = await db
            .Bodies.Where(body => body.RunId == run.Id && body.Kind == BodyKind.Request)
            .Select(body => body.Length)
            .SingleOrDefaultAsync();
        var bytes = (BytesPerJsonByte * Math.Min(stored.Length, 2 * requestLength)) + (BytesPerParty * ((long)run.Participants + run.Teams));
        lease.Grow(bytes);
        return (await gate.RunAsync(_ => LaterRelease.Guard(() => read(stored)), CancellationToken.None), bytes);
    }

    private async Task<RunBody> LoadAsync(Run run, BodyKind kind)
    {
        lease.IsForSolvedRun = true;
        return await db.LoadBodyAsync(run.Id, kind, lease, CancellationToken.None) ?? throw OwnedRuns.NotFound();
    }
}
