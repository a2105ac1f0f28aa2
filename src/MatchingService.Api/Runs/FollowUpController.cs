using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Core;
using MatchingService.Core.Changes;
using MatchingService.Core.Instances;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Runs;

/// <summary>What is asked in the weeks after a result.</summary>
[ApiController]
[Tags("Runs")]
[Route("api/v1/runs/{id:guid}")]
internal sealed class FollowUpController(OwnedRuns runs, StoredResults results, SolveGate gate, MemoryLease lease) : ControllerBase
{
    private const int BytesPerChange = 150;

    /// <summary>See what differs from another run</summary>
    /// <param name="id">The newer run.</param>
    /// <param name="from">Any succeeded run of yours; by default the parent.</param>
    /// <response code="200">Who moved, and what changed in the data.</response>
    /// <response code="409">One of the two has not succeeded.</response>
    [HttpGet("changes", Name = "getRunChanges")]
    public async Task<RunChanges> Changes(Guid id, [FromQuery] Guid? from)
    {
        var (run, aborted) = (await runs.GetAsync(id), HttpContext.RequestAborted);
        var other = await runs.GetAsync(
            from ?? run.ParentId ?? throw BadInput.At("from", "This run has no parent. Name the run to compare it with: add ?from=ID.")
        );
        var (older, newer) = ((await results.OpenAsync(other.Id, aborted)).Allocation, (await results.OpenAsync(id, aborted)).Allocation);
        lease.Grow(BytesPerChange * ((long)run.Participants + other.Participants));
        return await gate.RunAsync(
            _ =>
            {
                PlaceChange[] changes = [.. PlaceChanges.Between(older, newer)];
                int Count(Effect effect) => changes.Count(change => change.Effect == effect);
                return new RunChanges
                {
                    From = other.Id,
                    Counts = new()
                    {
                        Better = Count(Effect.Better),
                        Worse = Count(Effect.Worse),
                        Equal = Count(Effect.Equal),
                        Added = Count(Effect.Added),
                        Removed = Count(Effect.Removed),
                        Unchanged = run.Participants - changes.Length + Count(Effect.Removed),
                    },
                    Changes = changes,
                    Data =
                    [
                        .. new DataChanges(older.Instance, newer.Instance).Find(),
                        .. DataChanges.OfOption("mechanism", other.Mechanism, run.Mechanism),
                    ],
                };
            },
            aborted
        );
    }

    /// <summary>Get the waiting lists</summary>
    /// <param name="id">The run's id.</param>
    /// <param name="team">Only this team's.</param>
    /// <response code="200">The teams are in submitted order.</response>
    /// <response code="409">The run has not succeeded.</response>
    [HttpGet("waiting-lists", Name = "getRunWaitingLists")]
    public async Task<RunWaitingLists> WaitingLists(Guid id, [FromQuery] string? team)
    {
        var explainer = await results.OpenAsync(id, HttpContext.RequestAborted);
        var instance = explainer.Allocation.Instance;
        var faults = new FaultList();
        IdRules.CheckAskedAbout("A waiting list", "team", team ?? instance.Teams.Id(0), instance.Teams, instance.Participants, faults);
        InvalidInputException.ThrowIfAny(faults);
        return new RunWaitingLists
        {
            Teams = (team is null ? instance.Teams.InSubmittedOrder : [instance.Teams.IndexOf(team)]).Select(index =>
                TeamWaitingList.Of(explainer, index)
            ),
        };
    }
}
