using System.ComponentModel.DataAnnotations;
using MatchingService.Api.OpenApi;
using MatchingService.Api.Requests;
using MatchingService.Api.Storage;
using MatchingService.Core;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Runs;

/// <summary>Matches that are stored, solved in the background, and kept for appeals. Each belongs to whoever submitted it.</summary>
[ApiController]
[Route("api/v1/runs")]
internal sealed class RunsController(OwnedRuns runs, RequestBody body, RunIntake intake, Reviser reviser) : ControllerBase
{
    private const string PlainText = @"[^\x00-\x1F\x7F]{1,200}";
    private const string PlainTextRule = "Give 1 to 200 characters, with no control characters.";

    /// <summary>Submit a run</summary>
    /// <remarks>The request is validated first, and a 202 means that it is on disk.</remarks>
    /// <param name="idempotencyKey">Makes a retry safe: the same key and body give the same run, for as long as that run is kept.</param>
    /// <param name="label">A name to know the run by.</param>
    [HttpPost(Name = "submitRun")]
    [JsonBody(RequestSchemas.Request, "quotas", "balanced")]
    [ProducesResponseType<RunInfo>(StatusCodes.Status202Accepted)]
    public async Task<IActionResult> Submit(
        [FromHeader(Name = IdempotencyKey.Header)] string? idempotencyKey,
        [FromQuery, RegularExpression(PlainText, ErrorMessage = PlainTextRule)] string? label
    )
    {
        var key = IdempotencyKey.Of(Request, idempotencyKey);
        return Accept(await intake.SubmitAsync(await body.ReadJsonAsync(Request), key, label, HttpContext.RequestAborted));
    }

    /// <summary>Make a new run from a succeeded one</summary>
    /// <remarks>The changes are merged into its request, and the outcome is stored and solved as any run is. The parent stays as it was.</remarks>
    /// <param name="id">The parent's id.</param>
    /// <param name="idempotencyKey">Makes a retry safe, as for a run.</param>
    /// <param name="label">A name to know the new run by.</param>
    /// <response code="202">It is on disk.</response>
    /// <response code="409">The parent has not succeeded, or needs a later release.</response>
    [HttpPost("{id:guid}/revisions", Name = "reviseRun")]
    [JsonBody(RequestSchemas.Revision, "revision")]
    [ProducesResponseType<RunInfo>(StatusCodes.Status202Accepted)]
    public async Task<IActionResult> Revise(
        Guid id,
        [FromHeader(Name = IdempotencyKey.Header)] string? idempotencyKey,
        [FromQuery, RegularExpression(PlainText, ErrorMessage = PlainTextRule)] string? label
    )
    {
        var key = IdempotencyKey.Of(Request, idempotencyKey);
        return Accept(await reviser.SubmitAsync(id, await body.ReadJsonAsync(Request), key, label, HttpContext.RequestAborted));
    }

    /// <summary>List your runs, newest first</summary>
    [HttpGet(Name = "listRuns")]
    public Task<RunPage> List([FromQuery, Range(1, 1_000_000)] int page = 1, [FromQuery, Range(1, 1_000)] int pageSize = 50) =>
        runs.ListAsync(page, pageSize);

    /// <summary>See a run's status and progress</summary>
    [HttpGet("{id:guid}", Name = "getRun")]
    public async Task<RunInfo> Get(Guid id) => RunInfo.Of(await runs.GetAsync(id));

    /// <summary>Get the request as it was submitted</summary>
    [HttpGet("{id:guid}/instance", Name = "getRunInstance")]
    [ProducesResponseType<MatchRequest>(StatusCodes.Status200OK)]
    public Task<IActionResult> Instance(Guid id) => SendAsync(id, BodyKind.Request);

    /// <summary>Get the result</summary>
    /// <response code="200">The same bytes as /api/v1/matchings gave for this request when the run was solved.</response>
    /// <response code="409">The run has not succeeded.</response>
    [HttpGet("{id:guid}/result", Name = "getRunResult")]
    [ProducesResponseType<MatchingResult>(StatusCodes.Status200OK)]
    public Task<IActionResult> Result(Guid id) => SendAsync(id, BodyKind.Result);

    /// <summary>Stop a run</summary>
    /// <response code="200">It is cancelled, now or before.</response>
    /// <response code="409">It has already succeeded or failed.</response>
    [HttpPost("{id:guid}/cancellation", Name = "cancelRun")]
    public async Task<RunInfo> Cancel(Guid id) => RunInfo.Of(await runs.CancelAsync(id));

    /// <summary>Erase a run, with its request and result</summary>
    [HttpDelete("{id:guid}", Name = "deleteRun")]
    [ProducesResponseType(StatusCodes.Status204NoContent)]
    public async Task<IActionResult> Delete(Guid id)
    {
        await runs.DeleteAsync(id);
        return NoContent();
    }

    private AcceptedResult Accept(Run run) => Accepted($"{Request.PathBase}/api/v1/runs/{run.Id}", RunInfo.Of(run));

    private async Task<IActionResult> SendAsync(Guid id, BodyKind kind)
    {
        var stored = await runs.GetBodyAsync(id, kind);
        Response.ContentLength = stored.Length;
        return File(stored.Open(), "application/json; charset=utf-8");
    }
}
