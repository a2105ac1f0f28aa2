using System.Text;

namespace MatchingService.Api.Tests;

public class BadInputTests(TestService service) : IClassFixture<TestService>
{
    private const string North = "{'id':'north','quota':1}";
    private const string Ana = "{'id':'ana'}";

    private readonly HttpClient client = service.Client;

    [Theory]
    [InlineData("{'id':'north','capacity':1}", Ana, "teams[0].capacity", "team 'north', \"capacity\" is not a field here. Did you mean \"quota\"?")]
    [InlineData(North, "{'preferenses':[],'id':'ana'}", "participants[0].preferenses", "participant 'ana'", "Did you mean \"preferences\"?")]
    [InlineData(North, "{'id':'ana','quota':1}", "participants[0].quota", "the fields are")]
    [InlineData("{'id':'north','quota':1,'QUOTA':2}", Ana, "teams[0].quota", "given twice")]
    [InlineData(North + "," + North, Ana, "teams[1].id", "'north' is already used by teams[0]")]
    [InlineData(North, "{'id':1},{'id':'1'}", "participants[1].id", "already used")]
    [InlineData(
        North,
        "{'id':'ana','preferences':['north','nrth']}",
        "participants[0].preferences[1]",
        "Participant 'ana' lists 'nrth'",
        "Did you mean 'north'?"
    )]
    [InlineData(North, "{'id':'ana','preferences':[[],['north','NORTH']]}", "participants[0].preferences[1][1]", "Did you mean 'north'?")]
    [InlineData(North, "{'id':'ana','preferences':['ana']}", "participants[0].preferences[0]", "not a team but a participant")]
    [InlineData(North, "{'id':'ana','preferences':['{PropertyName}']}", "participants[0].preferences[0]", "'{PropertyName}'")]
    [InlineData(North + ",{'id':'south'}", Ana, "teams[1].quota", "'south' has no quota, but team 'north' has one")]
    [InlineData("{'id':'north','quota':-1}", Ana, "teams[0].quota", "negative")]
    [InlineData("{'id':'north','quota':1.5}", Ana, "teams[0].quota", "is 1.5. Give a whole number")]
    [InlineData("{'id':'north','quota':'2'}", Ana, "teams[0].quota", "without quotes")]
    [InlineData("{'id':'north','quota':1e400}", Ana, "teams[0].quota", "2,147,483,647")]
    [InlineData("", Ana, "teams", "no teams")]
    [InlineData(North, "", "participants", "no participants")]
    [InlineData("{'id':'north'}", "{'id':'ana','preferences':[['north',null]]}", "participants[0].preferences[0][1]", "no team has a quota")]
    [InlineData(North, "{'id':'ana','preferences':[null,'north']}", "participants[0].preferences[0]", "before the last tier")]
    [InlineData(North, "{'id':'ana','preferences':[null],'acceptsUnlisted':true}", "participants[0].preferences[0]", "beside \"acceptsUnlisted\"")]
    [InlineData(North, "{'name':'Ana'}", "participants[0].id", "has no id")]
    [InlineData(North, "{'id':''}", "participants[0].id", "has no id")]
    [InlineData(North, "{'id':1.0}", "participants[0].id", "is 1.0. An id is text")]
    [InlineData(North, "{'id':'\\ud800'}", "participants[0].id", "half of a")]
    [InlineData(North, "{'id':'ana','name':[]}", "participants[0].name", "is an array")]
    [InlineData(North, "{'id':'ana','acceptsUnlisted':'yes'}", "participants[0].acceptsUnlisted", "true or false")]
    [InlineData(North, "{'id':'ana','preferences':'north'}", "participants[0].preferences", "Give an array")]
    [InlineData(North, "{'id':'ana','preferences':[['north',['north']]]}", "participants[0].preferences[0][1]", "is an array")]
    [InlineData(North + ",null", Ana, "teams[1]", "is null. Give an object")]
    public async Task A_fault_in_a_party_is_named_with_its_place_and_fix(string teams, string participants, string path, params string[] words)
    {
        var fault = Assert.Single((await Post("matchings", $"{{'teams':[{teams}],'participants':[{participants}]}}")).Faults());

        Assert.Equal(path, fault.Key);
        Assert.All(words, expected => Assert.Contains(expected, fault.Value));
    }

