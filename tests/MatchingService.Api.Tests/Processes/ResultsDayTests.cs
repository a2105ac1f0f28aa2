using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Processes;

/// <summary>Each against a real process whose heap is limited to 512 MB.</summary>
[Collection(nameof(Alone))]
public class ResultsDayTests
{
    [LongFact]
    public async Task All_who_ask_at_once_share_one_reading_and_whatever_was_solved_can_be_compared()
    {
        using var service = await ServiceProcess.StartAsync("DOTNET_GCHeapHardLimit=0x20000000", "WarmUp=false");
        using var client = service.CreateClient();
        var runs = new List<string>();
        foreach (var seed in (int[])[1, 2])
        {
            var school = new SyntheticMarket(128_000, 1_120, 12, 1, 4, 1.05).ToJson(seed);
            runs.Add($"runs/{(await client.Post("runs", school)).Expect(HttpStatusCode.Accepted).Json["id"]}");
            await client.WaitFor(runs[^1], "succeeded");
        }

        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(k => client.Get($"{runs[k % 2]}/explanation?participant=p{k}")));

        Assert.All(answers, answer => answer.Ok());

        // Each run was read to be solved, and once more for all who asked.
        Assert.Equal("4", Regex.Match((await client.Get("/metrics")).Text, """duration_seconds_count{.*stage="read"} (\d+)""").Groups[1].Value);
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => client.Get($"{runs[0]}/export"))), file => file.Expect(HttpStatusCode.OK));
        Assert.NotEmpty((await client.Get($"{runs[1]}/changes?from={runs[0][5..]}")).Ok()["changes"].AsArray());
        Assert.DoesNotContain("out of memory", service.Output);
    }

    [LongFact]
    public async Task A_run_that_was_saved_with_indentation_can_be_revised()
    {
        using var service = await ServiceProcess.StartAsync("DOTNET_GCHeapHardLimit=0x20000000", "WarmUp=false");
        using var client = service.CreateClient();
        var school = JsonNode.Parse(new SyntheticMarket(80_000, 700, 12, 1, 4, 1.05).ToJson());
        var parent = await client.Submit(school.ToJsonString(new() { WriteIndented = true, IndentSize = 4 }));
        await client.WaitFor(parent, "succeeded");

        var run = await client.Revise(parent, """{"keepPlaces": true, "withdraw": ["p7"]}""");

        await client.WaitFor(run, "succeeded");
        Assert.Equal(1, (int)(await client.Get($"{run}/changes")).Ok()["counts"]["removed"]);
        Assert.DoesNotContain("out of memory", service.Output);
    }
}
