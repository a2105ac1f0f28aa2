using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace MatchingService.Api.Tests.Processes;

[Collection(nameof(Alone))]
public class OperatorTests
{
    // Each of these is refused before anything is bound.
    [Theory]
    [InlineData("new-key", "ASPNETCORE_URLS=http://0.0.0.0:0")]
    [InlineData("new-key", "ASPNETCORE_URLS=", "ASPNETCORE_HTTP_PORTS=0")]
    [InlineData("new-key", "Kestrel:Endpoints:Web:Url=http://*:0")]
    [InlineData("SHA-256", "Auth:ApiKeys:ann=the-key-itself")]
    [InlineData("Audience", "Auth:Jwt:Authority=https://localhost")]
    [InlineData("ApiKeys", "Auth:ApiKey:ann=x")]
    [InlineData("Limits:MaxTeams", "Limits:MaxTeams=0")]
    [InlineData("Limits:MaxTeams", "Limits:MaxTeams=many")]
    [InlineData("Host=", "Storage:Postgres=postgres://matching:the-key-itself@localhost")]
    public async Task A_wrong_or_unsafe_setting_stops_the_start_and_says_what_to_do(string advice, params string[] settings)
    {
        using var service = new ServiceProcess(settings);

        Assert.Equal(1, await service.ExitCodeAsync());
        Assert.Contains(advice, service.Output);
        Assert.DoesNotMatch("   at |the-key-itself", service.Output);
    }

    // In one test process, an earlier import of a text file would hide a missing start-up step.
    [Fact]
    public async Task A_workbook_can_be_the_first_thing_that_a_new_process_reads()
    {
        using var service = await ServiceProcess.StartAsync("WarmUp=false");

        var imported = await service.CreateClient().Call(HttpMethod.Post, "imports", SpreadsheetTests.Form("workbook=@workbook.xlsx"));

        Assert.Equal(5, imported.Ok()["instance"]["participants"].AsArray().Count);
    }

