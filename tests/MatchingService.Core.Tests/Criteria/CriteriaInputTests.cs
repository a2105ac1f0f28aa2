namespace MatchingService.Core.Tests.Criteria;

public class CriteriaInputTests
{
    private const string Seeded = "'lotterySeed':'s'";

    [Theory]
    [InlineData("", "'facts':{'sibling':['nort']}", "", "participants[0].facts.sibling", "Did you mean 'north'?")]
    [InlineData("", "'facts':{'mark':{'south':1}}", "", "participants[0].facts.mark", "not a team")]
    [InlineData("", "'facts':{'age':'4'}", "", "participants[0].facts.age", "without quotes")]
    [InlineData("", "'facts':{'age':1,'age':2}", "", "participants[0].facts.age", "twice")]
    [InlineData("", "'facts':{'age':1e-40}", "", "participants[0].facts.age", "Round it")]
    [InlineData("", "'facts':{'age':1e40}", "", "participants[0].facts.age", "Round it")]
    [InlineData("", "'facts':{'age':12345.123456789012345678901234}", "", "participants[0].facts.age", "Round it")]
    [InlineData("", "'facts':{'choice':1}", "", "participants[0].facts.choice", "cannot be given")]
    [InlineData("", "'facts':['sibling']", "", "participants[0].facts", "Give an object")]
    [InlineData("'location':{'x':1,'y':1}", "'location':{'latitude':1,'longitude':1}", "", "participants[0].location", "team 'north' has x and y")]
    [InlineData("", "'location':{'latitude':139.7,'longitude':35.7}", "", "participants[0].location", "not the longitude")]
    [InlineData("", "'location':{'x':1}", "", "participants[0].location", "incomplete")]
    [InlineData("", "'location':{'lat':1,'longitude':1}", "", "participants[0].location.lat", "\"latitude\"")]
    [InlineData("", "'location':[1,2]", "", "participants[0].location", "Give an object")]
    [InlineData("", "'lotteryKey':'f'", "", "participants[0].lotteryKey", "Give a lotterySeed")]
    [InlineData("", "'tickets':2", "", "participants[0].tickets", "Give a lotterySeed")]
    [InlineData("", "'tickets':101", Seeded, "participants[0].tickets", "from 1 to 100")]
    [InlineData("", "'tickets':1.5", Seeded, "participants[0].tickets", "whole number of tickets")]
    [InlineData("", "", "'lottery':'per-team'", "options.lottery", "Give a lotterySeed")]
    [InlineData("'preferences':[['ana',null]]", "", $"{Seeded},'lottery':'per-team'", "teams[0].preferences", "has null")]
    [InlineData("'preferences':[['ana',null]]", "", "'criteria':[{'lowest':'a'}]", "teams[0].criteria", "has null")]
    [InlineData("'criteria':[{'lowest':'a','highest':'b'}]", "", "", "teams[0].criteria[0]", "exactly one")]
    [InlineData("", "", "'criteria':[{'name':'x'}]", "options.criteria[0]", "exactly one")]
    [InlineData("", "", "'criteria':['distance']", "options.criteria[0]", "Give an object")]
    [InlineData("", "", "'criteria':[{'first':'a'}]", "options.criteria[0].first", "Give an array")]
    [InlineData("", "", "'criteria':[{'first':['a',3]}]", "options.criteria[0].first[1]", "a fact's name")]
    [InlineData("", "", "'criteria':[{'require':{'atLeast':1}}]", "options.criteria[0]", "names no fact")]
    [InlineData("", "", "'criteria':[{'require':{'fact':'a','atLeast':2,'atMost':1}}]", "options.criteria[0]", "nobody can meet")]
    [InlineData("", "", "'criteria':[{'require':[[[[['a']]]]]}]", "options.criteria[0]", "4 deep")]
    [InlineData(
        "",
        "'facts':{'a':0.30000000000000004}",
        "'criteria':[{'highest':{'a':0.3333333333333333}}]",
        "options.criteria[0]",
        "would be rounded"
    )]
    public void A_fault_has_its_place_and_fix(string team, string person, string options, string path, string words)
    {
        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => MatchRequest.FromJson(Request(team, person, options))).Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void Faults_of_the_whole_request_come_at_once()
    {
        Criterion[] many = [.. Enumerable.Repeat(new Criterion { Lowest = "a" }, 21)];
        var request = new MatchRequest(
            [new Team("a", 1), new Team("b", 1) { Criteria = many }],
            [new Participant("p") { Facts = Enumerable.Range(0, 101).ToDictionary(k => $"{k}", _ => FactValue.Yes) }]
        )
        {
            Caps = [new Cap("c", ["a"], 1)],
            Options = new() { Criteria = [new() { First = [.. Enumerable.Repeat(Condition.Yes("a"), 101)] }] },
        };
        var balanced = new MatchRequest([new Team("a") { Criteria = [new() { Require = "x" }, null] }], [new Participant("p")]);

        static IEnumerable<string> Paths(MatchRequest request) =>
            Assert.Throws<InvalidInputException>(request.ToInstance).Faults.Select(fault => fault.Path);
        Assert.Equal(["participants[0].facts", "options.criteria", "teams[0].criteria", "teams[1].criteria"], Paths(request));
        Assert.Equal(["teams[0].criteria[0]", "teams[0].criteria[1]"], Paths(balanced));
    }

