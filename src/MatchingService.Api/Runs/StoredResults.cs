using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs;

/// <summary>Works from a run's stored result. Nothing is solved again, so an appeal hears about the allocation that was really made.</summary>
internal sealed class StoredResults(OwnedRuns runs, SolvedRuns solved, SolveGate gate, MatchingPipeline pipeline, MemoryLease lease) : IDisposable
{
    // Upper estimates: a row's objects, and the strings that a byte of JSON becomes.
    private const int BytesPerParty = 200;
    private const int BytesPerJsonByte = 2;

    private readonly List<SolvedRuns.Entry> borrowed = [];

    /// <summary>The result without its explanations, which can be far larger than the rest.</summary>
    public async Task<MatchingResult> LoadAsync(Run run, CancellationToken cancellation)
    {
        var stored = await runs.GetBodyAsync(run, BodyKind.Result);

        // All its text stands in the request too, and at most twice in what is kept.
        var json = Math.Min(stored.Length, 2 * await runs.GetBodyLengthAsync(run.Id, BodyKind.Request));
        lease.Grow((BytesPerJsonByte * json) + (BytesPerParty * ((long)run.Participants + run.Teams)));
        return await gate.RunAsync(_ => StoredResultReader.Read(stored), cancellation);
    }

    /// <summary>The instance with its allocation. It may be used until this request ends.</summary>
    public async Task<Explainer> OpenAsync(Guid id, CancellationToken cancellation)
    {
        var run = await runs.GetAsync(id);
        var entry = solved.Borrow(id);
        if (entry is null)
        {
            var held = lease.Held;
            var explainer = await ReadAsync(run, cancellation);
            var bytes = SolvedRuns.BytesOf(explainer.Allocation.Instance);
            lease.Shrink(lease.Held - held);
            if ((entry = solved.Keep(id, explainer, bytes)) is null)
            {
                lease.Grow(bytes);
                return explainer;
            }
        }

        borrowed.Add(entry);
        return entry.Explainer;
    }

    public async Task<Explanation> ExplainAsync(Guid id, string participant, CancellationToken cancellation)
    {
        var explainer = await OpenAsync(id, cancellation);
        var instance = explainer.Allocation.Instance;
        var faults = new FaultList();
        IdRules.CheckAskedAbout("An explanation", "participant", participant, instance.Participants, instance.Teams, faults);
        InvalidInputException.ThrowIfAny(faults);
        return explainer.Explain(instance.Participants.IndexOf(participant));
    }

    public void Dispose() => borrowed.ForEach(entry => entry.Dispose());

    private async Task<Explainer> ReadAsync(Run run, CancellationToken cancellation)
    {
        // One after the other: the result and the instance together could take more than solving did.
        var held = lease.Held;
        var places = await LoadPlacesAsync(run, cancellation);
        lease.Shrink(lease.Held - held);
        var request = await runs.GetBodyAsync(run, BodyKind.Request);
        lease.Grow(request.Length);
        return await gate.RunAsync(
            timed =>
            {
                var allocation = places.In(pipeline.Read(new RequestJson(request.Unpack()), Purpose.Run, timed).Instance);
                return Explainer.For(allocation, RuleReview.Of(allocation), Mechanism.Find(run.Mechanism)!.SettlesTiesByOrder);
            },
            cancellation
        );
    }

    // A method of its own, so that nothing keeps the result alive.
    private async Task<StoredPlaces> LoadPlacesAsync(Run run, CancellationToken cancellation) => new(await LoadAsync(run, cancellation));
}
