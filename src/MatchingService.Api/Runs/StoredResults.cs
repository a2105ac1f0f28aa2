using System.Text.Json;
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
    // Objects and UTF-16 strings take this many times their JSON.
    private const int BytesPerJsonByte = 4;

    public async Task<T> UseAsync<T>(Guid id, Func<MatchingResult, CancellationToken, T> use, CancellationToken cancellation)
    {
        var stored = await runs.GetBodyAsync(id, BodyKind.Result);
        lease.Grow(BytesPerJsonByte * stored.Length);
        return await gate.RunAsync(
            timed =>
            {
                using var json = stored.Open();
                return use(JsonSerializer.Deserialize<MatchingResult>(json, JsonSerializerOptions.Web)!, timed);
            },
            cancellation
        );
    }

    public async Task<Explanation> ExplainAsync(Guid id, string participant, CancellationToken cancellation)
    {
        var request = await runs.GetBodyAsync(id, BodyKind.Request);
        lease.Grow(request.Length);
        return await UseAsync(
            id,
            (result, timed) => Explain(pipeline.Read(request.Unpack(), Purpose.Run, timed).Instance, result, participant),
            cancellation
        );
    }

    private static Explanation Explain(Instance instance, MatchingResult result, string participant)
    {
        if (!instance.Participants.Declares(participant))
        {
            throw BadInput.At(
                "participant",
                $"An explanation is asked for {new FaultList().DescribeUnknown(participant, instance.Participants, instance.Teams)}"
            );
        }

        var allocation = Allocation.FromIds(instance, result.Assignments.Select(row => KeyValuePair.Create(row.Participant, row.Team)));
        return new Explainer(allocation, isMadeElsewhere: false).Explain(instance.Participants.IndexOf(participant));
    }
}