    [Theory]
    [InlineData("'facts':{'sibling':true}", "{'first':['sibling']}", "")]
    [InlineData("'tags':['sibling']", "{'first':['sibling']}", "")]
    [InlineData("'facts':{'sibling':true}", "{'first':['siblings']}", "fact-unknown: Did you mean 'sibling'?|fact-unused")]
    [InlineData("'location':{'x':1,'y':1}", "", "fact-unused: 'location'")]
    [InlineData("'location':{'x':1,'y':1}", "{'lowest':{'distance':1}}", "fact-missing: 'ana'")]
    [InlineData("'facts':{'age':{}}", "{'first':[{'fact':'age','atLeast':4}]}", "fact-missing: 'ana'")]
    [InlineData("", "{'lowest':'choice'}", "criteria-use-choice: 'north'")]
    public void Signs_of_wrong_data_get_a_warning(string person, string steps, string expected)
    {
        var warnings = MatchRequest.FromJson(Request("", person, $"'criteria':[{steps}]")).Solve().Warnings;
        var wanted = expected.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(one => one.Split(": ")).ToList();

        Assert.Equal(wanted.Select(one => one[0]), warnings.Select(warning => warning.Code));
        Assert.All(wanted.Zip(warnings), pair => Assert.Contains(pair.First.ElementAtOrDefault(1) ?? "", pair.Second.Message));
    }

    [Fact]
    public void Exchanged_coordinates_are_pointed_out_and_a_team_without_applicants_has_no_empty_list()
    {
        static Location At(decimal north, decimal east) => new() { Latitude = north, Longitude = east };
        var request = new MatchRequest(
            [new Team("t", 9) { Location = At(51.5m, -0.1m) }, new Team("u", 0) { Location = At(51.6m, -0.1m) }],
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(k => new Participant(
                        $"p{k}",
                        [
                            ["t"],
                        ]
                    )
                    {
                        Location = k == 2 ? At(-0.1m, 51.5m) : At(51.4m, k / 10m),
                    }),
            ]
        )
        {
            Options = new() { Criteria = [new() { Lowest = "distance" }] },
        };

        var warning = Assert.Single(request.Solve().Warnings);

        Assert.Equal(("location-far", "p2"), (warning.Code, Assert.Single(warning.Ids)));
    }

    private static string Request(string team, string person, string options) =>
        $"{{'teams':[{{'id':'north','quota':1,{team}}}],'participants':[{{'id':'ana',{person}}}],'options':{{{options}}}}}"
            .Replace(",}", "}")
            .Replace('\'', '"');
}
