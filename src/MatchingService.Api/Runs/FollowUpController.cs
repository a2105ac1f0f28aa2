using System.ComponentModel.DataAnnotations;
using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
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
        var round = await results.OpenAsync(id, Aborted);
        return await gate.RunAsync(_ => round.Explain(participant), Aborted);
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
        var (older, newer) = (await results.OpenAsync(other.Id, Aborted), await results.OpenAsync(id, Aborted));
        lease.Grow(BytesPerChange * ((long)run.Participants + other.Participants));
        var found = await gate.RunAsync(_ => newer.ChangesSince(older), Aborted);
        return new RunChanges
        {
            From = other.Id,
            Counts = found.Counts,
            Changes = found.Changes,
            Data = found.Data,
        };
    }

    /// <summary>See whose reply is awaited</summary>
    /// <response code="200">Those whose place is new in this run.</response>
    /// <response code="409">The run has not succeeded, or needs a later release.</response>
    [HttpGet("offers", Name = "getRunOffers")]
    [ProducesResponseType<RunOffers>(StatusCodes.Status200OK)]
    [Counted("offers")]
    public async Task Offers(Guid id)
    {
        var round = await results.OpenAsync(id, Aborted);
        using var turn = await gate.EnterAsync(Aborted);
        await sender.SendJsonAsync(turn, Response, new RunOffers { Participants = round.Offers() });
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
        var round = await results.OpenAsync(id, Aborted);
        using var turn = await gate.EnterAsync(Aborted);
        await sender.SendJsonAsync(turn, Response, new RunWaitingLists { Teams = team is null ? round.WaitingLists() : [round.WaitingListOf(team)] });
    }
}

/// <summary>What differs between two runs.</summary>
internal sealed record RunChanges
{
    /// <summary>The run that this one is compared with.</summary>
    public required Guid From { get; init; }

    /// <summary>How many people each effect has.</summary>
    public required ChangeCounts Counts { get; init; }

    /// <summary>Everyone whose place differs, or who is in only one of the two.</summary>
    public required IReadOnlyList<PlaceChange> Changes { get; init; }

    /// <summary>What differs in the requests.</summary>
    public required IReadOnlyList<DataChange> Data { get; init; }
}

/// <summary>Who waits for each team.</summary>
internal sealed record RunWaitingLists
{
    /// <summary>One for each team that was asked for.</summary>
    public required IEnumerable<TeamWaitingList> Teams { get; init; }
}

/// <summary>Who has a place in a run that she did not hold before it.</summary>
internal sealed record RunOffers
{
    /// <summary>Their ids, in submitted order.</summary>
    public required IEnumerable<string> Participants { get; init; }
}
