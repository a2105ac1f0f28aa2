using System.Collections.Concurrent;
using MatchingService.Api.Matchings;
using MatchingService.Core;
using MatchingService.Core.Mechanisms;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Serilog.Core;
using Serilog.Events;

namespace MatchingService.Api.Tests.Support;

/// <summary>The whole service in this process, with a real database of its own.</summary>
public sealed class TestService : WebApplicationFactory<Program>, ILogEventSink
{
    private readonly ConcurrentQueue<string> log = new();
    private HttpClient? client;

    public DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("matching-service-");

    /// <summary>"Key=Value" each.</summary>
    public string[] Settings { get; init; } = [];

    public HttpClient Client => client ??= CreateClient();

    public string Log => string.Join('\n', log);

    /// <summary>Stands in for every mechanism's solver.</summary>
    internal Func<Instance, SolveWatch, int[]>? Solver { get; init; }

    public static TestService With(params string[] settings) => new() { Settings = settings };

    public void Emit(LogEvent logEvent) =>
        log.Enqueue($"{logEvent.Level} {logEvent.MessageTemplate} {string.Join(' ', logEvent.Properties)} {logEvent.TraceId} {logEvent.Exception}");

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        if (Directory.Exists(Folder.FullName))
        {
            Folder.Delete(recursive: true);
        }
    }

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        foreach (var setting in (string[])[$"Storage:Directory={Folder}", "WarmUp=false", .. Settings])
        {
            builder.UseSetting(setting.Split('=', 2)[0], setting.Split('=', 2)[1]);
        }

        builder.ConfigureTestServices(services =>
        {
            services.AddSingleton<ILogEventSink>(new Forwarder(this));
            if (Solver is not null)
            {
                services.AddScoped(provider =>
                {
                    var pipeline = ActivatorUtilities.CreateInstance<MatchingPipeline>(provider);
                    pipeline.ChooseSolver = mechanism => mechanism.WithSolver(Solver);
                    return pipeline;
                });
            }
        });
    }

    // The logger disposes of its sinks, and must not take this factory with it.
    private sealed class Forwarder(ILogEventSink target) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) => target.Emit(logEvent);
    }
}
