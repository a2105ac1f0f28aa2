using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Api.Tests.Processes;

/// <summary>The same walk through the run routes, against a real process on each database.</summary>
[Collection(nameof(Alone))]
public class RunRouteTests
{
    private static readonly string Quotas = Repository.Sample("quotas");

    [Fact]
    public Task On_SQLite() => WalkAsync();

    [PostgresFact]
    public Task On_PostgreSQL() => WalkAsync(Postgres.NewDatabaseSetting());

    internal static string KeySetting(string owner) =>
        $"Auth:ApiKeys:{owner}={Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"key of {owner}")))}";

    private static async Task WalkAsync(params string[] database)
    {
        using var service = await ServiceProcess.StartAsync([.. database, "WarmUp=false", KeySetting("ann"), KeySetting("bob"), KeySetting("many")]);
        HttpClient As(string owner)
        {
            var client = service.CreateClient();
            client.DefaultRequestHeaders.Add("X-Api-Key", $"key of {owner}");
            return client;
        }

        var run = await ARunIsStoredAndServed(As("ann"));
        await AnotherOwnerSeesNothing(As("bob"), run);
        await AHundredSubmissionsAreNeitherLostNorDoubled(As("many"));
        (await As("ann").Delete(run)).Expect(HttpStatusCode.NoContent);
        await AssertUnknown(As("ann"), run);

        Assert.All(service.Output.Split('\n'), line => Assert.DoesNotMatch("Error|Fatal", (string)JsonNode.Parse(line)["@l"] ?? ""));
        Assert.DoesNotMatch(@"north|\bben\b|key of", service.Output);
    }

    private static async Task<string> ARunIsStoredAndServed(HttpClient client)
    {
        (await client.Post("runs", "{}")).Faults();
        var accepted = (await client.Post("runs?label=Intake%202027", Calls.Gzip(Encoding.UTF8.GetBytes(Quotas)), "Idempotency-Key: shared")).Expect(
            HttpStatusCode.Accepted
        );
        var run = accepted.Headers.Location.ToString();
        Assert.Equal(($"/api/v1/runs/{accepted.Json["id"]}", "queued"), (run, (string)accepted.Json["status"]));

        var info = await client.WaitFor(run, "succeeded");
        var direct = await client.Post("matchings", Quotas);
        Assert.Equal(direct.Bytes, (await client.Get($"{run}/result")).Bytes);
        Assert.Equal(Quotas, (await client.Get($"{run}/instance")).Text);
        Assert.Equal((string)direct.Json["certificate"]["allocationSha256"], (string)info["allocationSha256"]);
        Assert.Equal(("Intake 2027", 3, (string)accepted.Json["createdAt"]), ((string)info["label"], (int)info["placed"], (string)info["createdAt"]));
        Assert.True(JsonNode.DeepEquals(direct.Json["explanations"][0], (await client.Get($"{run}/explanation?participant=ben")).Ok()));
        Assert.Contains("Did you mean 'ben'?", (await client.Get($"{run}/explanation?participant=Ben")).Faults()["participant"]);
        Assert.Contains("\"ben\",\"south\"", (await client.Get($"{run}/export?format=csv")).Expect(HttpStatusCode.OK).Text);
        (await client.Post($"{run}/cancellation")).Expect(HttpStatusCode.Conflict);
        (await client.Post("runs", Repository.Sample("balanced"), "Idempotency-Key: shared")).Expect(HttpStatusCode.UnprocessableEntity);
        Assert.Equal(1, (int)(await client.Get("runs")).Ok()["total"]);
        return run;
    }

    private static async Task AnotherOwnerSeesNothing(HttpClient client, string run)
    {
        await AssertUnknown(client, run);
        Assert.Empty((await client.Get("runs")).Ok()["items"].AsArray());
        var own = await client.Submit(Quotas, "Idempotency-Key: shared");
        Assert.DoesNotContain(own, run);
        await client.WaitFor(own, "succeeded");
        (await client.Get($"{own}/changes?from={run.Split('/')[^1]}")).Expect(HttpStatusCode.NotFound);
        var revised = await client.WaitFor(await client.Revise(own, Repository.Sample("revision")), "succeeded");
        Assert.Equal(("bob", own), ((string)revised["createdBy"], $"runs/{revised["parent"]}"));
    }

    /// <summary>Takes the routes from the API's own description, so that a new one is covered too.</summary>
    private static async Task AssertUnknown(HttpClient client, string run)
    {
        var paths = (await client.Get("/swagger/v1/swagger.json")).Ok()["paths"].AsObject();
        var calls = paths
            .Where(path => path.Key.Contains("{id}"))
            .SelectMany(path => path.Value.AsObject(), (path, operation) => (operation.Key, path.Key))
            .ToArray();
        Assert.True(calls.Length >= 10);
        foreach (var (method, path) in calls)
        {
            var answer = await client.Call(HttpMethod.Parse(method), path.Replace("/api/v1/runs/{id}", run) + "?participant=ben&format=csv", null);
            Assert.Contains("no run with this id", answer.Expect(HttpStatusCode.NotFound).Detail);
        }
    }

    private static async Task AHundredSubmissionsAreNeitherLostNorDoubled(HttpClient client)
    {
        // Each is sent twice at once, as by a client that retries too early.
        var runs = await Task.WhenAll(
            Enumerable.Range(0, 200).Select(k => client.Submit(Quotas.Replace("2027", $"{k / 2}"), $"Idempotency-Key: {k / 2}"))
        );

        Assert.Equal(100, runs.Distinct().Count());
        for (var k = 0; k < 100; k++)
        {
            Assert.Equal(runs[2 * k], runs[(2 * k) + 1]);
            Assert.Equal(1, (int)(await client.WaitFor(runs[2 * k], "succeeded"))["attempts"]);
            Assert.Equal($"public draw {k}", (string)(await client.Get($"{runs[2 * k]}/result")).Ok()["lotterySeed"]);
        }

        var pages = await Task.WhenAll(Enumerable.Range(1, 4).Select(page => client.Get($"runs?page={page}&pageSize=30")));
        var listed = pages.SelectMany(page => page.Ok()["items"].AsArray()).ToArray();
        Assert.Equal(runs.Distinct().Order(), listed.Select(run => $"runs/{run["id"]}").Order());
        Assert.Equal(listed.Select(run => (DateTime)run["createdAt"]).OrderDescending(), listed.Select(run => (DateTime)run["createdAt"]));
    }
}
