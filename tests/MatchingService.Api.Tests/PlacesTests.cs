using System.Text.Json;

namespace MatchingService.Api.Tests;

public class PlacesTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Week = Repository.Sample("project-week");

    private readonly HttpClient client = service.Client;

    [Fact]
    public async Task A_stored_timetable_has_its_exports_letters_and_next_round()
    {
        var run = await client.Submit(Week);
        await client.WaitFor(run, "succeeded");
        async Task<string> Export(string content) => (await client.Get($"{run}/export?content={content}")).Text.Replace("\"", "");
        var next = await client.Revise(run, """{"keepPlaces": true, "withdraw": ["pupil 02"]}""");
        await client.WaitFor(next, "succeeded");

        Assert.Equal((await client.Post("matchings", Week)).Bytes, (await client.Get($"{run}/result")).Bytes);
        Assert.Contains("Participant,Participant name,Monday,Tuesday,Wednesday,Picks\r\npupil 01,,Drama (Monday),", await Export("timetable"));
        Assert.Contains("Drama (Monday),,pupil 01,,Drama,Monday", await Export("rosters"));
        Assert.Contains("Your place in team 'Drama (Monday)' ('Monday') was fixed", await Export("letters"));
        Assert.Contains("one place each", (await client.Get($"{run}/export?content=offers")).Faults()["content"]);
        Assert.Equal(3, (await client.Get($"{next}/instance")).Ok()["participants"][0]["pinned"].AsArray().Count);
        Assert.Equal(
            (1, 0),
            (await client.Get($"{next}/changes")).Ok()["counts"] is var counts ? ((int)counts["removed"], (int)counts["worse"]) : default
        );
    }

    [Fact]
    public async Task A_comparison_has_the_two_mechanisms_that_draft()
    {
        var results = (await client.Post("comparisons", Week)).Ok()["results"].AsArray();

        Assert.Equal(["two-sided-fair", "deferred-acceptance"], results.Select(outcome => (string)outcome["mechanism"]));
        Assert.All(results, outcome => Assert.Equal(162, (int)outcome["summary"]["places"]["wanted"]));
    }

    [Fact]
    public async Task A_subject_counts_against_the_limits_as_all_its_sections()
    {
        static string Request(string listed) =>
            JsonSerializer.Serialize(
                new
                {
                    teams = Enumerable
                        .Range(0, 100)
                        .Select(id => new
                        {
                            id,
                            quota = 1,
                            subject = "art",
                        }),
                    participants = Enumerable.Range(0, 500).Select(id => new { id, preferences = new[] { listed } }),
                }
            );
        await using var small = TestService.With("Limits:MaxListEntries=50000");

        (await small.Client.Post("matchings", Request("0"))).Ok();
        (await small.Client.Post("matchings", Request("art"))).Expect(HttpStatusCode.RequestEntityTooLarge);
    }
}
