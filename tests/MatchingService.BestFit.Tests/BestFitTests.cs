using System.Text.Json;
using static MatchingService.BestFit.Tests.Definitions;

namespace MatchingService.BestFit.Tests;

public class BestFitTests
{
    [Fact]
    public void It_equals_trying_every_allocation()
    {
        var impossible = 0;
        foreach (var request in new RandomRequests(seed: 1).Many(3_000))
        {
            var x = new Definitions(request);
            if (x.BestScore() is not { } best)
            {
                Assert.Matches("^No allocation keeps the held places.* alone: .", Assert.Throws<UnsolvableException>(() => request.Solve()).Message);
                impossible++;
                continue;
            }

            var result = request.Solve();
            var places = PlacesIn(result);
            Assert.True(x.Allows(places) && x.ScoreOf(places).SequenceEqual(best) && result.Optimality.Proved, request.ToJson());
        }

        Assert.InRange(impossible, 20, 400);
    }

    [Fact]
    public void It_gives_equal_bytes_twice_and_the_same_places_with_the_rows_shuffled()
    {
        var random = new RandomRequests(seed: 2, mostTeams: 7, mostPeople: 14);
        foreach (var request in random.Many(300).Select(WithNothingHeld))
        {
            var shuffled = request with
            {
                Teams = random.Shuffled(request.Teams.Select(team => team with { Mix = random.Shuffled(team.Mix) })),
                Participants = random.Shuffled(
                    request.Participants.Select(person => person with { Preferences = person.Preferences?.Select(random.Shuffled).ToArray() })
                ),
                Caps = random.Shuffled(request.Caps.Select(cap => cap with { Teams = random.Shuffled(cap.Teams) })),
                Apart = random.Shuffled(request.Apart.Select(random.Shuffled)),
                Together = random.Shuffled(request.Together.Select(random.Shuffled)),
            };

            var (result, other) = (request.Solve(), shuffled.Solve());

            Assert.Equal(JsonSerializer.Serialize(result), JsonSerializer.Serialize(request.Solve()));
            Assert.Equal(PlacesIn(result), PlacesIn(other));
            Assert.Equal(result.Certificate.InstanceSha256, other.Certificate.InstanceSha256);
        }
    }

    [Fact]
    public void The_certificate_judges_each_rule_of_an_allocation_made_elsewhere_with_a_witness()
    {
        var (random, failed) = (new RandomRequests(seed: 3), new HashSet<string>());
        foreach (var request in random.Many(2_000))
        {
            var given = random.AnyAllocation(request);
            var verdicts = (request with { Timetables = given }).Solve().Certificate.Properties;
            foreach (var (property, holds) in new Definitions(request).Rules(given.ToDictionary(own => own.Key, own => own.Value.ToArray())))
            {
                // A property is absent where its rule is not used.
                var verdict = verdicts.GetValueOrDefault(property);
                Assert.True(
                    holds ? verdict?.Holds != false : verdict is { Holds: false, Witnesses.Count: > 0 },
                    $"{property} {JsonSerializer.Serialize(given)} {request.ToJson()}"
                );
                failed.UnionWith(holds ? [] : [property]);
            }
        }

        Assert.Equal(6, failed.Count);
    }

    [Fact]
    public void A_conflict_names_only_the_rules_that_are_part_of_it()
    {
        MatchRequest request = new(
            [new("clay", 3), new("chess", 3)],
            [new("ana") { Pinned = "clay" }, new("ben") { Pinned = "clay" }, new("cy"), new("di")]
        )
        {
            Apart =
            [
                ["ana", "ben"],
            ],
            Together =
            [
                ["cy", "di"],
            ],
        };

        var message = Assert.Throws<UnsolvableException>(() => request.Solve()).Message;

        Assert.StartsWith("No allocation keeps the held places together with \"apart\". ", message);
        Assert.EndsWith("Participants 'ana' and 'ben' are to be kept apart, but both are in team 'clay'.", message);
    }

    [Theory]
    [InlineData("decline")]
    [InlineData("decline-and-wait")]
    public void Someone_who_declines_leaves_those_with_whom_she_was_kept_together(string reply)
    {
        MatchRequest request = new([new("clay", 2)], [new("ana"), new("ben")])
        {
            Together =
            [
                ["ana", "ben"],
            ],
        };

        var next = request.Revise(request.Solve(), $$$"""{"replies": {"ana": "{{{reply}}}"}}""");

        Assert.Equal([null, "clay"], next.Request.Solve().Assignments.Select(row => row.Team));
    }

    [Theory]
    [InlineData(3, false, 0)]
    [InlineData(2, false, 3)]
    [InlineData(3, true, 3)]
    public void People_whom_no_team_could_take_together_get_a_warning(int seats, bool areTwoApart, int warnedOf)
    {
        MatchRequest request = new([new("clay", seats)], [new("ana"), new("ben"), new("cy")])
        {
            Together =
            [
                ["ana", "ben"],
                ["cy", "ben"],
            ],
            Apart = areTwoApart
                ?
                [
                    ["ana", "cy"],
                ]
                : [],
        };

        var result = request.Solve();

        Assert.Equal(
            (warnedOf, warnedOf),
            (result.Summary.Unplaced, result.Warnings.Where(warning => warning.Code == "together-impossible").Sum(warning => warning.Count))
        );
    }

    [Fact]
    public void A_rule_of_its_own_chooses_it_and_another_mechanism_refuses_that_rule()
    {
        var request = MatchRequest.FromJson(Repository.Sample("study-groups"));

        var result = (request with { Options = request.Options with { Mechanism = null } }).Solve();
        var refusal = Assert.Throws<InvalidInputException>(() =>
            (request with { Options = request.Options with { Mechanism = "most-placed" } }).Solve()
        );

        Assert.Equal("best-fit", result.Mechanism);
        Assert.Contains(result.Warnings, warning => warning.Code == "best-fit-chosen");
        Assert.Contains("'best-fit'", refusal.Faults[0].Message);
    }

    [Theory]
    [InlineData("'apart':[['ana','bem']]", "apart[0][1]", "Did you mean 'ben'?")]
    [InlineData("'together':[['ana']]", "together[0]", "fewer than two")]
    [InlineData("'together':[['ana','ana']]", "together[0][1]", "twice")]
    [InlineData("'options':{'mix':[{'tag':'girl'}]}", "options.mix[0]", "no limit")]
    [InlineData("'options':{'mix':[{'tag':'girl','atLeast':3,'atMost':2}]}", "options.mix[0]", "at least 3 and at most 2")]
    [InlineData("'options':{'goal':'most-first-choices'}", "options.goal", "Only 'best-fit'")]
    [InlineData("'options':{'mechanism':'best-fit','effort':0}", "options.effort", "from 1 to")]
    [InlineData("'caps':[{'id':'c','teams':['clay'],'quota':1,'minimum':2}]", "caps[0].minimum", "quota")]
    public void Bad_input_is_refused_with_its_place(string fields, string path, string words)
    {
        var json = $"{{'teams':[{{'id':'clay','quota':2}}],'participants':[{{'id':'ana'}},{{'id':'ben'}}],{fields}}}".Replace('\'', '"');

        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => MatchRequest.FromJson(json).Solve()).Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(words, fault.Message);
    }

    internal static MatchRequest WithNothingHeld(MatchRequest request) =>
        request with
        {
            Participants = [.. request.Participants.Select(person => person with { Pinned = null, Current = null })],
        };
}
