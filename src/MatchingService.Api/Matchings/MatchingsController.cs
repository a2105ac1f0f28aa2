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
internal sealed class MatchingsController(RequestBody body, SolveGate gate, MatchingPipeline pipeline, ServiceMetrics metrics) : ControllerBase
{
    /// <summary>Place the participants, and certify the result</summary>
    /// <remarks>Equal requests get equal bytes. A client that disconnects stops its computation.</remarks>
    [HttpPost("matchings", Name = "solve")]
    [JsonBody(typeof(MatchRequest), "quotas", "balanced", "rules")]
    public Task<MatchingResult> Solve() => ComputeAsync("matching", (json, cancellation) => pipeline.Solve(json, Purpose.Matching, cancellation));

    /// <summary>Judge an allocation made anywhere</summary>
    /// <remarks>One that is over quota, unacceptable or unfair is a 200 whose certificate says what fails. Only an unreadable one is a 400.</remarks>
    [HttpPost("verifications", Name = "verify")]
    [JsonBody(typeof(VerificationRequest), "verification")]
    public Task<MatchingResult> Verify() => ComputeAsync("verification", pipeline.Verify);

    /// <summary>Run several mechanisms, side by side</summary>
    /// <remarks>All use the same two orders. The options "mechanism" and "explain" have no effect here.</remarks>
    [HttpPost("comparisons", Name = "compare")]
    [JsonBody(typeof(MatchRequest), "comparison", "balanced")]
    public Task<Comparison> Compare() => ComputeAsync("comparison", pipeline.Compare);

    /// <summary>Check a request without solving it</summary>
    /// <remarks>It is held to the rules and limits of a run.</remarks>
    [HttpPost("validations", Name = "validate")]
    [JsonBody(typeof(MatchRequest), "quotas", "balanced")]
    public Task<Validation> Validate() =>
        ComputeAsync("validation", (json, cancellation) => Validation.Of(pipeline.Read(json, Purpose.Run, cancellation).Instance));

    private async Task<T> ComputeAsync<T>(string kind, Func<RequestJson, CancellationToken, T> compute)
    {
        var outcome = "failed";
        try
        {
            var json = new RequestJson(await body.ReadJsonAsync(Request));
            var answer = await gate.RunAsync(cancellation => compute(json, cancellation), HttpContext.RequestAborted);
            Response.Headers["Server-Timing"] = pipeline.ServerTiming;
            outcome = "succeeded";
            return answer;
        }
        catch (Exception error)
            when (error is InvalidInputException or Errors.ProblemException or OperationCanceledException or BadHttpRequestException)
        {
            outcome = error is OperationCanceledException or BadHttpRequestException ? "cancelled" : "refused";
            throw;
        }
        finally
        {
            metrics.RecordComputation(kind, outcome);
        }
    }
}
