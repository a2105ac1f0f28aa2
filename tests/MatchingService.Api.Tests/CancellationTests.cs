using System.Text.Json;
using MatchingService.Api.Capacity;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matchings;
using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Results;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests;

public class CancellationTests(TestService service) : IClassFixture<TestService>
{
    private const int People = 400;

    private static readonly CancellationToken Cancelled = new(canceled: true);

    private static readonly Dictionary<string, Action<JsonNode>> Rules = new()
    {
        ["none"] = _ => { },
        ["no quotas"] = request => Array.ForEach([.. request["teams"].AsArray()], team => team.AsObject().Remove("quota")),
        ["pinned"] = request => request["participants"][0]["pinned"] = "t0",
        ["current"] = request => request["participants"][0]["current"] = "t0",
        ["late"] = request => request["participants"][0]["late"] = true,
        ["reserves"] = request => request["teams"][0]["reserves"] = JsonNode.Parse("""[{"tag": "a", "seats": 5}]"""),
        ["region"] = request => request["caps"] = JsonNode.Parse("""[{"id": "c", "teams": ["t0", "t1"], "quota": 50, "sharing": "by-turns"}]"""),
        ["supervisor"] = request =>
        {
            request["teams"][0]["preferences"] = null;
            request["caps"] = JsonNode.Parse("""[{"id": "c", "teams": ["t0"], "quota": 5}]""");
        },
        ["minimum"] = request => request["teams"][0]["minimum"] = 10,
        ["linked"] = request =>
        {
            request["participants"][0]["preferences"] = request["participants"][1]["preferences"] = null;
            request["linked"] = JsonNode.Parse("""[{"participants": ["p0", "p1"], "choices": [["t0", "t0"]]}]""");
        },
        ["linked beside reserves"] = request => (Rules["linked"] + Rules["reserves"])(request),
        ["ranking supervisor"] = request =>
        {
            Rules["supervisor"](request);
            request["caps"][0]["preferences"] = new JsonArray("p1", "p2");
        },
        ["optional in a cap"] = request =>
        {
            Rules["supervisor"](request);
            (request["teams"][0]["minimum"], request["teams"][0]["optional"]) = (10, true);
        },
    };

    public static TheoryData<string> RuleNames => [.. Rules.Keys];

    [Theory]
    [MemberData(nameof(RuleNames))]
    public async Task Every_mechanism_can_be_stopped_in_each_stage(string rule)
    {
        foreach (var widestTie in (int[])[1, 3])
        {
            var request = JsonNode.Parse(new SyntheticMarket(People, 8, 8, widestTie, 4, 1.5).ToJson());
            Rules[rule](request);
            using var scope = service.Services.CreateScope();
            var pipeline = scope.ServiceProvider.GetRequiredService<MatchingPipeline>();
            Instance Read(CancellationToken token) => pipeline.Read(new(JsonSerializer.SerializeToUtf8Bytes(request)), Purpose.Run, token).Instance;

            Assert.Throws<OperationCanceledException>(() => Read(Cancelled));
            var instance = Read(default);
            Assert.Contains(Mechanism.All, mechanism => mechanism.Takes(instance));
            foreach (var mechanism in Mechanism.All.Where(mechanism => mechanism.Takes(instance)))
            {
                var watch = new SolveWatch(default);
                var allocation = (Allocation)mechanism.Allocate(instance, watch);
                var result = ResultBuilder.Build(allocation, mechanism, ["p0", "p1"], default);

                Assert.True(watch.Looks >= allocation.Ranks.Count(), $"{mechanism} asked only {watch.Looks} times whether to stop.");
                Assert.Throws<OperationCanceledException>(() => mechanism.Allocate(instance, new SolveWatch(Cancelled)));
                Assert.Throws<OperationCanceledException>(() => ResultBuilder.Build(allocation, mechanism, [], Cancelled));
                await using var outbox = new Outbox(scope.ServiceProvider.GetRequiredService<MemoryLease>(), _ => Task.CompletedTask);
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                    JsonSerializer.SerializeAsync(outbox, result, ApiJson.Options, Cancelled)
                );
            }
        }
    }
}
