namespace MatchingService.Api.Tests;

public class ReplyTests(TestService service) : SolvedRunTests(service)
{
    // Ana has her second choice, and Ben waits for it.
    private const string Chain = """
        {"teams":[{"id":"a","quota":1},{"id":"b","quota":1},{"id":"c","quota":1},{"id":"d","quota":1,"preferences":[]}],
         "participants":[{"id":"cy","preferences":["a"]},{"id":"ana","preferences":["a","b","c"]},{"id":"ben","preferences":["b"]}]}
        """;

    [Theory]
    [InlineData("accept", "b -", "b -")]
    [InlineData("accept-and-wait", "b -", "a b")]
    [InlineData("decline-and-wait", "- b", "a b")]
    [InlineData("decline", "- b", "- b")]
    public async Task A_reply_settles_her_place_and_what_she_waits_for_in_later_rounds_too(string reply, string atOnce, string whenASeatComesFree)
    {
        var second = await ReviseAsync(await SolveAsync(Chain), $"{{'replies':{{'ana':'{reply}'}}}}");
        var third = await ReviseAsync(second, "{'keepPlaces':true,'withdraw':['cy']}");

        Assert.Equal(($"a {atOnce}", whenASeatComesFree), (await PlacesAsync(second), await PlacesAsync(third)));
        Assert.Equal((await Client.Get($"{third}/result")).Text, (await Client.Post("matchings", (await Client.Get($"{third}/instance")).Text)).Text);
    }

    [Fact]
    public async Task No_answer_counts_only_against_those_whose_place_is_new_and_is_counted()
    {
        var second = await ReviseAsync(await SolveAsync(Chain), "{'replies':{'ana':'decline'}}");
        var third = await ReviseAsync(second, "{'unanswered':'decline'}");

        Assert.Equal("""{"participants":["ben"]}""", (await Client.Get($"{second}/offers")).Text);
        Assert.EndsWith(
            "1 ('cy'). Answered: 1 of 2. No answer counts as accept-and-wait.",
            (string)(await Client.Get(second)).Ok()["warnings"][0]["message"]
        );
        Assert.Equal("a - -", await PlacesAsync(third));
    }

    [Fact]
    public async Task Her_choices_keep_their_numbers_and_giving_her_the_place_overrules_her_reply()
    {
        var second = await ReviseAsync(await SolveAsync(Chain), "{'replies':{'ana':'accept'}}");
        var third = await ReviseAsync(second, "{'withdraw':['cy'],'participants':[{'id':'ana','pinned':'a'}]}");

        var letter = (await Client.Get($"{second}/explanation?participant=ana")).Ok();
        Assert.Equal((2, "declined"), ((int)letter["rank"], (string)letter["passedOver"][0]["reason"]));
        Assert.Equal("a b", await PlacesAsync(third));
    }

    [Theory]
    [InlineData("{'offerEmptySeats':true}", "a b c")]
    [InlineData("{'offerEmptySeats':true,'removeTeams':['c']}", "a b d")]
    [InlineData("{'offerEmptySeats':true,'replies':{'ana':'decline-and-wait'}}", "a - b")]
    public async Task An_empty_seat_is_offered_whatever_the_lists_say_but_not_against_a_reply(string revision, string places) =>
        Assert.Equal(places, await PlacesAsync(await ReviseAsync(await SolveAsync(Chain), revision)));

    [Theory]
    [InlineData("{'replies':{'ana':'accept'}}", "{'replies':{'ana':'accept-and-wait'}}", "cannot-wait")]
    [InlineData("{'keepPlaces':true}", "{'replies':{'cy':'decline-and-wait'}}", "cannot-wait")]
    [InlineData("{'replies':{'ana':'accept'}}", "{'keepPlaces':true,'removeTeams':['b']}", "accepted-place-lost")]
    [InlineData("{'keepPlaces':true}", "{'unanswered':'decline'}", "no-new-places")]
    public async Task A_revision_that_will_not_do_what_it_seems_to_is_warned_of(string earlier, string revision, string code)
    {
        var run = await ReviseAsync(await ReviseAsync(await SolveAsync(Chain), earlier), revision);

        Assert.Equal(code, (string)Assert.Single((await Client.Get(run)).Ok()["warnings"].AsArray())["code"]);
    }

    [Fact]
    public async Task The_sheet_that_is_handed_out_is_read_back_but_not_against_another_round()
    {
        var first = await SolveAsync(Chain);
        var second = await ReviseAsync(first, "{'keepPlaces':true,'withdraw':['cy']}");
        var rows = (await Client.Get($"{first}/export?content=offers")).Text.Split("\r\n");
        Task<Answer> Import(string query, string field = "replies") =>
            Client.Call(
                HttpMethod.Post,
                $"imports/replies{query}",
                new MultipartFormDataContent { { new StringContent($"{rows[0]}\n{rows[1]}\n{rows[2]}Decline"), field, "r.csv" } }
            );

        Assert.Equal("""{"ana":"decline"}""", (await Import($"?run={first[5..]}")).Ok()["replies"].ToJsonString());
        Assert.Contains("in this run 'ana' is in 'a'", (await Import($"?run={second[5..]}")).Faults()["replies!C3"]);
        Assert.Contains("?run=ID", (await Import("")).Faults()["run"]);
        Assert.Contains("one file", (await Import($"?run={first[5..]}", "participants")).Faults()["$"]);
        (await Import($"?run={Guid.NewGuid()}")).Expect(HttpStatusCode.NotFound);
    }

    private async Task<string> PlacesAsync(string run) =>
        string.Join(' ', (await Client.Get($"{run}/result")).Ok()["assignments"].AsArray().Select(row => (string)row["team"] ?? "-"));
}
