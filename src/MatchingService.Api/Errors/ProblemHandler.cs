using MatchingService.Api.Capacity;
using MatchingService.Api.Storage;
using MatchingService.Core;
using Microsoft.AspNetCore.Diagnostics;

namespace MatchingService.Api.Errors;

/// <summary>Turns every exception and every bare status into a <see cref="Problem"/>. Nothing of an unexpected exception reaches the client.</summary>
internal sealed partial class ProblemHandler(StorageHealth storage, ILogger<ProblemHandler> logger) : IExceptionHandler
{
    public static Task ExplainBareStatus(StatusCodeContext status)
    {
        var response = status.HttpContext.Response;
        return Problem
            .Of(
                response.StatusCode,
                response.StatusCode switch
                {
                    StatusCodes.Status401Unauthorized =>
                        "The credential is missing, wrong or expired. Send an API key as X-Api-Key, or a token as Authorization: Bearer.",
                    StatusCodes.Status404NotFound => "There is no such route. The routes are listed at /swagger.",
                    StatusCodes.Status405MethodNotAllowed => $"This route takes {response.Headers.Allow}.",
                    _ => "The request was refused. The routes are described at /swagger.",
                }
            )
            .WriteTo(response);
    }

    /// <summary>A client that hangs up is no failure of the service's, and nobody is left to answer.</summary>
    public static async Task IgnoreClientsWhoLeft(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && context.RequestAborted.IsCancellationRequested)
        {
            if (!context.Response.HasStarted)
            {
                context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
            }
        }
        catch (ProblemException) when (context.Response.HasStarted)
        {
            // No error can follow a part of the answer. A broken connection keeps that part from passing for the whole.
            context.Abort();
        }
    }

    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        await Describe(exception).WriteTo(httpContext.Response);
        return true;
    }

    public Problem Describe(Exception exception)
    {
        switch (exception)
        {
            case var _ when Problem.OfRefusal(exception) is { } refusal:
                return refusal;
            case BadHttpRequestException broken:
                return Problem.Of(broken.StatusCode, "The request's body did not arrive whole, or arrived too slowly. Send it again.");
            case BrokenGuaranteeException:
                LogBrokenGuarantee(exception);
                return Problem.Of(
                    StatusCodes.Status500InternalServerError,
                    "The allocation failed a property that its mechanism guarantees, so it is withheld. This is a bug in the service: please report it."
                );
            case var _ when MemoryBudget.RanOut(exception):
                LogOutOfMemory(exception);
                return Problem.Of(
                    StatusCodes.Status503ServiceUnavailable,
                    "The server ran out of memory. Try again shortly; if this recurs, it needs more."
                );
            case var _ when DatabaseFault.In(exception) is { } fault:
                storage.Note(fault);
                LogDatabaseFailure(fault.Cause);
                return Problem.Of(
                    StatusCodes.Status503ServiceUnavailable,
                    $"{fault.Explanation} An Idempotency-Key makes it safe to submit a run again."
                );
            default:
                LogUnexpected(exception);
                return Problem.Of(
                    StatusCodes.Status500InternalServerError,
                    "The service failed unexpectedly. Its log has the cause under this trace id."
                );
        }
    }

    [LoggerMessage(LogLevel.Critical, "An allocation failed its certificate and was withheld")]
    private partial void LogBrokenGuarantee(Exception exception);

    [LoggerMessage(LogLevel.Warning, "The database failed: {Cause}")]
    private partial void LogDatabaseFailure(string cause);

    [LoggerMessage(LogLevel.Error, "The heap ran out of memory. Lower Limits:MaxMemoryBytes, or give the process more")]
    private partial void LogOutOfMemory(Exception exception);

    [LoggerMessage(LogLevel.Error, "Unexpected failure")]
    private partial void LogUnexpected(Exception exception);
}
