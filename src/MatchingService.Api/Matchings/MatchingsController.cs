using MatchingService.Api.Capacity;
using MatchingService.Api.OpenApi;
using MatchingService.Api.Requests;
using MatchingService.Api.Telemetry;
using MatchingService.Core;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Matchings;

/// <summary>Answers at once, and stores nothing.</summary>
[ApiController]
[Route("api/v1")]
internal sealed class MatchingsController(RequestBody body, SolveGate gate, MatchingPipeline pipeline, AnswerSender sender) : ControllerBase
{
    /// <summary>Place the participants, and certify the result</summary>
    /// <remarks>Equal requests get equal bytes. A client that disconnects stops its computation.</remarks>
    [HttpPost("matchings", Name = "solve")]
    [JsonBody(RequestSchemas.Request, "quotas", "balanced", "rules")]
    [Counted("matching")]
    public Task<ActionResult<MatchingResult>> Solve() => ComputeAsync((json, cancellation) => pipeline.Solve(json, Purpose.Matching, cancellation));

    /// <summary>Judge an allocation made anywhere</summary>
    /// <remarks>One that is over quota, unacceptable or unfair is a 200 whose certificate says what fails. Only an unreadable one is a 400.</remarks>
    [HttpPost("verifications", Name = "verify")]
    [JsonBody(RequestSchemas.Verification, "verification")]
    [Counted("verification")]
    public Task<ActionResult<MatchingResult>> Verify() => ComputeAsync(pipeline.Verify);

    /// <summary>Run several mechanisms, side by side</summary>
    /// <remarks>All use the same two orders. The options "mechanism" and "explain" have no effect here.</remarks>
    [HttpPost("comparisons", Name = "compare")]
    [JsonBody(RequestSchemas.Request, "comparison", "balanced")]
    [Counted("comparison")]
    public Task<ActionResult<Comparison>> Compare() => ComputeAsync(pipeline.Compare);

    /// <summary>Check a request without solving it</summary>
    /// <remarks>It is held to the rules and limits of a run.</remarks>
    /// <param name="team">A team's id, to see the ends of the list that its criteria give.</param>
    [HttpPost("validations", Name = "validate")]
    [JsonBody(RequestSchemas.Request, "quotas", "balanced")]
    [Counted("validation")]
    public Task<ActionResult<Validation>> Validate([FromQuery] string? team) =>
        ComputeAsync(
            (json, cancellation) =>
            {
                var instance = pipeline.Read(json, Purpose.Run, cancellation).Instance;
                return team is null ? Validation.Of(instance) : Validation.WithRankingOf(instance, team);
            }
        );

    private async Task<ActionResult<T>> ComputeAsync<T>(Func<RequestJson, CancellationToken, T> compute)
    {
        var json = new RequestJson(await body.ReadJsonAsync(Request));
        using var turn = await gate.EnterAsync(HttpContext.RequestAborted);
        var answer = await turn.RunAsync(cancellation => compute(json, cancellation));
        Response.Headers["Server-Timing"] = pipeline.ServerTiming;

        // Explanations are worded only as they are written.
        if (answer is not MatchingResult { Explanations.Count: > 0 })
        {
            return answer;
        }

        await sender.SendJsonAsync(turn, Response, answer);
        return Empty;
    }
}
