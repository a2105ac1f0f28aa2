using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace MatchingService.Api.Tests.Support;

/// <summary>Stands in for an identity provider or a telemetry collector.</summary>
internal static class LoopbackServer
{
    public static async Task<WebApplication> StartAsync(Action<WebApplication> routes)
    {
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        var server = builder.Build();
        routes(server);
        await server.StartAsync();
        return server;
    }
}
