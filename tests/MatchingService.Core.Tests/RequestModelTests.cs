using System.Text.Json;
using System.Text.Json.Nodes;
using MatchingService.Core.Tests.Rules;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

/// <summary>What must follow from a field's declaration. A new field fails the first test until it is in these requests.</summary>
public class RequestModelTests
{
    private static readonly string[] WithEveryField =
    [
        """
            {"teams":[{"id":"a","quota":3,"reserves":[{"tag":"t","seats":1}],"name":"A","preferences":["p",["q","r"]],"acceptsUnlisted":true},
            {"id":"b","quota":2,"minimum":1},{"id":"c","quota":2,"minimum":2,"optional":true},{"id":"d","quota":1}],
            "participants":[{"id":"p","tags":["t"],"name":"P","preferences":["a",[]],"acceptsUnlisted":true},{"id":"q","pinned":"a"},
            {"id":"r","current":"b","preferences":[["a",null]]},{"id":"s","late":true,"declined":["b"],"declinedUnlisted":true,"takesEmptySeat":true}],
            "options":{"mechanism":"deferred-acceptance","lotterySeed":"draw","explain":["p"],"reserves":"additional","compare":["most-placed"]},
            "caps":[{"id":"x","teams":["d"],"quota":2,"sharing":"by-turns","name":"X"}]}
            """,
        """
            {"teams":[{"id":"a","quota":2}],"participants":[{"id":"p"}],"allocation":{"p":null},
            "caps":[{"id":"x","teams":["a"],"quota":0,"preferences":["p"],"acceptsUnlisted":true}]}
            """,
        """{"teams":[{"id":"a","quota":2}],"participants":[{"id":"p"},{"id":"q"}],"linked":[{"participants":["p","q"],"choices":[["a",null]]}]}""",
        """{"teams":[{"id":"a","quota":2}],"participants":[{"id":"p","pinned":"a"},{"id":"q"}],"keptLinks":[{"participants":["p","q"],"choices":[[],["a",null]]}]}""",
        """
            {"teams":[{"id":"a","quota":2,"location":{"x":1,"y":2.5},"criteria":[{"require":[{"fact":"f","atLeast":1,"atMost":2}],"name":"N"}]},
            {"id":"b","quota":1,"criteria":[]},{"id":"c","quota":1}],
            "participants":[{"id":"p","facts":{"f":1.5,"g":true,"h":["a"],"i":{"a":2}},"location":{"x":0,"y":0},"lotteryKey":"k","tickets":2}],
            "options":{"lotterySeed":"draw","criteria":[{"first":["g",["h"]]},{"highest":{"f":2}},{"lowest":"i"}],"lottery":"per-team"}}
            """,
        """{"teams":[{"id":"a","location":{"latitude":51.5,"longitude":-0.1}}],"participants":[{"id":"p"}]}""",
        """
            {"teams":[{"id":"a","quota":2,"subject":"s","times":["am"],"mix":[{"tag":"t","atLeast":1,"atMost":2}]},{"id":"b","quota":1}],
            "participants":[{"id":"p","tags":["t"],"pinned":["a","b"],"places":3},{"id":"q"},{"id":"r"}],
            "options":{"places":2,"mix":[{"tag":"t","atMost":1}],"goal":"most-first-choices","effort":5},
            "caps":[{"id":"x","teams":["a"],"quota":2,"mostTeams":1,"minimum":1}],"apart":[["p","q"]],"together":[["q","r"]]}
            """,
    ];

    [Fact]
    public void Every_field_is_read_and_written_back()
    {
        var seen = new HashSet<Field>();
        foreach (var json in WithEveryField.Select(text => text.ReplaceLineEndings("")))
        {
            var request = MatchRequest.FromJson(json);
            Assert.Equal(json, request.ToJson());
            seen.UnionWith(FieldsSetIn(request));
        }

        Assert.Empty(Shape.OfRequests.SelectMany(shape => shape.Fields).Except(seen).Select(field => field.Property));
    }

