using MatchingService.Api.Matchings;
using MatchingService.Api.OpenApi;
using MatchingService.Api.Telemetry;

namespace MatchingService.Api.Hosting;

/// <summary>Start-up, as a list of named steps.</summary>
internal static class ServiceHost
{
    public static WebApplication Build(string[] args, Action<IServiceCollection>? replaceServices = null)
    {
        // Installed as a tool, the service starts in any folder, and its files are beside the program.
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
        builder.AddTelemetry();
        builder.AddWeb();
        builder.AddMatching();
        builder.AddApiDocs();
        builder.Services.AddHealthChecks();
        replaceServices?.Invoke(builder.Services);

        var app = builder.Build();
        app.UseRequestLog();
        app.UseProblemDocuments();
        app.UseApiDocs();
        app.MapControllers();
        app.MapHealthChecks("/health/live");
        app.MapHealthChecks("/health/ready");
        app.MapPrometheusScrapingEndpoint();
        app.AnnounceAddress();
        return app;
    }
}
