using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs;

/// <summary>Works from a run's stored result. Nothing is solved again, so an appeal hears about the allocation that was really made.</summary>
internal sealed class StoredResults(OwnedRuns runs, SolveGate gate, MatchingPipeline pipeline, MemoryLease lease)
{
    // Upper estimates: a row's objects, and the strings that a byte of JSON becomes.
    private const int BytesPerParty = 200;
    private const int BytesPerJsonByte = 2;

    /// <summary>The result without its explanations, which can be far larger than the rest.</summary>
    public async Task<MatchingResult> LoadAsync(Guid id, CancellationToken cancellation)
    {
        var run = await runs.GetAsync(id);
        var stored = await runs.GetBodyAsync(id, BodyKind.Result);

        // All its text stands in the request too, and at most twice in what is kept.
        var json = Math.Min(stored.Length, 2 * await runs.GetBodyLengthAsync(id, BodyKind.Request));
        lease.Grow((BytesPerJsonByte * json) + (BytesPerParty * ((long)run.Participants + run.Teams)));
        return await gate.RunAsync(_ => StoredResultReader.Read(stored), cancellation);
    }

    public async Task<Explanation> ExplainAsync(Guid id, string participant, CancellationToken cancellation)
    {
        // One after the other: the result and the instance together could take more than solving did.
        var places = await LoadPlacesAsync(id, cancellation);
        lease.Shrink(lease.Held);
        var request = await runs.GetBodyAsync(id, BodyKind.Request);
        lease.Grow(request.Length);
        return await gate.RunAsync(timed => Explain(pipeline.Read(request.Unpack(), Purpose.Run, timed).Instance, places, participant), cancellation);
    }

    private static Explanation Explain(Instance instance, StoredPlaces places, string participant)
    {
        if (!instance.Participants.Declares(participant))
        {
            throw BadInput.At(
                "participant",
                $"An explanation is asked for {new FaultList().DescribeUnknown(participant, instance.Participants, instance.Teams)}"
            );
        }

        return Explainer.For(places.In(instance), isMadeElsewhere: false).Explain(instance.Participants.IndexOf(participant));
    }

    // A method of its own, so that nothing keeps the result alive.
    private async Task<StoredPlaces> LoadPlacesAsync(Guid id, CancellationToken cancellation) => new(await LoadAsync(id, cancellation));
}
