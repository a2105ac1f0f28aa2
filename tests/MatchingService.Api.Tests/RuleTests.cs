using System.IO.Compression;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Api.Tests;

public class RuleTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Rules = Repository.Sample("rules");

    private readonly HttpClient client = service.Client;

    [Fact]
    public async Task The_result_says_on_what_ground_each_has_her_seat()
    {
        var result = (await client.Post("matchings", Rules)).Ok();

        Assert.Equal(
            ["di   ", "eli north open ", "flo   ", "ana north reserve low income", "ben lab-b open ", "cy lab-b pinned "],
            result["assignments"].AsArray().Select(row => $"{row["participant"]} {row["team"]} {row["basis"]} {row["tag"]}")
        );
        Assert.Equal("""[{"tag":"low income","seats":1,"filled":1,"cutoff":{"rank":1,"order":3}}]""", result["teams"][0]["reserves"].ToJsonString());
        Assert.Equal(
            (true, 1, 2),
            ((bool)result["teams"][1]["closed"], (int)result["teams"][1]["closure"]["had"], (int)result["teams"][1]["closure"]["needed"])
        );
        Assert.Equal(2, (int)result["caps"][0]["placed"]);
        Assert.StartsWith(
            "Team 'north' has 2 seats. It gave one seat under its reserve for 'low income', which does not apply to you. You were considered for",
            (string)result["explanations"][0]["passedOver"][0]["message"]
        );
    }

    [Fact]
    public async Task A_run_is_explained_and_exported_as_it_was_answered()
    {
        var request = JsonNode.Parse(Repository.Sample("projects"));
        request["options"]["explain"] = new JsonArray([.. request["participants"].AsArray().Select(person => person["id"].DeepClone())]);
        var direct = await client.Post("matchings", request.ToJsonString());
        var run = await client.Submit(request.ToJsonString());
        await client.WaitFor(run, "succeeded");

        Assert.Equal(direct.Bytes, (await client.Get($"{run}/result")).Bytes);
        Assert.Contains("It needed 3 members, and was left with none.", direct.Json["explanations"].ToJsonString());
        foreach (var explanation in direct.Json["explanations"].AsArray())
        {
            Assert.True(JsonNode.DeepEquals(explanation, (await client.Get($"{run}/explanation?participant={explanation["participant"]}")).Ok()));
        }

        Assert.Matches("\"basis\",\"tag\"\r\n.*\"open\"", (await client.Get($"{run}/export")).Text);
        using var workbook = new ZipArchive(new MemoryStream((await client.Get($"{run}/export?format=xlsx")).Bytes));
        Assert.Contains("name=\"Caps\"", await new StreamReader(workbook.GetEntry("xl/workbook.xml").Open()).ReadToEndAsync());
    }

    [Fact]
    public async Task Only_the_mechanisms_that_take_the_rules_are_offered_and_compared()
    {
        var ranked = Rules.Replace("\"quota\": 2 }]", "\"quota\": 2, \"preferences\": [\"ben\"] }]");
        async Task<string> Compared(string request) =>
            string.Join(' ', (await client.Post("comparisons", request)).Ok()["results"].AsArray().Select(result => result["mechanism"]));

        Assert.Equal("two-sided-fair deferred-acceptance", await Compared(Rules));
        Assert.Equal("deferred-acceptance", await Compared(ranked));
        Assert.Equal("deferred-acceptance", (string)(await client.Post("matchings", ranked)).Ok()["mechanism"]);
        Assert.Equal(
            """{"pinned":1,"current":1,"late":1,"reservedSeats":1,"caps":1,"minimums":2,"optional":1,"links":0}""",
            (await client.Post("validations", Rules)).Ok()["rules"].ToJsonString()
        );
        var listed = (await client.Get("mechanisms")).Ok()[0];
        Assert.Equal(
            """["pinned","current","late","reserves","caps","minimum","optional","declined","takesEmptySeat","places"]""",
            listed["rules"].ToJsonString()
        );
        Assert.Contains("reservesRespected", listed["guarantees"]["rules"].ToJsonString());
    }

    [Theory]
    [InlineData("teams[0].quota", "no team has a quota", "{'id':'t'}", "{'id':'p','late':true}")]
    [InlineData("teams[0].preferences[0][1]", "uses rules (late)", "{'id':'t','quota':1,'preferences':[['p',null]]}", "{'id':'p','late':true}")]
    [InlineData("participants[0].current", "both", "{'id':'t','quota':1}", "{'id':'p','pinned':'t','current':'t'}")]
    [InlineData("participants[0].pinned", "Did you mean 'north'", "{'id':'north','quota':1}", "{'id':'p','pinned':'nrth'}")]
    [InlineData("teams[0].quota", "pinned or current", "{'id':'t','quota':0}", "{'id':'p','current':'t'}")]
    [InlineData("participants[0].tags", "Give an array", "{'id':'t','quota':1}", "{'id':'p','tags':'a'}")]
    [InlineData("participants[0].tags[1]", "empty tag", "{'id':'t','quota':1}", "{'id':'p','tags':['a','']}")]
    [InlineData("participants[0].late", "true or false", "{'id':'t','quota':1}", "{'id':'p','late':'yes'}")]
    [InlineData("teams[0].reserves", "part of the quota", "{'id':'t','quota':1,'reserves':[{'tag':'a','seats':1},{'tag':'b','seats':1}]}")]
    [InlineData("teams[0].reserves[1].tag", "twice", "{'id':'t','quota':2,'reserves':[{'tag':'a','seats':1},{'tag':'a','seats':1}]}")]
    [InlineData("teams[0].reserves[0].tag", "no tag", "{'id':'t','quota':2,'reserves':[{'seats':1}]}")]
    [InlineData("teams[0].reserves[0].seats", "how many", "{'id':'t','quota':2,'reserves':[{'tag':'a'}]}")]
    [InlineData("teams[0].reserves[0].quota", "Did you mean \"seats\"", "{'id':'t','quota':2,'reserves':[{'tag':'a','quota':1}]}")]
    [InlineData("teams[0].minimum", "above its quota", "{'id':'t','quota':1,'minimum':2}")]
    [InlineData("teams[0].optional", "no minimum", "{'id':'t','quota':1,'optional':true}")]
    [InlineData("teams[0].min", "Did you mean \"minimum\"", "{'id':'t','quota':1,'min':1}")]
    [InlineData(
        "caps[1].teams[0]",
        "already in cap 'c'",
        "{'id':'t','quota':1}",
        "{'id':'p'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1},{'id':'d','teams':['t'],'quota':1}]"
    )]
    [InlineData(
        "caps[0].quota",
        "pinned or current",
        "{'id':'t','quota':1}",
        "{'id':'p','pinned':'t'}",
        "'caps':[{'id':'c','teams':['t'],'quota':0}]"
    )]
    [InlineData("caps[0].quota", "needs a quota", "{'id':'t','quota':1}", "{'id':'p'}", "'caps':[{'id':'c','teams':['t']}]")]
    [InlineData("caps[0].teams", "no teams", "{'id':'t','quota':1}", "{'id':'p'}", "'caps':[{'id':'c','quota':1}]")]
    [InlineData("caps[0].sharing", "by-turns", "{'id':'t','quota':1}", "{'id':'p'}", "'caps':[{'id':'c','teams':['t'],'quota':1,'sharing':'turns'}]")]
    [InlineData(
        "caps[0].preferences",
        "by turns",
        "{'id':'t','quota':1}",
        "{'id':'p'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1,'sharing':'by-turns','preferences':['p']}]"
    )]
    [InlineData(
        "caps[0].preferences[0]",
        "not a participant",
        "{'id':'t','quota':1}",
        "{'id':'p'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1,'preferences':['q']}]"
    )]
    [InlineData(
        "teams[0].minimum",
        "Make it optional",
        "{'id':'t','quota':1,'minimum':1}",
        "{'id':'p'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1}]"
    )]
    [InlineData(
        "teams[0].reserves",
        "by-turns",
        "{'id':'t','quota':1,'reserves':[{'tag':'a','seats':1}]}",
        "{'id':'p'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1}]"
    )]
    [InlineData(
        "teams[0].preferences",
        "one tie",
        "{'id':'t','quota':1,'preferences':['p','q']}",
        "{'id':'p'},{'id':'q'}",
        "'caps':[{'id':'c','teams':['t'],'quota':1}]"
    )]
    [InlineData("options.reserves", "additional", "{'id':'t','quota':1}", "{'id':'p'}", "'options':{'reserves':'extra'}")]
    [InlineData("options.mechanism", "does not take late", "{'id':'t','quota':1}", "{'id':'p','late':true}", "'options':{'mechanism':'round-robin'}")]
    public async Task A_rule_that_cannot_be_meant_is_refused_with_its_place_and_fix(
        string path,
        string advice,
        string teams,
        string participants = "{'id':'p'}",
        string rest = "'options':{}"
    )
    {
        var fault = Assert.Single(
            (await client.Post("matchings", $"{{'teams':[{teams}],'participants':[{participants}],{rest}}}".Replace('\'', '"'))).Faults()
        );

        Assert.Equal(path, fault.Key);
        Assert.Contains(advice, fault.Value);
    }

    [Fact]
    public async Task Misspelt_tags_and_minimums_that_cannot_be_met_are_warned_of()
    {
        var result = await client.Post(
            "matchings",
            Rules.Replace("[\"low income\"]", "[\"Low income\"]").Replace("\"quota\": 2, \"minimum\": 1", "\"quota\": 9, \"minimum\": 9")
        );

        Assert.Equal(
            ["minimum-not-met", "reserve-without-holders", "tag-without-reserve", "minimums-above-participants"],
            result.Ok()["warnings"].AsArray().Select(warning => (string)warning["code"]).Take(4)
        );
    }

    [Fact]
    public async Task Rule_fields_that_say_nothing_change_nothing()
    {
        var plain = Repository.Sample("quotas");
        var idle = plain
            .Replace("\"quota\": 1", "\"quota\": 1, \"reserves\": [], \"minimum\": 0, \"optional\": false")
            .Replace("\"id\": \"ana\"", "\"id\": \"ana\", \"late\": false, \"pinned\": null, \"tags\": []");

        Assert.Equal((await client.Post("matchings", plain)).Bytes, (await client.Post("matchings", idle)).Bytes);
    }

    [Fact]
    public async Task The_manual_spells_out_the_hash_of_the_rules()
    {
        var text = Regex
            .Matches(File.ReadAllText(Repository.PathOf("docs/rechecking.md")), "printf '(team[^']*)'")
            .Single()
            .Groups[1]
            .Value.Replace(@"\t", "\t");

        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(text))),
            (string)(await client.Post("matchings", Rules)).Ok()["certificate"]["instanceSha256"]
        );
    }

    [Fact]
    public async Task Tags_and_reserves_have_limits_and_count_against_memory()
    {
        static string Request(int people, int tags, int reserves) =>
            System.Text.Json.JsonSerializer.Serialize(
                new
                {
                    teams = new[] { new Team("t", 100) { Reserves = [.. Enumerable.Range(0, reserves).Select(k => new Reserve($"g{k}", 1))] } },
                    participants = Enumerable
                        .Range(0, people)
                        .Select(person => new Participant($"p{person}") { Tags = [.. Enumerable.Range(0, tags).Select(k => $"g{k}")] }),
                }
            );
        await using var small = TestService.With("Limits:MaxMemoryBytes=2000000");

        (await client.Post("matchings", Request(1, 50, 20))).Ok();
        Assert.Equal(["participants[0].tags", "teams[0].reserves"], (await client.Post("matchings", Request(1, 51, 21))).Faults().Keys);
        (await small.Client.Post("matchings", Request(1_000, 1, 1))).Ok();
        (await small.Client.Post("matchings", Request(1_000, 20, 20))).Expect(HttpStatusCode.RequestEntityTooLarge);
    }

    [Theory]
    [InlineData("{'participants':['a'],'choices':[]}", "linked[0].participants", "Give 2 to 6")]
    [InlineData("{'participants':['a','x'],'choices':[]}", "linked[0].participants[1]", "not a participant")]
    [InlineData("{'participants':['a','a'],'choices':[]}", "linked[0].participants[1]", "already in linked[0]")]
    [InlineData("{'participants':['a','listing'],'choices':[]}", "participants[2].preferences", "take her out of the link")]
    [InlineData("{'participants':['a','held'],'choices':[]}", "participants[3].current", "take her out of the link")]
    [InlineData("{'participants':['a','b']}", "linked[0].choices", "no choices")]
    [InlineData("{'participants':['a','b'],'choices':['t']}", "linked[0].choices[0]", "Give an array")]
    [InlineData("{'participants':['a','b'],'choices':[['t']]}", "linked[0].choices[0]", "1 entry for 2")]
    [InlineData("{'participants':['a','b'],'choices':[['t','u']]}", "linked[0].choices[0][1]", "not a team")]
    [InlineData("{'participants':['a','b'],'choices':[['t',{}]]}", "linked[0].choices[0][1]", "an object")]
    [InlineData("{'participants':['a','b'],'choices':[]}],'caps':[{'id':'c','teams':['t'],'quota':1}", "linked", "under caps")]
    public async Task A_link_that_cannot_be_meant_is_refused_with_its_place_and_fix(string link, string path, string advice)
    {
        var request =
            $"{{'teams':[{{'id':'t','quota':1}}],'participants':[{{'id':'a'}},{{'id':'b'}},{{'id':'listing','preferences':[]}},{{'id':'held','current':'t'}}],'linked':[{link}]}}";

        var fault = Assert.Single((await client.Post("matchings", request.Replace('\'', '"'))).Faults());

        Assert.Equal(path, fault.Key);
        Assert.Contains(advice, fault.Value);
    }
}
