namespace MatchingService.Api.Tests;

public class FollowUpTests(TestService service) : SolvedRunTests(service)
{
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
        var changes = (await Client.Get($"{freed}/changes")).Ok();
        Assert.Equal("ben south north better; ana north  removed", Lines(changes["changes"], "participant", "from", "to", "effect"));
        Assert.Equal("participants removed 1; participants preferences 1; teams quota 1", Lines(changes["data"], "part", "field", "count"));
        Assert.Equal("south 2 3", Lines(changes["data"][2]["items"], "id", "from", "to"));
        Assert.Equal("ana worse", Lines((await Client.Get($"{closed}/changes")).Ok()["changes"], "participant", "effect"));
    }

    [Fact]
    public async Task Waiting_lists_agree_with_explanations_and_letters_name_nobody_else()
    {
        var request = JsonNode.Parse(Repository.Sample("school-reserves"));
        var run = await SolveAsync(request.ToJsonString());
        var lists = (await Client.Get($"{run}/waiting-lists")).Ok()["teams"].AsArray().ToDictionary(team => (string)team["id"]);
        var letters = (await Client.Get($"{run}/export?content=letters")).Text.Split("\r\n")[1..^1];
        var people = request["participants"].AsArray();
        var waits = new List<(string Team, int Rank, int Order, string Id, string[] Tags)>();

        foreach (var (person, letter) in people.Zip(letters))
        {
            var (id, own) = ((string)person["id"], (await Client.Get($"{run}/explanation?participant={person["id"]}")).Ok());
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

        Assert.Contains(row, (await Client.Get($"{run}/export?content={content}")).Text);
        Assert.Equal("PK"u8.ToArray(), (await Client.Get($"{run}/export?content={content}&format=xlsx")).Bytes[..2]);
        Assert.Contains("Did you mean 'north'?", (await Client.Get($"{run}/waiting-lists?team=nort")).Faults()["team"]);
    }
}
