using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Api.Tests;

public class RevisionTests(TestService service) : IClassFixture<TestService>
{
    private const string Small = """
        {"teams":[{"id":"north","quota":1,"preferences":["ana",["ben",7]]},{"id":"south","Quota":2,"preferences":["ana","ben"]}],
         "participants":[{"id":"ana","preferences":["north","south"]},{"id":"ben","name":"Ben","preferences":["north","south"]},{"id":7,"preferences":[["north",null]]}],
         "options":{"explain":["ana"]}}
        """;

    private readonly HttpClient client = service.Client;

    [Theory]
    [InlineData(
        "{'withdraw':['ana']}",
        "teams",
        "[{'id':'north','quota':1,'preferences':[['ben',7]]},{'id':'south','quota':2,'preferences':['ben']}]"
    )]
    [InlineData("{'withdraw':['ana']}", "options", "{'explain':[]}")]
    [InlineData(
        "{'removeTeams':['south'],'keepPlaces':true}",
        "participants",
        "[{'id':'ana','preferences':['north'],'current':'north'},{'id':'ben','name':'Ben','preferences':['north']},{'id':7,'preferences':[['north',null]]}]"
    )]
    [InlineData(
        "{'withdraw':['ana'],'keepPlaces':true,'participants':[{'id':'ben','Name':null,'pinned':'north'},{'id':'7','acceptsUnlisted':true},{'id':'di'}]}",
        "participants",
        "[{'id':'ben','preferences':['north','south'],'pinned':'north'},{'id':7,'preferences':[['north']],'acceptsUnlisted':true},{'id':'di'}]"
    )]
    [InlineData(
        "{'removeTeams':['north'],'teams':[{'id':'south','alsoAccepts':['ben',7]}]}",
        "teams",
        "[{'id':'south','quota':2,'preferences':['ana','ben',['7']]}]"
    )]
    [InlineData("{'options':{'lotterySeed':'again','explain':null}}", "options", "{'lotterySeed':'again'}")]
    [InlineData(
        "{'caps':[{'id':'both','teams':['north','south'],'quota':1,'sharing':'by-turns'}],'removeTeams':['north']}",
        "caps",
        "[{'id':'both','teams':['south'],'quota':1,'sharing':'by-turns'}]"
    )]
    public async Task It_is_merged_into_the_parents_request(string revision, string part, string expected)
    {
        var run = await ReviseAsync(await SolveAsync(Small), revision);

        Assert.Equal(expected, (await client.Get($"{run}/instance")).Ok()[part].ToJsonString().Replace('"', '\''));
    }

    [Theory]
    [InlineData("[]", "$", "is a JSON object")]
    [InlineData("{'keepPlace':true}", "keepPlace", "Did you mean \"keepPlaces\"?")]
    [InlineData("{'keepPlaces':true,'releasePlaces':true}", "releasePlaces", "both")]
    [InlineData("{'withdraw':['ben','Ana']}", "withdraw[1]", "Did you mean 'ana'?")]
    [InlineData("{'withdraw':['ana'],'participants':[{'id':'ana'}]}", "withdraw[0]", "also changed")]
    [InlineData("{'removeTeams':['north','south'],'withdraw':[7]}", "removeTeams", "no teams")]
    [InlineData("{'participants':[{'late':true}]}", "participants[0].id", "no id")]
    [InlineData("{'participants':[{'id':'di'},{'id':'di'}]}", "participants[1].id", "already changed")]
    [InlineData(
        "{'participants':[{'id':'ben','preferences':['north',['south','est']]}]}",
        "participants[0].preferences[1][1]",
        "'est', which is not a team"
    )]
    [InlineData("{'participants':[{'id':'ben','name':'\\ud800'}]}", "participants[0].name", "half of")]
    [InlineData("{'teams':[{'id':'south','quota':'many'}]}", "teams[0].quota", "whole number")]
    [InlineData("{'linked':[{'\\ud800':1}]}", "linked[0].\\ud800", "not a field")]
    [InlineData("{'linked':[{'Participants':['ana','ben'],'choices':[['north','est']]}]}", "linked[0].choices[0][1]", "not a team")]
    [InlineData("{'teams':[{'id':'east'}]}", "teams[0]", "has no quota")]
    [InlineData("{'teams':[{'id':'south','alsoAccepts':['di']}]}", "teams[0].alsoAccepts[0]", "not a participant")]
    [InlineData("{'keepPlaces':true,'teams':[{'id':'south','quota':0}]}", "teams[0].quota", "1 participant is pinned or current")]
    [InlineData(
        "{'keepPlaces':true,'participants':[{'id':'ben','pinned':'north'}]}",
        "participants[0].pinned",
        "2 participants are pinned or current"
    )]
    [InlineData("{'keepPlaces':true,'options':{'mechanism':'round-robin'}}", "options.mechanism", "does not take current")]
    public async Task A_bad_one_is_refused_at_its_own_path_and_stores_nothing(string revision, string path, string message)
    {
        var parent = await SolveAsync(Small);
        var before = (int)(await client.Get("runs")).Ok()["total"];

        var fault = Assert.Single((await client.Post($"{parent}/revisions", revision.Replace('\'', '"'))).Faults());

        Assert.Equal((path, before), (fault.Key, (int)(await client.Get("runs")).Ok()["total"]));
        Assert.Contains(message, fault.Value);
    }

