using MatchingService.Api.Errors;
using Microsoft.AspNetCore.Mvc.Filters;

namespace MatchingService.Api.Telemetry;

/// <summary>Counts a route's computations by their outcome.</summary>
/// <param name="kind">The metric's tag.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CountedAttribute(string kind) : Attribute, IActionFilter
{
    public string Kind => kind;

    public void OnActionExecuting(ActionExecutingContext context) { }

    public void OnActionExecuted(ActionExecutedContext context)
    {
        var outcome = context.Exception switch
        {
            null => "succeeded",
            OperationCanceledException or BadHttpRequestException => "cancelled",
            var error when Problem.OfRefusal(error) is not null => "refused",
            IOException when context.HttpContext.RequestAborted.IsCancellationRequested => "cancelled",
            _ => "failed",
        };
        context.HttpContext.RequestServices.GetRequiredService<ServiceMetrics>().RecordComputation(kind, outcome);
    }
}
