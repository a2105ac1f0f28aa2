using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Api.Tests;

public class KeptPlaceTests(TestService service) : SolvedRunTests(service)
{
    [Fact]
    public async Task With_kept_places_nobody_who_stays_is_worse_off_unless_her_team_is_removed()
    {
        var (random, moves) = (new Random(14), 0);
        T Any<T>(IEnumerable<T> items) => random.GetItems(items.ToArray(), 1)[0];
        foreach (var sample in (string[])["school-reserves", "projects", "rules"])
        {
            var run = await SolveAsync(Repository.Sample(sample));
            for (var round = 0; round < 12; round++)
            {
                var before = (await Client.Get($"{run}/result")).Ok();
                var (people, teams) = (before["assignments"].AsArray(), before["teams"].AsArray());
                var (grown, closed) = (Any(teams), teams.Count > 2 && random.Next(4) == 0 ? (string)Any(teams)["id"] : null);
                var revision = new
                {
                    keepPlaces = true,
                    withdraw = new[] { (string)Any(people)["participant"] },
                    removeTeams = closed is null ? [] : new[] { closed },
                    participants = new[] { new { id = $"new{round}", late = random.Next(2) == 0 } },
                    teams = (string)grown["id"] == closed
                        ? []
                        : new[]
                        {
                            new
                            {
                                id = (string)grown["id"],
                                quota = (int)grown["seats"] + 1,
                                alsoAccepts = new[] { $"new{round}" },
                            },
                        },
                    options = new
                    {
                        lotterySeed = $"{round}",
                        mechanism = sample == "projects" ? "deferred-acceptance" : Any(["two-sided-fair", "deferred-acceptance"]),
                    },
                };
                run = await ReviseAsync(run, JsonSerializer.Serialize(revision));

                var result = await Client.Get($"{run}/result");
                Assert.Equal((await Client.Post("matchings", (await Client.Get($"{run}/instance")).Bytes)).Text, result.Text);
                var changes = (await Client.Get($"{run}/changes"))
                    .Ok()["changes"]
                    .AsArray()
                    .Where(change => (string)change["effect"] != "removed" && (string)change["from"] is { } from && from != closed)
                    .ToList();
                Assert.All(changes, change => Assert.True(change["to"] is not null && (string)change["effect"] != "worse", change.ToJsonString()));
                moves += changes.Count;
            }
        }

        Assert.True(moves > 10);
    }

    [Fact]
    public async Task Nor_on_random_requests_with_every_mixture_of_rules()
    {
        var (random, kept) = (new Random(15), 0);
        foreach (var request in File.ReadLines("Fixtures/generated-rules.jsonl"))
        {
            var before = JsonSerializer.Deserialize<MatchingResult>((await Client.Post("matchings", request)).Bytes, JsonSerializerOptions.Web);
            string[] withdraw = [.. before.Assignments.Skip(1).Where(_ => random.Next(4) == 0).Select(row => row.Participant)];
            string[] removeTeams = [.. before.Teams.Skip(1).Where(_ => random.Next(5) == 0).Select(team => team.Id)];
            var staying = before.Assignments.Where(row => !withdraw.Contains(row.Participant)).ToList();
            var revision = new
            {
                keepPlaces = true,
                withdraw,
                removeTeams,
                options = new { lotterySeed = "again", explain = staying.Select(row => row.Participant) },
            };

            var merged = MatchRequest.FromJson(request).Revise(before, JsonSerializer.Serialize(revision)).Request.ToJson();

            var after = (await Client.Post("matchings", merged)).Ok()["explanations"].AsArray();
            foreach (var (earlier, now) in staying.Zip(after).Where(pair => pair.First.Team is not null && !removeTeams.Contains(pair.First.Team)))
            {
                var tierOfOldTeam =
                    now["preferences"].AsArray().Index().First(tier => tier.Item.AsArray().GetValues<string>().Contains(earlier.Team)).Index + 1;
                Assert.True((int?)now["rank"] <= tierOfOldTeam, $"{earlier.Participant} in {request}");
                kept++;
            }
        }

        Assert.True(kept > 300);
    }
}
