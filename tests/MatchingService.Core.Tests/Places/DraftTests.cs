using System.Security.Cryptography;
using System.Text;
using MatchingService.Core.Tests.Oracle;

namespace MatchingService.Core.Tests.Places;

public class DraftTests
{
    internal const string Week = """
        {"teams": [{"id": "clay am", "quota": 1, "subject": "clay", "times": ["morning"]},
                   {"id": "clay pm", "quota": 1, "subject": "clay", "times": ["afternoon"]},
                   {"id": "chess", "quota": 2, "times": ["morning"]},
                   {"id": "hike", "quota": 2, "times": ["morning", "afternoon"]}],
         "participants": [{"id": "ana", "preferences": ["clay", "chess", "hike"]},
                          {"id": "ben", "preferences": ["clay am", "hike"], "places": 1},
                          {"id": "cy", "preferences": ["clay", "chess"]}],
         "options": {"places": 2}}
        """;

    [Theory]
    [InlineData(61, 3_000, 7, 8)]
    [InlineData(62, 100, 12, 24)]
    public void The_draft_equals_its_definition(int seed, int count, int teams, int people)
    {
        foreach (var request in new RandomPlaces(seed, teams, people).Many(count))
        {
            var (expected, actual) = (Timetable.InWords(new LiteralDraft(request).Solve()), Timetable.InWords(Timetable.Of(request.Solve())));
            Assert.True(expected == actual, $"Expected {expected}, got {actual} for {request.ToJson()}");
        }
    }

    [Fact]
    public void Nobody_could_add_a_free_seat_to_her_timetable_or_swap_up_to_one()
    {
        foreach (var request in new RandomPlaces(seed: 63).Many(1_500))
        {
            var (x, timetables) = (new LiteralDraft(request), Timetable.Of(request.Solve()));
            var gains =
                from person in x.People
                from team in x.Teams.Select(team => team.Id).Except(timetables[person.Id])
                from givenUp in timetables[person.Id].Except(LiteralDraft.PinsOf(person)).Append(null)
                where LiteralDraft.Rank(person, team) < LiteralDraft.Rank(person, givenUp) && !x.IsClosed(timetables, team)

                // A move within a full cap would take a place that the cap gave in another turn.
                where x.CapOf(team) is not { } cap || cap.Teams.Sum(own => LiteralDraft.Size(timetables, own)) < cap.Quota
                let changed = new Dictionary<string, string[]>(timetables) { [person.Id] = [.. timetables[person.Id].Except([givenUp]), team] }
                where x.Feasibility(changed).Values.All(holds => holds)
                select $"{person.Id} could have {team} for {givenUp} in {request.ToJson()}";
            Assert.Empty(gains);
        }
    }

    [Fact]
    public void The_certificate_equals_the_definitions_in_every_pick_and_each_check_is_seen_to_fail()
    {
        var (random, failed) = (new RandomPlaces(seed: 64, mostTeams: 5, mostPeople: 5), new HashSet<string>());
        foreach (var request in random.Many(2_500))
        {
            var judged = request with { Timetables = random.Edited(request) };
            var (x, result) = (new LiteralDraft(request), judged.Solve());
            foreach (
                var (name, holds) in Verdicts(x, Timetable.Of(result)).Where(expected => result.Certificate.Properties.ContainsKey(expected.Key))
            )
            {
                var verdict = result.Certificate.Properties[name];
                Assert.True(holds == verdict.Holds, $"{name} should be {holds} for {judged.ToJson()}");
                Assert.Equal(holds == false, verdict.Witnesses.Count > 0);
                Assert.True(
                    name is "withinQuotas" or "withinCaps" or "placesKept" or "stable" || verdict.Witnesses.All(witness => witness.Pick >= 1)
                );
                failed.UnionWith(holds == false ? [name] : []);
            }
        }

        Assert.Equal(
            "individuallyRational nonWasteful paretoOptimal participantJustifiedEnvyFree placesKept stable swapStable teamJustifiedSdEf1 timetablesValid withinCaps withinQuotas",
            string.Join(' ', failed.Order(StringComparer.Ordinal))
        );
    }

    [Theory]
    [InlineData("""{"ana": ["clay am", "chess"]}""", "timetablesValid", 2, "in team 'chess', and in team 'clay am', which also takes up 'morning'")]
    [InlineData("""{"ana": ["clay am", "clay pm"]}""", "timetablesValid", 2, "which is also a section of 'clay'")]
    [InlineData("""{"ben": ["hike", "clay am"]}""", "timetablesValid", 2, "also takes up")]
    [InlineData("""{"ana": ["clay pm"], "ben": "clay am", "cy": ["chess"]}""", "nonWasteful", 2, "Pick 2: Participant 'ana'")]
    public void A_witness_names_its_pick(string allocation, string property, int pick, string words)
    {
        var witness = MatchRequest.FromJson($"{Week[..^1]}, \"allocation\": {allocation}}}").Solve().Certificate.Properties[property].Witnesses[0];

        Assert.Equal(pick, witness.Pick);
        Assert.Contains(words, witness.Message);
    }

