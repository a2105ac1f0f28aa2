using System.Text;
using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Api.Tests;

public class MatchingTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Quotas = Repository.Sample("quotas");

    private readonly HttpClient client = service.Client;

    public static TheoryData<string> FieldCases => [.. Directory.GetFiles("Fixtures/field").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(FieldCases))]
    public Task Inputs_that_tripped_other_tools_get_the_right_answer(string file) => AssertCase(File.ReadAllText($"Fixtures/field/{file}"));

    [Fact]
    public async Task Generated_requests_get_the_answers_of_an_independent_implementation()
    {
        var cases = File.ReadAllLines("Fixtures/generated.jsonl");
        Assert.Equal(200, cases.Length);
        foreach (var line in cases)
        {
            await AssertCase(line);
        }
    }

    [Fact]
    public async Task The_response_has_the_contracts_shape_and_equal_requests_get_equal_bytes()
    {
        var (first, second) = (await client.Post("matchings", Quotas), await client.Post("matchings", Quotas));

        var result = first.Ok();
        Assert.Equal(first.Bytes, second.Bytes);
        Assert.Equal(("two-sided-fair", "quota"), ((string)result["mechanism"], (string)result["setting"]));
        Assert.Equal("""{"participant":"ben","team":"south","rank":2,"order":3}""", result["assignments"][1].ToJsonString());
        Assert.Equal("""{"rank":2,"order":1}""", result["teams"][0]["cutoff"].ToJsonString());
        Assert.Equal("[2,1]", result["summary"]["rankCounts"].ToJsonString());
        Assert.Equal("lost-tie-break", (string)result["explanations"][0]["passedOver"][0]["reason"]);
        Assert.Matches(@"^read;dur=[\d.]+, solve;dur=[\d.]+, certify;dur=[\d.]+$", string.Join(", ", first.Headers.GetValues("Server-Timing")));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public async Task Other_encodings_and_gzip_give_the_same_bytes(string name, bool hasMark)
    {
        var (request, encoding) = (Quotas.Replace("ana", "Zoë 🌱"), Encoding.GetEncoding(name));
        byte[] body = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(request)];
        var expected = (await client.Post("matchings", request)).Expect(HttpStatusCode.OK).Bytes;

        Assert.Equal(expected, (await client.Post("matchings", body, "Content-Type: application/x-www-form-urlencoded")).Bytes);
        Assert.Equal(expected, (await client.Post("matchings", Calls.Gzip(body), "Content-Encoding: gzip")).Bytes);
        Assert.Equal(expected, (await client.Post("matchings", Calls.Gzip(body))).Bytes);
    }

    [Fact]
    public async Task Field_case_key_order_escapes_and_integer_ids_do_not_matter()
    {
        var plain = await client.Post(
            "matchings",
            """
            {"teams": [{"id": "7", "quota": 2, "preferences": ["a rather long id", "12345678901234567890"]}],
             "participants": [{"id": "a rather long id"}, {"id": "12345678901234567890", "preferences": ["7"]}], "options": {"lotterySeed": "2027"}}
            """
        );
        var unusual = await client.Post(
            "matchings",
            """
            {"OPTIONS": {"LotterySeed": 2027, "mechanism": null, "explain": null},
             "Participants": [{"\u0069d": "a rather\u0020long id", "preferences": null, "name": null}, {"Preferences": [[7]], "ID": 12345678901234567890}],
             "teams": [{"preferences": [["a rather long id"], 12345678901234567890], "Quota": 2.0, "id": 7, "acceptsUnlisted": false}]}
            """
        );

        Assert.Equal(2, (int)plain.Ok()["summary"]["placed"]);
        Assert.Equal(plain.Text, unusual.Text);
    }

    [Fact]
    public async Task The_service_writes_what_the_librarys_result_serializes_to()
    {
        var library = Matcher.Solve(Instance.Create([new Team("t", 1)], [new Participant("a") { Name = "Zoë \"Z\"" }, new Participant("b")]));

        var served = await client.Post(
            "matchings",
            """{"teams": [{"id": "t", "quota": 1}], "participants": [{"id": "a", "name": "Zoë \"Z\""}, {"id": "b"}]}"""
        );

        Assert.Equal(JsonSerializer.Serialize(library, JsonSerializerOptions.Web), served.Ok().ToJsonString());
    }

    [Fact]
    public async Task A_large_request_of_unknown_length_is_read_whole()
    {
        var json = new SyntheticMarket(12_000, 100, 8, 3, 4, 1.0).ToJson();

        var chunked = await client.Call(
            HttpMethod.Post,
            "matchings",
            new StreamContent(
                new System.IO.Compression.GZipStream(new MemoryStream(Calls.Gzip(json)), System.IO.Compression.CompressionMode.Decompress)
            )
        );

        Assert.Equal(12_000, chunked.Ok()["assignments"].AsArray().Count);
        Assert.Equal((await client.Post("matchings", json)).Bytes, chunked.Bytes);
    }

    [Fact]
    public async Task An_unfair_allocation_is_a_200_with_witnesses_and_no_mechanism()
    {
        var result = (await client.Post("verifications", Repository.Sample("verification"))).Ok();

        var claim = result["certificate"]["properties"]["participantJustifiedEnvyFree"]["witnesses"][0];
        Assert.False(result.AsObject().ContainsKey("mechanism"));
        Assert.Equal(("ana", "north", "cy"), ((string)claim["participant"], (string)claim["team"], (string)claim["otherParticipant"]));
        Assert.Equal(1, (int)result["summary"]["wrongedParticipants"]);
        Assert.Equal("justified-claim", (string)result["explanations"][0]["passedOver"][0]["reason"]);
    }

    [Fact]
    public async Task The_comparison_sample_shows_the_difference()
    {
        var results = (await client.Post("comparisons", Repository.Sample("comparison")))
            .Ok()["results"]
            .AsArray()
            .ToDictionary(result => (string)result["mechanism"]);
        (int, int) Headline(string name) => ((int)results[name]["summary"]["placed"], (int)results[name]["summary"]["enviousTeamPairs"]);

        Assert.Equal((6, 0), Headline("two-sided-fair"));
        Assert.Equal((5, 1), Headline("deferred-acceptance"));
        Assert.Equal("""{"count":1,"participants":["flo"]}""", results["deferred-acceptance"]["worseOff"].ToJsonString());
        Assert.Equal("""[{"team":"south","envies":"north"}]""", results["deferred-acceptance"]["teamEnvy"].ToJsonString());
    }

    [Theory]
    [InlineData("balanced", "balanced", 5)]
    [InlineData("quotas", "quota", 4)]
    public async Task The_list_of_mechanisms_and_the_certificates_agree_on_what_is_guaranteed(string sample, string setting, int usuallyCompared)
    {
        var listed = (await client.Get("mechanisms"))
            .Ok()
            .AsArray()
            .Where(mechanism => mechanism["guarantees"][setting] is JsonArray { Count: > 0 })
            .ToArray();
        var request = JsonNode.Parse(Repository.Sample(sample));
        var usual = (await client.Post("comparisons", request.ToJsonString())).Ok()["results"].AsArray();
        (request["options"] ??= new JsonObject())["compare"] = new JsonArray([.. listed.Select(mechanism => mechanism["mechanism"].DeepClone())]);
        var results = (await client.Post("comparisons", request.ToJsonString())).Ok()["results"].AsArray();

        Assert.Equal((usuallyCompared, 10, 10), (usual.Count, listed.Length, results.Count));
        Assert.All(listed.Zip(results), pair =>
            Assert.Equal(
                pair.First["guarantees"][setting].AsArray().GetValues<string>(),
                pair.Second["certificate"]["properties"].AsObject().Where(verdict => (bool)verdict.Value["guaranteed"]).Select(verdict => verdict.Key)
            )
        );
    }

    [Fact]
    public async Task A_result_that_fails_its_guarantee_is_logged_and_withheld()
    {
        await using var broken = new TestService { Solver = (_, _) => [0, 0, 0] };

        var answer = (await broken.Client.Post("matchings", Quotas)).Expect(HttpStatusCode.InternalServerError);
        var run = await broken.Client.Submit(Quotas);

        Assert.DoesNotContain("north", answer.Text);
        Assert.Matches($"Fatal .*{answer.Json["traceId"]}.*withinQuotas", broken.Log);
        Assert.Contains("withheld", (string)(await broken.Client.WaitFor(run, "failed"))["error"]);
        (await broken.Client.Get($"{run}/result")).Expect(HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task A_client_that_disconnects_stops_its_computation()
    {
        var solver = new HeldSolver();
        await using var held = new TestService { Solver = solver.Solve };
        held.UseKestrel(0);
        using var hangUp = new CancellationTokenSource();

        var call = held.Client.PostAsync("/api/v1/matchings", new StringContent(Quotas), hangUp.Token);
        await solver.Started.Task;
        await hangUp.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await solver.Stopped.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await Calls.Until(() => Task.FromResult(held.Log.Contains("[StatusCode, 499]")));
        Assert.DoesNotContain("Error", held.Log);
    }

    private async Task AssertCase(string json)
    {
        var expected = JsonNode.Parse(json);
        var route = expected["request"]["allocation"] is null ? "matchings" : "verifications";
        var result = (await client.Post(route, expected["request"].ToJsonString())).Ok();
        Assert.All(result["assignments"].AsArray(), row =>
            Assert.Equal((string)expected["allocation"][(string)row["participant"]], (string)row["team"])
        );
        Assert.All(expected["properties"].AsObject(), verdict =>
            Assert.Equal((bool?)verdict.Value, (bool?)result["certificate"]["properties"][verdict.Key]["holds"])
        );
    }
}
