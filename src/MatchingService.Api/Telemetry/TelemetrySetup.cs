using System.Globalization;
using MatchingService.Api.Hosting;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace MatchingService.Api.Telemetry;

/// <summary>Logs, metrics and traces. None of them ever holds a body or a query string, where ids and preferences are.</summary>
internal static class TelemetrySetup
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSerilog((services, log) => ConfigureLog(log.ReadFrom.Services(services), builder), preserveStaticLogger: true);
        builder.Services.AddSingleton<ServiceMetrics>();
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("matching-service", serviceVersion: Release.Version).AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(ServiceMetrics.Name, "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.RateLimiting", "System.Runtime")
                    // Each instrument would take room for 2,000 series at the start. The runtime's and ours have a few each.
                    .AddView(instrument => instrument.Meter.Name is "System.Runtime" or ServiceMetrics.Name ? new() { CardinalityLimit = 100 } : null)
                    .AddPrometheusExporter()
            );
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry
                .WithTracing(tracing =>
                    tracing
                        .AddSource(ServiceMetrics.Name)
                        .AddAspNetCoreInstrumentation(requests => requests.EnrichWithHttpRequest = (span, _) => span.SetTag("url.query", null))
                )
                .UseOtlpExporter();
        }
    }

    public static void UseRequestLog(this WebApplication app)
    {
        // Created now, so that the gauges are there for the first scrape.
        app.Services.GetRequiredService<ServiceMetrics>();
        app.UseSerilogRequestLogging(requests =>
        {
            requests.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
            requests.GetLevel = (context, _, _) =>
                context.Response.StatusCode switch
                {
                    >= 500 => LogEventLevel.Warning,
                    < 400 when context.Request.Path.StartsWithSegments("/health") || context.Request.Path == "/metrics" => LogEventLevel.Debug,
                    _ => LogEventLevel.Information,
                };
        });
    }

    public static void MapMetrics(this WebApplication app, bool isAnonymous)
    {
        var metrics = app.MapPrometheusScrapingEndpoint().DisableRateLimiting();
        if (isAnonymous)
        {
            metrics.AllowAnonymous();
        }
    }

    private static void ConfigureLog(LoggerConfiguration log, WebApplicationBuilder builder)
    {
        log.MinimumLevel.Information()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
            // It logs each failure that it then throws, an expected one too. Whoever catches it logs what matters.
            .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal)
            .Filter.ByExcluding(entry =>
                entry.Exception is StartupException or IOException { InnerException: Microsoft.AspNetCore.Connections.AddressInUseException }
            )
            .ReadFrom.Configuration(builder.Configuration);
        if (builder.Environment.IsDevelopment() || !Console.IsOutputRedirected)
        {
            // ":j" escapes values, so that a line break in a path cannot forge a line.
            log.WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:j} {TraceId}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture
            );
        }
        else
        {
            log.WriteTo.Console(new RenderedCompactJsonFormatter());
        }
    }
}
