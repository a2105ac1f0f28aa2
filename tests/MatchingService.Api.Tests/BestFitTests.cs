using System.Security.Cryptography;
using System.Text;

namespace MatchingService.Api.Tests;

public class BestFitTests(TestService service) : IClassFixture<TestService>
{
    private const string Conflict = """
        {"teams": [{"id": "clay", "quota": 2}], "apart": [["ana", "ben"]],
         "participants": [{"id": "ana", "pinned": "clay"}, {"id": "ben", "pinned": "clay"}]}
        """;

    private static readonly string Groups = Repository.Sample("study-groups");

    private readonly HttpClient client = service.Client;

    [Fact]
    public async Task A_stored_run_has_its_letters_and_a_next_round_that_keeps_the_rules()
    {
        var run = await client.Submit(Groups);
        await client.WaitFor(run, "succeeded");
        var next = await client.Revise(run, """{"withdraw": ["pupil 02"], "together": [["pupil 09", "pupil 10"]]}""");
        await client.WaitFor(next, "succeeded");
        var (instance, result) = ((await client.Get($"{next}/instance")).Ok(), (await client.Get($"{next}/result")).Ok());

        Assert.Equal((await client.Post("matchings", Groups)).Bytes, (await client.Get($"{run}/result")).Bytes);
        Assert.Contains("for the best total", (await client.Get($"{run}/export?content=letters")).Text);
        Assert.Equal("""[["pupil 05","pupil 06","pupil 07"]]""", instance["apart"].ToJsonString());
        Assert.Equal(("best-fit", true), ((string)result["mechanism"], (bool)result["certificate"]["properties"]["keptTogether"]["guaranteed"]));
        Assert.Contains("together", (await client.Get($"{next}/changes")).Ok()["data"].ToJsonString());
    }

    [Fact]
    public async Task Rules_in_conflict_are_named_to_a_request_and_in_a_run()
    {
        var refusal = (await client.Post("matchings", Conflict)).Expect(HttpStatusCode.UnprocessableEntity);
        var failed = await client.WaitFor(await client.Submit(Conflict), "failed");

        Assert.Contains("\"apart\"", refusal.Detail);
        Assert.Equal(refusal.Detail, (string)failed["error"]);
    }

    [Fact]
    public async Task A_comparison_sets_it_beside_the_default_when_the_request_names_it()
    {
        var week = JsonNode.Parse(Repository.Sample("project-week"));
        week["options"]["mechanism"] = "best-fit";

        var results = (await client.Post("comparisons", week.ToJsonString())).Ok()["results"].AsArray();

        Assert.Equal(["two-sided-fair", "deferred-acceptance", "best-fit"], results.Select(outcome => (string)outcome["mechanism"]));
        Assert.True((bool)results[2]["optimality"]["proved"]);
    }

    [Fact]
    public async Task The_solvers_memory_counts_against_the_budget()
    {
        await using var small = TestService.With("Limits:MaxMemoryBytes=40000000");

        (await small.Client.Post("matchings", Repository.Sample("projects"))).Ok();
        Assert.Contains("MaxMemoryBytes", (await small.Client.Post("matchings", Groups)).Expect(HttpStatusCode.RequestEntityTooLarge).Detail);
    }

    [Fact]
    public async Task Its_hash_is_as_the_manual_spells_it_out()
    {
        const string Request = """
            {"teams": [{"id": "a", "quota": 2, "mix": [{"tag": "girl", "atMost": 1}]}], "participants": [{"id": "p"}, {"id": "q"}, {"id": "r"}],
             "caps": [{"id": "c", "teams": ["a"], "quota": 2, "mostTeams": 1}], "apart": [["r", "p"]], "together": [["q", "p"]]}
            """;
        const string Lines =
            "team\ta\t2\t*\nparticipant\tp\t*\nparticipant\tq\t*\nparticipant\tr\t*\ncap\tc\t2\tby-ranking\t1\t*\n"
            + "mix\ta\tgirl\t0\t1\ncapLimits\tc\t0\t1\napart\t1,3\ntogether\t1,2\n";

        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Lines))),
            (string)(await client.Post("matchings", Request)).Ok()["certificate"]["instanceSha256"]
        );
    }

    [Fact]
    public async Task Without_its_native_library_it_says_so_and_the_rest_works()
    {
        var copy = Directory.CreateTempSubdirectory("matching-without-solver-");
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetExtension(file) is ".dll" or ".json"))
        {
            File.Copy(file, Path.Combine(copy.FullName, Path.GetFileName(file)));
        }

        Task<(int ExitCode, string Output)> SolveAsync(string sample) =>
            Shell.RunAsync("dotnet", ServiceProcess.ProgramIn(copy.FullName).FullName, "solve", Repository.PathOf($"samples/{sample}.json"));
        var (usual, refused) = (await SolveAsync("project-week"), await SolveAsync("study-groups"));
        copy.Delete(recursive: true);

        Assert.Equal((0, 1), (usual.ExitCode, refused.ExitCode));
        Assert.Contains("native library of OR-Tools", refused.Output);
    }
}
