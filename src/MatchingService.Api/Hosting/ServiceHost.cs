using MatchingService.Api.Capacity;
using MatchingService.Api.Matchings;
using MatchingService.Api.OpenApi;
using MatchingService.Api.Runs;
using MatchingService.Api.Security;
using MatchingService.Api.Telemetry;

namespace MatchingService.Api.Hosting;

/// <summary>Start-up, as a list of named steps.</summary>
internal static class ServiceHost
{
    // Installed as a tool, the service starts in any folder, and its files are beside the program.
    public static WebApplicationBuilder CreateBuilder(string[] args) =>
        WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });

    public static WebApplication Build(string[] args)
    {
        var builder = CreateBuilder(args);
        builder.AddTelemetry();
        builder.AddWeb();
        var limits = builder.AddMatching();
        var runs = builder.AddRuns();
        SolveGate.ReserveThreads(limits.MaxConcurrentSolves + runs.Workers);
        builder.AddHealth();
        builder.AddApiDocs();
        var auth = builder.AddSecurity();
        limits.MaxOwnerMemoryShare = auth.AdmitsSeveralOwners ? limits.MaxOwnerMemoryShare : 1;

        var app = builder.Build();
        app.UseRequestLog();
        app.UseProblemDocuments();
        app.UseBrowserGuards(auth);
        app.UseFileServer();
        app.UseApiDocs();
        app.UseAccessControl();
        app.Use(OwnersMemory.ChargeToCaller);
        app.MapControllers();
        app.MapHealth();
        app.MapMetrics(auth.AnonymousMetrics);
        app.AnnounceAddress();
        return app;
    }
}