    [Theory]
    [InlineData("matchings", "'options':{'mechanism':'deferred_acceptance'}", "options.mechanism", "Did you mean 'deferred-acceptance'?")]
    [InlineData("matchings", "'options':{'mechanism':'top-choice-round-robin'}", "options.mechanism", "cannot respect quotas")]
    [InlineData("runs", "'options':{'mechanism':'top-choice-round-robin'}", "options.mechanism", "cannot respect quotas")]
    [InlineData("matchings", "'options':{'seed':'x'}", "options.seed", "\"lotterySeed\"")]
    [InlineData("matchings", "'options':{'lotterySeed':''}", "options.lotterySeed", "empty")]
    [InlineData("matchings", "'options':{'explain':['ana','anna']}", "options.explain[1]", "Did you mean 'ana'?")]
    [InlineData("matchings", "'options':{'explain':[true]}", "options.explain[0]", "is true")]
    [InlineData("matchings", "'options':{'explain':'ana'}", "options.explain", "Give an array")]
    [InlineData("matchings", "'options':[]", "options", "Give an object")]
    [InlineData("matchings", "'mechanism':'round-robin'", "mechanism", "inside \"options\"")]
    [InlineData("matchings", "'Teams':[]", "teams", "given twice")]
    [InlineData("comparisons", "'allocation':{}", "allocation", "/api/v1/verifications")]
    [InlineData("verifications", "'options':{}", "allocation", "no allocation")]
    [InlineData("verifications", "'allocation':[]", "allocation", "Give an object")]
    [InlineData("verifications", "'allocation':{'anna':null}", "allocation.anna", "Did you mean 'ana'?")]
    [InlineData("verifications", "'allocation':{'ana':'nort'}", "allocation.ana", "Did you mean 'north'?")]
    [InlineData("verifications", "'allocation':{'ana':[['north']]}", "allocation.ana", "is an array")]
    [InlineData("verifications", "'allocation':{'ana':'north','ana':null}", "allocation.ana", "twice")]
    public async Task A_fault_elsewhere_is_too(string route, string rest, string path, string words)
    {
        var fault = Assert.Single((await Post(route, $"{{'teams':[{North}],'participants':[{Ana}],{rest}}}")).Faults());

        Assert.Equal(path, fault.Key);
        Assert.Contains(words, fault.Value);
    }

    [Theory]
    [InlineData("", "$", "empty")]
    [InlineData(" \n", "$", "empty")]
    [InlineData("[]", "$", "is an array")]
    [InlineData("null", "$", "is null")]
    [InlineData("id,quota", "$", "line 1, column 1")]
    [InlineData("{'teams':[{'id':'north'},{'id':'sou", "teams[1].id", "ends before everything is closed")]
    [InlineData("{'teams':[\n{'id':'é'},]}", "teams[0]", "line 2, column 12. A comma stands before")]
    [InlineData("{'teams':[] 'participants':[]}", "teams", "missing comma")]
    [InlineData("{/* note */}", "$", "no comments")]
    [InlineData("{“teams”:[]}", "$", "straight double quotes")]
    [InlineData("{'teams':[{'id':'a\\q'}]}", "teams[0].id", "backslash")]
    [InlineData("{'teams':[{'id':'a\nb'}]}", "teams[0].id", "line break")]
    [InlineData("{} {}", "$", "follows the end")]
    public async Task Broken_JSON_says_where_and_why(string body, string path, string words)
    {
        var fault = Assert.Single((await Post("matchings", body)).Faults());

        Assert.Equal(path, fault.Key);
        Assert.Contains(words, fault.Value);
    }

