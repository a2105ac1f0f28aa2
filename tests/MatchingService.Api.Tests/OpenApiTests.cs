using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;

namespace MatchingService.Api.Tests;

public class OpenApiTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Committed = Repository.PathOf("docs/openapi.json");

    private readonly HttpClient client = service.Client;
    private readonly JsonNode document = JsonNode.Parse(File.ReadAllText(Committed));

    [Fact]
    public async Task The_document_does_not_change_unannounced()
    {
        var served = (await client.Get("/swagger/v1/swagger.json")).Text.Replace(@"\r\n", @"\n");
        if (Environment.GetEnvironmentVariable("MATCHING_UPDATE_OPENAPI") == "1")
        {
            File.WriteAllText(Committed, served + "\n");
        }

        Assert.True(
            JsonNode.DeepEquals(document, JsonNode.Parse(served)),
            "The API's description has changed. If that is meant and breaks no client, run the tests with MATCHING_UPDATE_OPENAPI=1 and commit docs/openapi.json."
        );
    }

    [Fact]
    public async Task Every_example_fits_its_schema_succeeds_and_gets_the_documented_response()
    {
        var examples = (
            from path in document["paths"].AsObject()
            let body = path.Value["post"]?["requestBody"]?["content"]["application/json"]
            from example in body?["examples"].AsObject() ?? []
            select (path.Key, Schema: body["schema"], Request: example.Value["value"])
        ).ToArray();

        var run = await client.Submit(Repository.Sample("quotas"));
        await client.WaitFor(run, "succeeded");

        Assert.True(examples.Length >= 9);
        foreach (var (path, schema, request) in examples)
        {
            Assert.True(Fits(schema, request), $"An example of {path} does not fit its schema.");
            Assert.InRange(
                (int)AssertDocumented("post", path, await client.Post(path.Replace("runs/{id}", run), request.ToJsonString())).Status,
                200,
                202
            );
        }
    }

    [Fact]
    public async Task Real_requests_and_responses_of_every_kind_fit_the_schemas()
    {
        foreach (var request in File.ReadLines("Fixtures/generated.jsonl").Select(line => JsonNode.Parse(line)["request"]))
        {
            var path = request["allocation"] is null ? "/api/v1/matchings" : "/api/v1/verifications";
            (request["options"] ??= new JsonObject())["explain"] = new JsonArray("p1");
            Assert.True(
                Fits(document["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"], request),
                request.ToJsonString()
            );
            AssertDocumented("post", path, await client.Post(path, request.ToJsonString())).Ok();
        }

        var parent = await client.Submit(Repository.Sample("school"));
        await client.WaitFor(parent, "succeeded");
        var run = "/api/v1/" + await client.Revise(parent, """{"keepPlaces": true, "withdraw": ["P001"], "options": {"lotterySeed": "again"}}""");
        await client.WaitFor(run, "succeeded");
        foreach (var path in document["paths"].AsObject().Where(path => path.Value["get"] is not null).Select(path => path.Key))
        {
            AssertDocumented("get", path, await client.Get(path.Replace("/api/v1/runs/{id}", run) + "?participant=P007")).Expect(HttpStatusCode.OK);
        }

        AssertDocumented("post", "/api/v1/runs/{id}/cancellation", await client.Post($"{run}/cancellation")).Expect(HttpStatusCode.Conflict);
        AssertDocumented("get", "/api/v1/runs/{id}", await client.Get($"runs/{Guid.Empty}")).Expect(HttpStatusCode.NotFound);
        AssertDocumented("post", "/api/v1/matchings", await client.Post("matchings", "{}")).Faults();
        Task<Answer> Import(params string[] parts) => client.Call(HttpMethod.Post, "imports", SpreadsheetTests.Form(parts));
        AssertDocumented("post", "/api/v1/imports", await Import("participants=@long-table.csv", "allocation=@allocation.csv")).Ok();
        AssertDocumented("post", "/api/v1/imports", await Import("participants=@matrix-of-ranks.csv")).Faults();
    }

    [Theory]
    [InlineData("""{"teams": [{"id": "t", "capacity": 1}], "participants": []}""")]
    [InlineData("""{"teams": [{"id": "t", "preferences": [[["p"]]]}], "participants": []}""")]
    [InlineData("""{"teams": [{"id": "t", "quota": -1}], "participants": []}""")]
    [InlineData("""{"teams": [], "participants": [], "options": {"mechanism": "best"}}""")]
    public void The_schema_refuses_what_the_service_refuses(string request) =>
        Assert.False(Fits(new JsonObject { ["$ref"] = "#/components/schemas/MatchRequest" }, JsonNode.Parse(request)));

    [Fact]
    public void A_revision_may_remove_any_field_with_null()
    {
        JsonObject AllNull(string schema) =>
            new(
                document["components"]
                    ["schemas"][schema]["properties"]
                    .AsObject()
                    .Select(field => KeyValuePair.Create(field.Key, field.Key == "id" ? (JsonNode)"a" : null))
            );
        var revision = AllNull("RevisionRequest");
        revision["participants"] = new JsonArray(AllNull("ParticipantInput"));
        (revision["teams"], revision["caps"]) = (new JsonArray(AllNull("TeamRevision")), new JsonArray(AllNull("CapRevision")));
        revision["options"] = AllNull("MatchOptions");

        Assert.True(Fits(new JsonObject { ["$ref"] = "#/components/schemas/RevisionRequest" }, revision));
    }

    [Fact]
    public async Task Every_call_in_the_http_file_succeeds()
    {
        var calls = Regex.Matches(
            File.ReadAllText(Repository.PathOf("samples/requests.http")),
            @"^(\w+) \{\{api\}\}/(\S+)\n(?:.+\n)*(?:\n< \./(\w+)\.json)?",
            RegexOptions.Multiline
        );
        var run = "";

        Assert.Equal(11, calls.Count);
        foreach (var (method, route, sample) in calls.Select(call => (call.Groups[1].Value, call.Groups[2].Value, call.Groups[3].Value)))
        {
            var answer = await client.Call(
                HttpMethod.Parse(method),
                route.Replace("{{run.response.body.$.id}}", run),
                sample == "" ? null : new StringContent(Repository.Sample(sample))
            );
            Assert.InRange((int)answer.Status, 200, 204);
            if (answer.Status == HttpStatusCode.Accepted)
            {
                await client.WaitFor($"runs/{run = (string)answer.Json["id"]}", "succeeded");
            }
        }
    }

    private Answer AssertDocumented(string method, string path, Answer answer)
    {
        var mediaType = answer.ContentHeaders.ContentType.MediaType;
        var schema = document["paths"][path][method]["responses"][$"{(int)answer.Status}"]?["content"][mediaType]?["schema"];
        Assert.True(schema is not null, $"{method} {path} does not document {answer.Status} as {mediaType}.");
        Assert.True(
            !mediaType.EndsWith("json", StringComparison.Ordinal) || Fits(schema, answer.Json),
            $"{method} {path} gave something undocumented: {answer.Text}"
        );
        return answer;
    }

    private bool Fits(JsonNode schema, JsonNode value)
    {
        // Clients must allow for fields that a later release adds. This release must have documented all of its own.
        var definitions = document["components"]["schemas"].DeepClone().AsObject();
        foreach (var (_, definition) in definitions.Where(named => named.Value["properties"] is not null))
        {
            definition["additionalProperties"] = false;
        }

        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = definitions };
        return JsonSchema
            .FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
            .Evaluate(JsonSerializer.SerializeToElement(value))
            .IsValid;
    }
}
