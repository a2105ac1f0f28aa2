namespace MatchingService.Api.Tests;

public class RevisionTests(TestService service) : SolvedRunTests(service)
{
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
        "[{'id':'ana','preferences':['north',[]],'current':'north'},{'id':'ben','name':'Ben','preferences':['north',[]]},{'id':7,'preferences':[['north',null]]}]"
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

        Assert.Equal(expected, (await Client.Get($"{run}/instance")).Ok()[part].ToJsonString().Replace('"', '\''));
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
    [InlineData("{'replies':['ana']}", "replies", "Give an object")]
    [InlineData("{'replies':{'Ana':'accept'}}", "replies.Ana", "Did you mean 'ana'?")]
    [InlineData("{'replies':{'ana':'yes'}}", "replies.ana", "\"accept-and-wait\", \"accept\"")]
    [InlineData("{'replies':{'ana':'accept','ana':'decline'}}", "replies.ana", "twice")]
    [InlineData("{'replies':{'7':'accept'}}", "replies.7", "no place to accept")]
    [InlineData("{'replies':{'ana':'accept'},'withdraw':['ana']}", "replies.ana", "also withdrawn")]
    [InlineData("{'replies':{'ana':'accept'},'removeTeams':['north']}", "replies.ana", "which this revision removes")]
    [InlineData("{'replies':{'ben':'decline'},'participants':[{'id':'ben','pinned':'south'}]}", "replies.ben", "participants[0].pinned")]
    [InlineData("{'unanswered':'ignore'}", "unanswered", "\"decline\"")]
    [InlineData("{'offerEmptySeats':true,'releasePlaces':true}", "releasePlaces", "both")]
    [InlineData("{'keepPlaces':true,'participants':[{'id':'ben','declined':['south']}]}", "participants[0].declined[0]", "in \"replies\"")]
    [InlineData("{'participants':[{'id':'ben','declined':['sout']}]}", "participants[0].declined[0]", "Did you mean 'south'?")]
    public async Task A_bad_one_is_refused_at_its_own_path_and_stores_nothing(string revision, string path, string message)
    {
        var parent = await SolveAsync(Small);
        var before = (int)(await Client.Get("runs")).Ok()["total"];

        var fault = Assert.Single((await Client.Post($"{parent}/revisions", revision.Replace('\'', '"'))).Faults());

        Assert.Equal((path, before), (fault.Key, (int)(await Client.Get("runs")).Ok()["total"]));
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
            (await Client.Get($"{run}/instance")).Text
        );
    }

    [Fact]
    public async Task It_keeps_its_origin_and_outlives_its_parent_and_so_does_its_retry()
    {
        const string Revision = """{"note":"A latecomer","participants":[{"id":"di","preferences":["south"]}]}""";
        var (parent, other) = (await SolveAsync(Small), await SolveAsync(Small));
        var run = await ReviseAsync(parent, Revision, "Idempotency-Key: once");

        (await Client.Post($"{other}/revisions", Revision, "Idempotency-Key: once")).Expect(HttpStatusCode.UnprocessableEntity);
        await Client.Delete(parent);

        Assert.Equal(run, await ReviseAsync(parent, Revision, "Idempotency-Key: once"));
        var info = (await Client.Get(run)).Ok();
        Assert.Equal(
            (parent, "A latecomer", "local", "newcomer-unlisted"),
            ($"runs/{info["parent"]}", (string)info["note"], (string)info["createdBy"], (string)info["warnings"][0]["code"])
        );
        (await Client.Get($"{run}/changes")).Expect(HttpStatusCode.NotFound);
        Assert.Equal(1, (int)(await Client.Get($"{run}/changes?from={other[5..]}")).Ok()["counts"]["added"]);
        Assert.Contains("no parent", (await Client.Get($"{other}/changes")).Faults()["from"]);
    }

    [Fact]
    public async Task A_balanced_run_that_gains_a_rule_gets_its_seats_as_quotas_and_keeps_everyone()
    {
        var parent = await SolveAsync(Repository.Sample("balanced"));
        var run = await ReviseAsync(parent, "{'keepPlaces':true}");

        var (before, after) = ((await Client.Get($"{parent}/result")).Ok(), (await Client.Get($"{run}/result")).Ok());
        Assert.Equal("quota", (string)after["setting"]);
        Assert.Equal(before["teams"].AsArray().Select(team => (int)team["seats"]), after["teams"].AsArray().Select(team => (int)team["seats"]));
        Assert.Equal(0, (int)after["summary"]["unplaced"]);
    }

    [Theory]
    [InlineData("{'withdraw':['ben']}", "[{'id':'ana','preferences':['north','south']},{'id':'cy'}]", null)]
    [InlineData(
        "{'keepPlaces':true}",
        "[{'id':'ana','preferences':[[],'north','south'],'pinned':'north'},{'id':'ben','preferences':['north'],'declinedUnlisted':true},{'id':'cy','current':'south'}]",
        null
    )]
    [InlineData(
        "{'removeTeams':['south']}",
        "[{'id':'ana'},{'id':'ben'},{'id':'cy'}]",
        "[{'participants':['ana','ben'],'choices':[['north','north'],['north',null],[]]}]"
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

        var request = (await Client.Get($"{run}/instance")).Ok();
        Assert.Equal(
            (participants, linked),
            (request["participants"].ToJsonString().Replace('"', '\''), request["linked"]?.ToJsonString().Replace('"', '\''))
        );
        Assert.NotEmpty((await Client.Get($"{run}/changes")).Ok()["data"].AsArray());
    }
}