    [Fact]
    public void Too_many_places_a_short_team_and_a_needless_closure_each_fail()
    {
        var request = new MatchRequest(
            [new("a", 2), new("b", 2), new("c", 2) { Minimum = 2, Optional = true }],
            [
                new(
                    "p",
                    [
                        ["c"],
                        ["a", "b"],
                    ]
                ),
                new(
                    "q",
                    [
                        ["c"],
                        ["a"],
                    ]
                ),
            ]
        )
        {
            Options = new() { Places = 2 },
        };
        bool? Holds(string property, params string[] teams) =>
            Matcher
                .VerifyTimetables(request.ToInstance(), new Dictionary<string, IReadOnlyList<string>> { ["p"] = teams })
                .Certificate.Properties[property]
                .Holds;

        Assert.Equal([false, true], [Holds("timetablesValid", "a", "b", "c"), Holds("timetablesValid", "a", "b")]);
        Assert.Equal([false, true], [Holds("minimumsMet", "c"), Holds("minimumsMet", "a")]);
        Assert.False(Holds("closuresJustified", "a"));
    }

    [Fact]
    public void A_result_counts_people_and_places_apart_and_says_who_is_short()
    {
        var result = MatchRequest.FromJson(Week).Solve();

        Assert.Equal("ana:clay pm,chess ben:clay am cy:chess", Timetable.InWords(Timetable.Of(result)));
        Assert.Equal([1, 2, 1, 1], result.Assignments.Select(row => row.Pick));
        Assert.Equal((3, 0), (result.Summary.Placed, result.Summary.Unplaced));
        Assert.Equal(
            new()
            {
                Wanted = 5,
                Filled = 4,
                OffList = 0,
                PeopleShort = 1,
            },
            result.Summary.Places
        );
        Assert.Equal(
            "Has 1 of 2 places. Of the other teams that they accept, 1 does not fit the timetable and 1 is full.",
            result.Shortfalls.Single().Message
        );
    }

    [Fact]
    public void With_one_place_each_a_subject_is_only_a_tie_and_the_answer_has_nothing_new()
    {
        var request = MatchRequest.FromJson(Week.Replace("\"places\": 2", "\"places\": 1"));
        var plain = MatchRequest.FromJson(Week.Replace("[\"clay\",", "[[\"clay am\", \"clay pm\"],"));
        plain = new(
            [.. plain.Teams.Select(team => new Team(team.Id, team.Quota))],
            [.. plain.Participants.Select(person => person with { Places = null })]
        );
        static string Answer(MatchingResult result) =>
            System.Text.Json.JsonSerializer.Serialize(result).Replace(result.Certificate.InstanceSha256, "");

        Assert.Equal(Answer(plain.Solve()), Answer(request.Solve()));
        Assert.Equal(plain.Solve().Certificate.InstanceSha256, (plain with { Options = new() { Places = 1 } }).Solve().Certificate.InstanceSha256);
    }

    [Fact]
    public void The_hashes_are_of_the_text_that_the_manual_describes()
    {
        var result = MatchRequest
            .FromJson(
                """
                {"teams": [{"id": "a", "quota": 1, "subject": "s", "times": ["tue", "mon", "tue"]}, {"id": "b", "quota": 1}],
                 "participants": [{"id": "p", "preferences": ["s"], "places": 2, "pinned": ["b", "a"]}, {"id": "q"}]}
                """
            )
            .Solve();
        static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.Replace(' ', '\t'))));

        Assert.Equal(
            Hash(
                "team a 1 *\nteam b 1 *\nparticipant p 1;\nparticipant q *\npinned p b\npinned p a\nsubject a s\ntime a mon\ntime a tue\nplaces p 2\n"
            ),
            result.Certificate.InstanceSha256
        );
        Assert.Equal(Hash("p b a\nq \n"), result.Certificate.AllocationSha256);
    }

    [Fact]
    public void A_request_comes_back_from_its_json_with_its_subjects_pins_and_timetables()
    {
        var random = new RandomPlaces(seed: 65);
        foreach (var request in random.Many(200).Select(drawn => drawn with { Timetables = random.Edited(drawn) }))
        {
            var (expected, actual) = (
                request.Solve().Certificate,
                MatchRequest.FromJson(MatchRequest.FromJson(request.ToJson()).ToJson()).Solve().Certificate
            );
            Assert.Equal((expected.InstanceSha256, expected.AllocationSha256), (actual.InstanceSha256, actual.AllocationSha256));
            Assert.DoesNotMatch("pinnedPlaces|timetables", request.ToJson());
        }

        Assert.Equal("clay", MatchRequest.FromJson(Week).Participants[0].Preferences[0][0]);
    }

    private static Dictionary<string, bool?> Verdicts(LiteralDraft x, Dictionary<string, string[]> timetables)
    {
        string[] ofEachPick = ["nonWasteful", "participantJustifiedEnvyFree", "stable", "teamJustifiedSdEf1", "swapStable", "paretoOptimal"];
        var verdicts = x.Feasibility(timetables).ToDictionary(own => own.Key, own => (bool?)own.Value);
        var isFeasible = !verdicts.ContainsValue(false);
        Array.ForEach(ofEachPick, name => verdicts[name] =
                isFeasible ? true
                : name == "stable" ? false
                : null);
        string[] closed = [.. x.Teams.Select(team => team.Id).Where(team => x.IsClosed(timetables, team))];
        for (var pick = 1; isFeasible && pick <= x.People.Max(x.PlacesOf); pick++)
        {
            if (x.PickOf(x.Before(timetables, pick), pick, closed) is { Participants: [_, ..] } market)
            {
                var table = new RuleTable(market);
                var found = new RuleDefinitions(
                    table,
                    table.FromPlaces([.. market.Participants.Select(person => timetables[person.Id].ElementAtOrDefault(pick - 1))])
                ).Verdicts();
                Array.ForEach(ofEachPick, name =>
                    verdicts[name] = found[name] is null || verdicts[name] is null ? null : verdicts[name] & found[name]
                );
            }
        }

        return verdicts;
    }
}