    [Theory]
    [InlineData(0, 18)]
    [InlineData(4, 8, "lotterySeed")]
    public void A_revision_can_remove_every_plain_field_which_the_changes_name_and_the_hash_shows(int which, int fields, string needed = "")
    {
        var request = MatchRequest.FromJson(WithEveryField[which]);
        var (result, tried) = (request.Solve(), 0);
        (string Part, IEnumerable<object> Records)[] parts =
        [
            ("teams", request.Teams),
            ("participants", request.Participants),
            ("caps", request.Caps ?? [new Cap("", [], 0)]),
            ("options", [request.Options]),
        ];
        foreach (var (part, records) in parts)
        {
            foreach (
                var field in Shape
                    .Of(records.First().GetType())
                    .Fields.Where(own => !own.IsRequired && own.Key != needed && own.Key is not ("quota" or "explain" or "compare"))
            )
            {
                if (records.FirstOrDefault(record => Field.IsSet(field.In(record))) is not { } owner)
                {
                    continue;
                }

                var patch = new JsonObject { [field.Key] = null };
                var revision = part == "options" ? (JsonNode)patch : new JsonArray(patch);
                _ = part == "options" || patch.TryAdd("id", (string)owner.GetType().GetProperty("Id").GetValue(owner));
                var next = request.Revise(result, new JsonObject { [part] = revision }.ToJsonString()).Request;
                var after = next.Solve();

                Assert.Contains(
                    (part, field.Key),
                    new Round(next, after).ChangesSince(new Round(request, result)).Data.Select(change => (change.Part, change.Field))
                );
                Assert.Equal(field.Key is "name" or "mechanism", after.Certificate.InstanceSha256 == result.Certificate.InstanceSha256);
                tried++;
            }
        }

        Assert.True(tried >= fields);
    }

    [Fact]
    public void Random_requests_keep_their_result_through_JSON()
    {
        foreach (var drawn in RandomRules.Many(seed: 61, 300, 5, 12).Concat(RandomLinks.Many(seed: 62, 100, 4, 8)))
        {
            var request = new MatchRequest(drawn.Teams, drawn.Participants)
            {
                Caps = drawn.Rules.Caps,
                Linked = drawn.Rules.Linked,
                Options = new()
                {
                    LotterySeed = drawn.Seed,
                    Reserves = drawn.Rules.Reserves,
                    Explain = [.. drawn.Participants.Select(person => person.Id)],
                },
            };

            Assert.Equal(JsonSerializer.Serialize(drawn.Solve()), JsonSerializer.Serialize(MatchRequest.FromJson(request.ToJson()).Solve()));
        }
    }

    [Fact]
    public void A_round_takes_only_its_own_result_also_from_storage()
    {
        var request = MatchRequest.FromJson(Repository.Sample("rules"));
        var stored = JsonSerializer.Deserialize<MatchingResult>(JsonSerializer.Serialize(request.Solve()));
        var edited = stored with { Assignments = [.. stored.Assignments.Select(row => row with { Team = null })] };
        static string Refusal(Func<object> call) => Assert.Single(Assert.Throws<InvalidInputException>(call).Faults).Message;

        Assert.Equal(stored.Assignments[0].Team, new Round(request, stored).Explain(stored.Assignments[0].Participant).Team);
        Assert.Contains("another request's", Refusal(() => new Round(MatchRequest.FromJson(Repository.Sample("quotas")), stored)));
        Assert.Contains("were changed", Refusal(() => new Round(request, edited)));
        Assert.Contains("not a team", Refusal(() => new Round(request, stored).WaitingListOf("nowhere")));
    }

    [Fact]
    public void An_instance_does_not_change_with_the_lists_that_it_was_made_from()
    {
        List<string> tags = ["a"];
        var request = new MatchRequest([new("t")], [new("p") { Tags = tags }]);
        var before = new Round(request, request.Solve());
        tags[0] = "b";

        Assert.Equal("a", Assert.Single(new Round(request, request.Solve()).ChangesSince(before).Data).Items[0].From);
    }

    private static IEnumerable<Field> FieldsSetIn(object record) =>
        Shape
            .Of(record.GetType())
            .Fields.Where(field => Field.IsSet(field.In(record)))
            .SelectMany(field =>
                (
                    field.Kind switch
                    {
                        FieldKind.Record => FieldsSetIn(field.In(record)),
                        FieldKind.Records => ((IEnumerable<object>)field.In(record)).SelectMany(FieldsSetIn),
                        FieldKind.Condition => ((Condition)field.In(record)).Leaves().Select(leaf => leaf.Bounds).SelectMany(FieldsSetIn),
                        _ => [],
                    }
                ).Append(field)
            );
}