    [Fact]
    public async Task Deep_nesting_is_refused() =>
        Assert.Contains("64 levels", Assert.Single((await Post("matchings", "{'teams':[{'preferences':" + new string('[', 100_000))).Faults()).Value);

    [Fact]
    public async Task Bytes_that_are_not_what_they_claim_are_refused()
    {
        var packed = Calls.Gzip(Encoding.UTF8.GetBytes(Repository.Sample("quotas")));

        Assert.Contains("not UTF-8 at line 2, column 4", (await client.Post("matchings", Encoding.Latin1.GetBytes("{\n\"Zoë\":1}"))).Faults()["$"]);
        Assert.Contains("UTF-16", (await client.Post("matchings", [0xFF, 0xFE, (byte)'{', 0, 1])).Faults()["$"]);
        Assert.Contains("not gzip", (await client.Post("matchings", "{}", "Content-Encoding: gzip")).Faults()["$"]);
        Assert.Contains("damaged", (await client.Post("matchings", [.. packed[..20], .. new byte[50], .. packed[70..]])).Faults()["$"]);
        (await client.Post("matchings", "{}", "Content-Encoding: br")).Expect(HttpStatusCode.UnsupportedMediaType);
    }

    [Fact]
    public async Task Someone_left_out_of_a_balanced_allocation_is_a_fault() =>
        Assert.Equal(
            "allocation.ana",
            Assert.Single((await Post("verifications", $"{{'teams':[{{'id':'north'}}],'participants':[{Ana}],'allocation':{{}}}}")).Faults()).Key
        );

    [Fact]
    public async Task All_faults_come_at_once_up_to_100_with_the_total()
    {
        var participants = string.Join(
            ',',
            Enumerable.Range(0, 300).Select(k => $"{{'id':'p{k}','preferences':['nowhere']{(k < 30 ? ",'age':1" : "")}}}")
        );

        var answer = await Post("matchings", $"{{'teams':[{North}],'participants':[{participants}]}}");

        Assert.Equal(100, answer.Faults().Count);
        Assert.Equal(330, (int)answer.Json["totalErrors"]);
        Assert.Contains("participants[0].age", answer.Faults().Keys);
        Assert.Contains("participants[0].preferences[0]", answer.Faults().Keys);
    }

    [Theory]
    [InlineData("matchings", "quotas")]
    [InlineData("verifications", "verification")]
    public async Task No_mutation_of_a_request_gets_anything_but_a_result_or_a_clear_fault(string route, string sample)
    {
        string[] pieces =
        [
            "null",
            "[",
            "]",
            "{",
            "}",
            "[]",
            "{}",
            ",",
            ":",
            "\"",
            "\\",
            "\\ud83d",
            "\\u0000",
            "-1",
            "1e99",
            "true",
            "\"ana\"",
            "\"id\"",
            "\0",
            "\uFFFE",
        ];
        var (random, original) = (new Random(1), Repository.Sample(sample));
        var tokens = System.Text.RegularExpressions.Regex.Matches(original, @"""[^""]*""|\w+|\S");
        for (var round = 0; round < 1_500; round++)
        {
            var token = tokens[random.Next(tokens.Count)];
            var (at, length) = round % 3 == 0 ? (random.Next(original.Length), 0) : (token.Index, token.Length);
            var answer = await client.Post(
                route,
                round % 10 == 0 ? original[..at] : original.Remove(at, length).Insert(at, pieces[random.Next(pieces.Length)])
            );
            if (answer.Status != HttpStatusCode.OK)
            {
                Assert.NotEmpty(answer.Faults());
            }
        }
    }

    [Fact]
    public async Task Unknown_routes_and_methods_get_problem_documents()
    {
        Assert.Contains("/swagger", (await client.Get("matching")).Expect(HttpStatusCode.NotFound).Detail);
        Assert.Contains("POST", (await client.Get("matchings")).Expect(HttpStatusCode.MethodNotAllowed).Detail);
    }

    private Task<Answer> Post(string route, string singleQuoted) => client.Post(route, singleQuoted.Replace('\'', '"'));
}
