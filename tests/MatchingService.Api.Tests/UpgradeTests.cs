using System.Text;
using MatchingService.Api.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests;

/// <summary>Nodes of several releases on one database.</summary>
public class UpgradeTests
{
    private static readonly string Quotas = Repository.Sample("quotas");

    [Theory]
    [InlineData("\"teams\"", "\"ofALaterRelease\": 1, \"teams\"")]
    [InlineData("\"lotterySeed\"", "\"mechanism\": \"of-a-later-release\", \"lotterySeed\"")]
    public async Task A_run_that_needs_a_later_release_is_left_for_it(string known, string later)
    {
        var shared = Directory.CreateTempSubdirectory("matching-service-");
        string run;
        await using (var taking = TestService.With($"Storage:Directory={shared}", "Runs:Workers=0"))
        {
            run = await taking.Client.Submit(Quotas);
            await RewriteAsync(taking, run, BodyKind.Request, known, later);
        }

        await using (var older = TestService.With($"Storage:Directory={shared}"))
        {
            await Calls.Until(async () => (await older.Client.Get(run)).Ok()["error"] is not null);
            await older.Client.WaitFor(await older.Client.Submit(Quotas), "succeeded");

            var left = (await older.Client.Get(run)).Ok();
            Assert.Equal(("queued", 0), ((string)left["status"], (int)left["attempts"]));
            Assert.Contains("needs a later release", (string)left["error"]);
            Assert.Contains("needs a later release", (await older.Client.Get($"{run}/result")).Expect(HttpStatusCode.Conflict).Detail);
            await RewriteAsync(older, run, BodyKind.Request, later, known);
        }

        await using (var able = TestService.With($"Storage:Directory={shared}"))
        {
            Assert.Null((await able.Client.WaitFor(run, "succeeded"))["error"]);
        }

        shared.Delete(recursive: true);
    }

    [Fact]
    public async Task What_a_later_release_solved_is_served_as_stored_and_never_misread()
    {
        await using var service = new TestService();
        var run = await service.Client.Submit(Quotas);
        await service.Client.WaitFor(run, "succeeded");
        await RewriteAsync(service, run, BodyKind.Request, "\"teams\"", "\"ofALaterRelease\": 1, \"teams\"");
        await RewriteAsync(service, run, BodyKind.Result, "\"rank\"", "\"ofALaterRelease\": 1, \"rank\"");

        Answer[] answers =
        [
            await service.Client.Get($"{run}/explanation?participant=ana"),
            await service.Client.Get($"{run}/changes?from={run[5..]}"),
            await service.Client.Get($"{run}/waiting-lists"),
            await service.Client.Get($"{run}/export"),
            await service.Client.Get($"{run}/export?content=letters"),
            await service.Client.Post($"{run}/revisions", "{}"),
        ];

        Assert.All(answers, answer => Assert.Contains("needs a later release", answer.Expect(HttpStatusCode.Conflict).Detail));
        (await service.Client.Get($"{run}/instance")).Ok();
        (await service.Client.Get($"{run}/result")).Ok();
    }

    [PostgresFact]
    public async Task Nodes_that_start_together_take_turns_to_make_the_tables()
    {
        for (var round = 0; round < 4; round++)
        {
            var database = Postgres.NewDatabaseSetting();
            TestService[] nodes = [.. Enumerable.Range(0, 4).Select(_ => TestService.With(database))];
            await Task.WhenAll(nodes.Select(node => Task.Factory.StartNew(() => node.Client, TaskCreationOptions.LongRunning)));
            foreach (var node in nodes)
            {
                Assert.DoesNotContain("cannot store runs", node.Log);
                await node.DisposeAsync();
            }
        }
    }

    [Fact]
    public async Task A_database_of_the_second_schema_opens_whole()
    {
        await using var service = new TestService();
        File.Copy("Fixtures/schema-2/runs.db", Path.Combine(service.Folder.FullName, "runs.db"));

        await AssertSecondSchemaIsWhole(service.Client);
    }

    [PostgresFact]
    public async Task So_does_one_in_PostgreSQL()
    {
        await using var service = TestService.With(await Postgres.RestoreAsync("Fixtures/schema-2-postgres/runs.sql"));

        await AssertSecondSchemaIsWhole(service.Client);
    }

    private static async Task AssertSecondSchemaIsWhole(HttpClient client)
    {
        var runs = (await client.Get("runs")).Ok()["items"].AsArray().ToDictionary(run => (string)run["label"], run => $"runs/{run["id"]}");
        var (revised, stored) = ((await client.Get(runs["revised"])).Ok(), File.ReadAllBytes("Fixtures/schema-2/result.json"));

        Assert.Equal(
            (runs["first"], "Second round", "1.1.0"),
            ($"runs/{revised["parent"]}", (string)revised["note"], (string)revised["engineVersion"])
        );
        Assert.Equal(1, (int)(await client.Get($"{runs["revised"]}/changes")).Ok()["counts"]["added"]);
        Assert.Equal(stored, (await client.Get($"{runs["rules"]}/result")).Bytes);
        (await client.Get($"{runs["rules"]}/export?format=xlsx")).Expect(HttpStatusCode.OK);
        (await client.Get($"{runs["rules"]}/export?content=letters")).Expect(HttpStatusCode.OK);
        Assert.Equal(
            (string)JsonNode.Parse(stored)["certificate"]["allocationSha256"],
            (string)(await client.WaitFor(runs["queued"], "succeeded"))["allocationSha256"]
        );
        await client.WaitFor(await client.Revise(runs["rules"], """{"keepPlaces": true}"""), "succeeded");
    }

    private static async Task RewriteAsync(TestService service, string run, BodyKind kind, string from, string to)
    {
        using var scope = service.Services.CreateScope();
        var id = Guid.Parse(run[5..]);
        var stored = scope.ServiceProvider.GetRequiredService<RunsDb>().Bodies.Where(body => body.RunId == id && body.Kind == kind);
        var text = Encoding.UTF8.GetString((await stored.SingleAsync()).Unpack());
        Assert.Contains(from, text);
        var changed = RunBody.Pack(id, kind, stream => stream.Write(Encoding.UTF8.GetBytes(text.Replace(from, to))));
        await stored.ExecuteUpdateAsync(set => set.SetProperty(body => body.Gzip, changed.Gzip).SetProperty(body => body.Length, changed.Length));
    }
}
