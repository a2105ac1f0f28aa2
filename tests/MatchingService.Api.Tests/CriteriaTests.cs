using System.IO.Compression;
using System.Text.Json;

namespace MatchingService.Api.Tests;

public class CriteriaTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Policy = Repository.Sample("school-criteria");

    private readonly HttpClient client = service.Client;

    [Fact]
    public async Task A_stored_run_has_its_letters_admissions_and_rankings_and_no_log_has_a_fact()
    {
        var run = await client.Submit(Policy);
        await client.WaitFor(run, "succeeded");
        (await client.Post("matchings", Policy.Replace("\"age\": 3.5", "\"age\": \"toddler\""))).Expect(HttpStatusCode.BadRequest);
        using var workbook = new ZipArchive(new MemoryStream((await client.Get($"{run}/export?format=xlsx")).Bytes));

        Assert.Equal((await client.Post("matchings", Policy)).Bytes, (await client.Get($"{run}/result")).Bytes);
        Assert.Contains("are 1,210 m away", (await client.Get($"{run}/export?content=letters")).Text);
        Assert.Contains(
            "North,2,ben,,north,catchment; distance in metres: 830,4,,1,,830",
            (await client.Get($"{run}/export?content=rankings")).Text.Replace("\"", "")
        );
        Assert.Contains(workbook.Entries, part =>
            new StreamReader(part.Open()).ReadToEnd() is var xml && xml.Contains("distance in metres") && xml.Contains("<v>830</v>")
        );
        Assert.DoesNotMatch("catchment|in care|toddler", service.Log);
    }

    [Fact]
    public async Task A_revision_that_changes_the_policy_or_a_fact_is_checked_in_its_own_terms_and_listed()
    {
        var first = await client.Submit(Policy);
        await client.WaitFor(first, "succeeded");

        var refused = await client.Post($"{first}/revisions", """{"participants": [{"id": "di", "facts": {"sibling": ["west"]}}]}""");
        var second = await client.Revise(
            first,
            """{"options": {"criteria": [{"lowest": "distance"}]}, "participants": [{"id": "di", "facts": {"age": 4}}]}"""
        );
        await client.WaitFor(second, "succeeded");

        Assert.Equal(["participants[0].facts.sibling"], refused.Faults().Keys);
        Assert.Equal(["facts", "criteria"], (await client.Get($"{second}/changes")).Ok()["data"].AsArray().Select(change => (string)change["field"]));
    }

    [Fact]
    public async Task A_validation_shows_the_ends_of_one_teams_ranking()
    {
        var ranking = (await client.Post("validations?team=north", Policy)).Ok()["ranking"];

        Assert.Equal(["cy", "ben", "ana"], ranking["first"].AsArray().Concat(ranking["last"].AsArray()).Select(row => (string)row["participant"]));
        Assert.Contains("Did you mean 'north'?", (await client.Post("validations?team=nort", Policy)).Faults()["team"]);
    }

    [Fact]
    public async Task Categories_count_against_memory_at_every_team()
    {
        static string Request(int categories) =>
            JsonSerializer.Serialize(
                new
                {
                    teams = Enumerable.Range(0, 500).Select(id => new { id }),
                    participants = new[] { new { id = "p" } },
                    options = new { criteria = new[] { new { first = Enumerable.Repeat("sibling", categories) } } },
                }
            );
        await using var small = TestService.With("Limits:MaxMemoryBytes=2000000");

        (await small.Client.Post("matchings", Request(1))).Ok();
        (await small.Client.Post("matchings", Request(100))).Expect(HttpStatusCode.RequestEntityTooLarge);
    }

    [Theory]
    [InlineData("Limits:MaxMemoryBytes=2000000", 20, 1)]
    [InlineData("Limits:MaxListEntries=50000", 1, 100)]
    public async Task Facts_and_tickets_count_against_the_limits(string limit, int facts, int tickets)
    {
        static string Request(int facts, int tickets) =>
            JsonSerializer.Serialize(
                new
                {
                    teams = new[] { new { id = "t" } },
                    participants = Enumerable
                        .Range(0, 1_000)
                        .Select(person => new
                        {
                            id = person,
                            tickets,
                            facts = Enumerable.Range(0, facts).ToDictionary(k => $"f{k}"),
                        }),
                    options = new { lotterySeed = "draw" },
                }
            );
        await using var small = TestService.With(limit);

        (await small.Client.Post("matchings", Request(1, 1))).Ok();
        (await small.Client.Post("matchings", Request(facts, tickets))).Expect(HttpStatusCode.RequestEntityTooLarge);
    }
}