    [Fact]
    public async Task White_space_is_left_out_of_it_but_not_out_of_text()
    {
        const string Spaced =
            """ { "teams": [ { "id": "a b", "preferences": [ [ 1 , "c , d" ] ] } ], "participants": [ { "id": 1 }, { "id": "c , d" } ] }""";

        var run = await ReviseAsync(await SolveAsync(Spaced), "{}");

        Assert.Equal(
            """{"teams":[{"id":"a b","preferences":[[1,"c , d"]]}],"participants":[{"id":1},{"id":"c , d"}],"options":{}}""",
            (await client.Get($"{run}/instance")).Text
        );
    }

    [Fact]
    public async Task It_keeps_its_origin_and_outlives_its_parent_and_so_does_its_retry()
    {
        const string Revision = """{"note":"A latecomer","participants":[{"id":"di","preferences":["south"]}]}""";
        var (parent, other) = (await SolveAsync(Small), await SolveAsync(Small));
        var run = await ReviseAsync(parent, Revision, "Idempotency-Key: once");

        (await client.Post($"{other}/revisions", Revision, "Idempotency-Key: once")).Expect(HttpStatusCode.UnprocessableEntity);
        await client.Delete(parent);

        Assert.Equal(run, await ReviseAsync(parent, Revision, "Idempotency-Key: once"));
        var info = (await client.Get(run)).Ok();
        Assert.Equal(
            (parent, "A latecomer", "local", "newcomer-unlisted"),
            ($"runs/{info["parent"]}", (string)info["note"], (string)info["createdBy"], (string)info["warnings"][0]["code"])
        );
        (await client.Get($"{run}/changes")).Expect(HttpStatusCode.NotFound);
        Assert.Equal(1, (int)(await client.Get($"{run}/changes?from={other[5..]}")).Ok()["counts"]["added"]);
        Assert.Contains("no parent", (await client.Get($"{other}/changes")).Faults()["from"]);
    }

    [Fact]
    public async Task A_balanced_run_that_gains_a_rule_gets_its_seats_as_quotas_and_keeps_everyone()
    {
        var parent = await SolveAsync(Repository.Sample("balanced"));
        var run = await ReviseAsync(parent, "{'keepPlaces':true}");

        var (before, after) = ((await client.Get($"{parent}/result")).Ok(), (await client.Get($"{run}/result")).Ok());
        Assert.Equal("quota", (string)after["setting"]);
        Assert.Equal(before["teams"].AsArray().Select(team => (int)team["seats"]), after["teams"].AsArray().Select(team => (int)team["seats"]));
        Assert.Equal(0, (int)after["summary"]["unplaced"]);
    }

    [Fact]
    public async Task The_changes_say_who_moved_and_what_differs_in_the_data()
    {
        var parent = await SolveAsync(Small);
        var freed = await ReviseAsync(
            parent,
            "{'withdraw':['ana'],'teams':[{'id':'south','quota':3}],'participants':[{'id':7,'preferences':['south']}]}"
        );
        var closed = await ReviseAsync(parent, "{'removeTeams':['north']}");

        static string Lines(JsonNode list, params string[] fields) =>
            string.Join("; ", list.AsArray().Select(row => string.Join(' ', fields.Select(field => row[field]))));
        var changes = (await client.Get($"{freed}/changes")).Ok();
        Assert.Equal("ben south north better; ana north  removed", Lines(changes["changes"], "participant", "from", "to", "effect"));
        Assert.Equal("participants removed 1; participants preferences 1; teams quota 1", Lines(changes["data"], "part", "field", "count"));
        Assert.Equal("south 2 3", Lines(changes["data"][2]["items"], "id", "from", "to"));
        Assert.Equal("ana worse", Lines((await client.Get($"{closed}/changes")).Ok()["changes"], "participant", "effect"));
    }

