using MatchingService.Api.Errors;
using MatchingService.Api.Runs.Execution;
using MatchingService.Api.Storage;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace MatchingService.Api.Hosting;

/// <summary>Live: the process answers. Ready: its database can store a run.</summary>
internal static class Health
{
    public const string ReadyPath = "/health/ready";

    public static void AddHealth(this WebApplicationBuilder builder) =>
        builder.Services.AddHealthChecks().AddCheck<DatabaseCheck>("database", timeout: TimeSpan.FromSeconds(2));

    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous().DisableRateLimiting();
        app.MapHealthChecks(ReadyPath, new HealthCheckOptions { ResponseWriter = WriteReadiness }).AllowAnonymous().DisableRateLimiting();
    }

    private static Task WriteReadiness(HttpContext context, HealthReport report)
    {
        context.Response.ContentType = "text/plain";
        return report.Status == HealthStatus.Healthy
            ? context.Response.WriteAsync(nameof(HealthStatus.Healthy))
            : Problem.Of(StatusCodes.Status503ServiceUnavailable, Explain(report.Entries.Values.Single())).WriteTo(context.Response);
    }

    private static string Explain(HealthReportEntry check) =>
        (check.Exception is null ? check.Description : DatabaseFault.In(check.Exception)?.Explanation) ?? "The database cannot be reached.";

    private sealed class DatabaseCheck(RunsDb db, RunScheduler scheduler, Housekeeping housekeeping, StorageHealth health) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            var fault = health.RecentRefusal;
            if (fault is null)
            {
                scheduler.EnsureReady();
                fault = await housekeeping.ProbeAsync(db, cancellationToken);
            }

            return fault is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(fault.Explanation);
        }
    }
}
