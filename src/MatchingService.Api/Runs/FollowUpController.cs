using System.ComponentModel.DataAnnotations;
using MatchingService.Api.Capacity;
using MatchingService.Api.Errors;
using MatchingService.Api.Matchings;
using MatchingService.Api.Storage;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using MatchingService.Core.Changes;
using MatchingService.Core.Instances;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Runs;

/// <summary>What is asked in the weeks after a result.</summary>
[ApiController]
[Tags("Runs")]
[Route("api/v1/runs/{id:guid}")]
internal sealed class FollowUpController(OwnedRuns runs, StoredResults results, SolveGate gate, AnswerSender sender, MemoryLease lease)
    : ControllerBase
{
    private const int BytesPerChange = 150;

    private CancellationToken Aborted => HttpContext.RequestAborted;

    /// <summary>Explain one participant's outcome</summary>
    /// <response code="200">It names no other participant.</response>
    /// <response code="409">The run has not succeeded, or needs a later release.</response>
    [HttpGet("explanation", Name = "explainRun")]
    [Counted("explanation")]
    public async Task<Explanation> Explain(
        Guid id,
        [FromQuery, Required(ErrorMessage = "Say whose outcome to explain: add ?participant=ID.")] string participant
    )
    {
        var explainer = await results.OpenAsync(id, Aborted);
        var instance = explainer.Allocation.Instance;
        var faults = new FaultList();
        IdRules.CheckAskedAbout("An explanation", "participant", participant, instance.Participants, instance.Teams, faults);
        InvalidInputException.ThrowIfAny(faults);
        return await gate.RunAsync(_ => explainer.Explain(instance.Participants.IndexOf(participant)), Aborted);
    }

    /// <summary>See what differs from another run</summary>
    /// <param name="id">The newer run.</param>
    /// <param name="from">Any succeeded run of yours; by default the parent.</param>
    /// <response code="200">Who moved, and what changed in the data.</response>
    /// <response code="409">One of the two has not succeeded, or needs a later release.</response>
    [HttpGet("changes", Name = "getRunChanges")]
    [Counted("changes")]
    public async Task<RunChanges> Changes(Guid id, [FromQuery] Guid? from)
    {
        var run = await runs.GetAsync(id);
        var other = await runs.GetAsync(
            from ?? run.ParentId ?? throw BadInput.At("from", "This run has no parent. Name the run to compare it with: add ?from=ID.")
        );
        var (older, newer) = ((await results.OpenAsync(other.Id, Aborted)).Allocation, (await results.OpenAsync(id, Aborted)).Allocation);
        lease.Grow(BytesPerChange * ((long)run.Participants + other.Participants));
        return await gate.RunAsync(_ => Compare(other, older, run, newer), Aborted);
    }

    /// <summary>Get the waiting lists</summary>
    /// <param name="id">The run's id.</param>
    /// <param name="team">Only this team's.</param>
    /// <response code="200">The teams are in submitted order.</response>
    /// <response code="409">The run has not succeeded, or needs a later release.</response>
    [HttpGet("waiting-lists", Name = "getRunWaitingLists")]
    [ProducesResponseType<RunWaitingLists>(StatusCodes.Status200OK)]
    [Counted("waiting-lists")]
    public async Task WaitingLists(Guid id, [FromQuery] string? team)
    {
        var explainer = await results.OpenAsync(id, Aborted);
        var instance = explainer.Allocation.Instance;
        var faults = new FaultList();
        IdRules.CheckAskedAbout("A waiting list", "team", team ?? instance.Teams.Id(0), instance.Teams, instance.Participants, faults);
        InvalidInputException.ThrowIfAny(faults);
        var teams = team is null ? instance.Teams.InSubmittedOrder : [instance.Teams.IndexOf(team)];
        using var turn = await gate.EnterAsync(Aborted);
        await sender.SendJsonAsync(turn, Response, new RunWaitingLists { Teams = teams.Select(index => TeamWaitingList.Of(explainer, index)) });
    }

    private static RunChanges Compare(Run other, Allocation older, Run run, Allocation newer)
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
            Data = [.. new DataChanges(older.Instance, newer.Instance).Find(), .. DataChanges.OfOption("mechanism", other.Mechanism, run.Mechanism)],
        };
    }
}