    [Fact]
    public async Task Under_a_1_GB_heap_oversized_requests_are_refused_and_the_service_goes_on()
    {
        using var service = await ServiceProcess.StartAsync("DOTNET_GCHeapHardLimit=0x40000000", "WarmUp=false");
        using var client = service.CreateClient();
        var spaces = Encoding.ASCII.GetBytes(new string(' ', 1 << 20));
        async Task<string> Refusal(Task<Answer> call) => (await call).Expect(HttpStatusCode.RequestEntityTooLarge).Detail;

        Assert.Contains("MaxBodyBytes", await Refusal(client.Post("matchings", [], "Content-Length: 600000000", "Expect: 100-continue")));
        var bomb = Calls.Gzip(spaces, times: 600);
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Refusal(client.Post("runs", bomb)))), detail =>
            Assert.Contains("MaxBodyBytes", detail)
        );
        Assert.Contains("MaxListEntries", await Refusal(client.Post("matchings", Calls.Indifferent(50_000, 50_000))));
        Assert.Contains("MaxMemoryBytes", await Refusal(client.Post("runs", Calls.Indifferent(1_000, 24_000))));

        var crowd = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => client.Post("comparisons", Calls.Indifferent(200, 10_000))));
        Assert.Contains(crowd, answer => answer.Status == HttpStatusCode.OK);
        Assert.All(crowd.Where(answer => answer.Status != HttpStatusCode.OK), answer => answer.Expect(HttpStatusCode.ServiceUnavailable));
        (await client.Post("matchings", Repository.Sample("school"))).Ok();

        // Only the real process has the runtime setting that notices this.
        Assert.Contains(
            "cut short",
            (await client.Post("matchings", Calls.Gzip(Encoding.UTF8.GetBytes(Repository.Sample("school")))[..^6])).Faults()["$"]
        );
    }

    // In a process of its own: services that share one also share their meters, and report each other's gauges.
    [Fact]
    public async Task The_queues_depth_is_a_metric()
    {
        using var service = await ServiceProcess.StartAsync("Runs:Workers=0", "WarmUp=false");
        using var client = service.CreateClient();

        await client.Submit(Repository.Sample("quotas"));

        await Calls.Until(async () => Regex.IsMatch((await client.Get("/metrics")).Text, @"matching_runs_queued\S* 1\b"));
    }

    [Fact]
    public async Task Logs_metrics_and_traces_tell_of_a_request_but_not_of_its_people()
    {
        var exported = new ConcurrentQueue<string>();
        await using var collector = await LoopbackServer.StartAsync(server =>
            server.MapPost("/v1/{signal}", async (HttpRequest request, string signal) =>
                exported.Enqueue(signal + await new StreamReader(request.Body, Encoding.Latin1).ReadToEndAsync())
            )
        );
        using var service = await ServiceProcess.StartAsync(
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}",
            "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
            "OTEL_BSP_SCHEDULE_DELAY=100",
            "OTEL_METRIC_EXPORT_INTERVAL=500"
        );
        using var client = service.CreateClient();
        var request = Repository.Sample("quotas").Replace("ana", "private-person");

        var run = await client.Submit(request);
        await client.WaitFor(run, "succeeded");
        (await client.Get($"{run}/explanation?participant=private-person")).Ok();
        var refusal = (await client.Post("matchings", request.Replace("\"id\": \"private-person\"", "\"id\": 1"))).Expect(HttpStatusCode.BadRequest);

        var traceId = (string)refusal.Json["traceId"];
        await Calls.Until(() =>
            Task.FromResult(
                service.Output.Contains($"\"@tr\":\"{traceId}\"")
                    && exported.Any(batch => batch.StartsWith("traces", StringComparison.Ordinal) && batch.Contains("api/v1/matchings"))
                    && exported.Any(batch => batch.StartsWith("metrics", StringComparison.Ordinal) && batch.Contains("matching.stage.duration"))
            )
        );
        var metrics = (await client.Get("/metrics")).Text;
        Assert.Matches(@"matching_stage_duration_seconds_count\{.*stage=""solve""\} 1\b", metrics);
        Assert.Matches(@"matching_computations_total\{.*kind=""run"",outcome=""succeeded""\} 1\b", metrics);
        Assert.Matches(@"matching_computations_total\{.*kind=""matching"",outcome=""refused""\} 1\b", metrics);
        Assert.DoesNotContain("private-person", service.Output + metrics + string.Concat(exported));
    }

    [Fact]
    public async Task A_client_that_hangs_up_is_no_failure()
    {
        const int Uploads = 8;
        using var service = await ServiceProcess.StartAsync("WarmUp=false");
        using var client = service.CreateClient();
        for (var k = 0; k < Uploads; k++)
        {
            using var upload = await OpenUpload.StartAsync(service.Address, "matchings", 9_000_000, sent: 5_000_000);
            await Calls.Until(async () => Regex.IsMatch((await client.Get("/metrics")).Text, @"matching_memory_reserved_bytes\S* [1-9]"));
            (k % 2 == 0 ? (Action)upload.Reset : upload.Dispose)();
            await Calls.Until(async () => Regex.IsMatch((await client.Get("/metrics")).Text, @"matching_memory_reserved_bytes\S* 0"));
        }

        var metrics = (await client.Get("/metrics")).Text;
        Assert.Matches($@"outcome=""cancelled""\}} {Uploads}\b", metrics);
        Assert.DoesNotMatch("responded 500|\"Error\"", service.Output);
    }

    [Fact]
    public async Task An_empty_idempotency_key_is_refused()
    {
        using var service = await ServiceProcess.StartAsync("WarmUp=false");
        var body = Repository.Sample("quotas");
        using var upload = await OpenUpload.StartAsync(service.Address, "runs", body.Length, sent: 0, "Idempotency-Key:");

        await upload.SendAsync(body);

        Assert.Contains("400", await upload.StatusLineAsync());
    }
}