    [Fact]
    public async Task Waiting_lists_agree_with_explanations_and_letters_name_nobody_else()
    {
        var request = JsonNode.Parse(Repository.Sample("school-reserves"));
        var run = await SolveAsync(request.ToJsonString());
        var lists = (await client.Get($"{run}/waiting-lists")).Ok()["teams"].AsArray().ToDictionary(team => (string)team["id"]);
        var letters = (await client.Get($"{run}/export?content=letters")).Text.Split("\r\n")[1..^1];
        var people = request["participants"].AsArray();
        var waits = new List<(string Team, int Rank, int Order, string Id, string[] Tags)>();

        foreach (var (person, letter) in people.Zip(letters))
        {
            var (id, own) = ((string)person["id"], (await client.Get($"{run}/explanation?participant={person["id"]}")).Ok());
            foreach (var missed in own["passedOver"].AsArray().Where(team => team["rankAtTeam"] is not null))
            {
                var list = lists[(string)missed["team"]];
                waits.Add(
                    (
                        (string)missed["team"],
                        (int)missed["rankAtTeam"],
                        (int)own["order"],
                        id,
                        [.. person["tags"]?.AsArray().GetValues<string>() ?? []]
                    )
                );
                Assert.Equal(id, (string)list["waiting"][(int)missed["waitingPosition"] - 1]);
                Assert.All(missed["reservePositions"]?.AsArray() ?? [], wait =>
                    Assert.Equal(
                        id,
                        (string)
                            list["reserves"].AsArray().Single(reserve => (string)reserve["tag"] == (string)wait["tag"])["waiting"][
                                (int)wait["position"] - 1
                            ]
                    )
                );
                Assert.Contains($": number {missed["waitingPosition"]}", letter);
                Assert.Contains((string)missed["message"], letter);
            }

            Assert.Equal([id], people.Select(other => (string)other["id"]).Where(letter.Contains));
        }

        Assert.Contains(waits, wait => wait.Tags.Length > 0);
        foreach (var (team, list) in lists)
        {
            var expected = waits.Where(wait => wait.Team == team).OrderBy(wait => (wait.Rank, wait.Order)).ToList();
            Assert.Equal(expected.Select(wait => wait.Id), list["waiting"].AsArray().GetValues<string>());
            Assert.All(list["reserves"]?.AsArray() ?? [], reserve =>
                Assert.Equal(
                    expected.Where(wait => wait.Tags.Contains((string)reserve["tag"])).Select(wait => wait.Id),
                    reserve["waiting"].AsArray().GetValues<string>()
                )
            );
        }
    }

    [Theory]
    [InlineData("rosters", "\"south\",,\"ben\",\"'=Ben\"")]
    [InlineData("waiting-lists", "\"north\",,,1,\"ben\",\"'=Ben\",\"south\",")]
    [InlineData("letters", "\"ben\",\"'=Ben\",\"south\",,2,2,\"You are placed in team 'south', your choice number 2.\",\"north: number 1\"")]
    public async Task Each_export_has_names_as_text(string content, string row)
    {
        var run = await SolveAsync(Small.Replace("\"Ben\"", "\"=Ben\""));

        Assert.Contains(row, (await client.Get($"{run}/export?content={content}")).Text);
        Assert.Equal("PK"u8.ToArray(), (await client.Get($"{run}/export?content={content}&format=xlsx")).Bytes[..2]);
        Assert.Contains("Did you mean 'north'?", (await client.Get($"{run}/waiting-lists?team=nort")).Faults()["team"]);
    }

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
                var before = (await client.Get($"{run}/result")).Ok();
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

                var result = await client.Get($"{run}/result");
                Assert.Equal((await client.Post("matchings", (await client.Get($"{run}/instance")).Bytes)).Text, result.Text);
                var changes = (await client.Get($"{run}/changes"))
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
            var before = JsonSerializer.Deserialize<MatchingResult>((await client.Post("matchings", request)).Bytes, JsonSerializerOptions.Web);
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

            var after = (await client.Post("matchings", merged)).Ok()["explanations"].AsArray();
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

    private async Task<string> SolveAsync(string request)
    {
        var run = await client.Submit(request);
        await client.WaitFor(run, "succeeded");
        return run;
    }

    private async Task<string> ReviseAsync(string parent, string revision, params string[] headers)
    {
        var run = await client.Revise(parent, revision.Replace('\'', '"'), headers);
        await client.WaitFor(run, "succeeded");
        return run;
    }

    [Theory]
    [InlineData("{'withdraw':['ben']}", "[{'id':'ana','preferences':['north','south']},{'id':'cy'}]", null)]
    [InlineData(
        "{'keepPlaces':true}",
        "[{'id':'ana','preferences':['north','south'],'pinned':'north'},{'id':'ben','preferences':['north']},{'id':'cy','current':'south'}]",
        null
    )]
    [InlineData(
        "{'removeTeams':['south']}",
        "[{'id':'ana'},{'id':'ben'},{'id':'cy'}]",
        "[{'participants':['ana','ben'],'choices':[['north','north'],['north',null]]}]"
    )]
    [InlineData(
        "{'linked':[{'participants':['ben','cy'],'choices':[]}]}",
        "[{'id':'ana','preferences':['north','south']},{'id':'ben'},{'id':'cy'}]",
        "[{'participants':['ben','cy'],'choices':[]}]"
    )]
    public async Task A_link_keeps_what_is_left_of_its_choices(string revision, string participants, string? linked)
    {
        var parent = await SolveAsync(
            "{'teams':[{'id':'north','quota':1},{'id':'south','quota':1}],'participants':[{'id':'ana'},{'id':'ben'},{'id':'cy'}],'linked':[{'participants':['ana','ben'],'choices':[['north','north'],['north',null],['south','south']]}]}".Replace(
                '\'',
                '"'
            )
        );
        var run = await ReviseAsync(parent, revision);

        var request = (await client.Get($"{run}/instance")).Ok();
        Assert.Equal(
            (participants, linked),
            (request["participants"].ToJsonString().Replace('"', '\''), request["linked"]?.ToJsonString().Replace('"', '\''))
        );
        Assert.NotEmpty((await client.Get($"{run}/changes")).Ok()["data"].AsArray());
    }
}
