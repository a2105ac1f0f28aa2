using System.Text.Json.Nodes;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Places;

public class PlaceInputTests
{
    [Fact]
    public void Records_that_a_program_serializes_itself_keep_their_pins()
    {
        MatchRequest request = new(
            [new("clay", 2), new("hike", 2)],
            [new("ana") { Pinned = "hike" }, new("ben") { Places = 2, PinnedPlaces = ["hike", "clay"] }, new("cy")]
        );

        Assert.Equal(request.ToJson(), MatchRequest.FromJson(System.Text.Json.JsonSerializer.Serialize(request with { Options = new() })).ToJson());
    }

    [Theory]
    [InlineData("AM", "am", true)]
    [InlineData("All day", "Morning", true)]
    [InlineData("Mon", "Mon AM", true)]
    [InlineData("Morning/Afternoon", "Afternoon", true)]
    [InlineData("Mon 9:00-11:00", "Mon 10:00–10:30", true)]
    [InlineData("Mon 9:00-11:00", "Tue 10:00-10:30", false)]
    [InlineData("9:00-10:00", "10:00-11:00", false)]
    [InlineData("9:00-10:00", "Afternoon", false)]
    [InlineData("Mon all day", "Tue AM", false)]
    [InlineData("midi", "après-midi", false)]
    [InlineData("Week 1 slot 1", "Week 1 slot 12", false)]
    public void Times_that_seem_to_overlap_get_a_warning(string one, string other, bool isWarned)
    {
        MatchRequest request = new([new("clay", 1) { Times = [one] }, new("hike", 1) { Times = [other] }], [new("ana") { Places = 2 }]);

        Assert.Equal(isWarned, request.Solve().Warnings.Any(warning => warning.Code == "times-may-overlap"));
    }

    [Theory]
    [InlineData("options", """{"places": 0}""", "options.places", "from 1 to 50")]
    [InlineData("options", """{"mechanism": "most-placed"}""", "options.mechanism", "does not take places")]
    [InlineData("participants", """{"places": 51}""", "participants[0].places", "from 1 to 50")]
    [InlineData("participants", """{"places": "two"}""", "participants[0].places", "places from 1 to 50")]
    [InlineData("participants", """{"preferences": ["chess", ["hike", "cley"]]}""", "participants[0].preferences[1][1]", "Did you mean 'clay'?")]
    [InlineData("participants", """{"pinned": ["chess", "hike"]}""", "participants[0].pinned", "share the time 'morning'")]
    [InlineData("participants", """{"pinned": ["clay am", "clay pm"]}""", "participants[0].pinned", "both sections of 'clay'")]
    [InlineData("participants", """{"pinned": ["chess", "chess"]}""", "participants[0].pinned", "twice")]
    [InlineData("participants", """{"pinned": ["chess", "clay pm"], "places": 1}""", "participants[0].pinned", "but has 1 place")]
    [InlineData("participants", """{"pinned": ["chess", "clay"]}""", "participants[0].pinned[1]", "not a team")]
    [InlineData("participants", """{"pinned": [null]}""", "participants[0].pinned[0]", "null")]
    [InlineData("participants", """{"pinned": "chess", "pinnedPlaces": ["hike"]}""", "participants[0].pinned", "twice")]
    [InlineData("participants", """{"current": "chess"}""", "participants[0].current", "Pin the place")]
    [InlineData("participants", """{"declined": ["chess"]}""", "participants[0].declined", "several places")]
    [InlineData("participants", """{"takesEmptySeat": true}""", "participants[0].takesEmptySeat", "several places")]
    [InlineData("teams", """{"subject": "hike"}""", "teams[0].subject", "a team's id")]
    [InlineData("teams", """{"subject": ""}""", "teams[0].subject", "empty")]
    [InlineData("teams", """{"times": ["morning", ""]}""", "teams[0].times[1]", "empty time")]
    [InlineData("teams", """{"times": "morning"}""", "teams[0].times", "Give an array")]
    [InlineData("teams", """{"minimum": 1}""", "teams[0].minimum", "optional")]
    [InlineData("teams", """{"reserves": [{"tag": "x", "seats": 1}]}""", "teams[0].reserves", "several places")]
    [InlineData("allocation", """{"ana": ["chess", "chess"]}""", "allocation.ana", "twice")]
    [InlineData("allocation", """{"ana": ["clay"]}""", "allocation.ana", "not a team")]
    [InlineData("allocation", """{"ana": [["chess"]]}""", "allocation.ana", "an array")]
    public void A_fault_has_its_place_and_fix(string part, string fields, string path, string words)
    {
        var request = JsonNode.Parse(DraftTests.Week);
        var changed = (request[part] ??= new JsonObject()) is JsonArray side ? side[0] : request[part];
        JsonNode.Parse(fields).AsObject().ToList().ForEach(field => changed[field.Key] = field.Value.DeepClone());

        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => MatchRequest.FromJson(request.ToJsonString())).Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData("""{"teams": [{"id": "a"}], "participants": [{"id": "p", "places": 2}]}""", "no team has a quota")]
    [InlineData("""{"teams": [{"id": "a", "times": ["mon"]}], "participants": [{"id": "p"}]}""", "need quotas")]
    [InlineData("""{"teams": [{"id": "a", "quota": 1}], "participants": [{"id": "p"}], "places": 2}""", "inside \"options\"")]
    [InlineData(
        """{"teams": [{"id": "a", "quota": 1}, {"id": "b", "quota": 1}], "participants": [{"id": "p"}], "allocation": {"p": ["a", "b"]}}""",
        "more \"places\""
    )]
    public void What_several_places_need_is_asked_for(string json, string words) =>
        Assert.Contains(words, Assert.Single(Assert.Throws<InvalidInputException>(() => MatchRequest.FromJson(json)).Faults).Message);

    [Fact]
    public void Times_have_their_limits()
    {
        static string FaultWith(int teams, int each) =>
            Assert
                .Throws<InvalidInputException>(
                    new MatchRequest(
                        [.. RandomCases.Ids("t", teams).Select(id => new Team(id, 1) { Times = RandomCases.Ids($"{id} ", each) })],
                        [new("p")]
                    ).ToInstance
                )
                .Faults.Single()
                .Message;

        Assert.Contains("more than 50 times", FaultWith(1, 51));
        Assert.Contains("more than 500 times", FaultWith(11, 50));
    }

    [Fact]
    public void What_cannot_be_filled_is_told_beforehand()
    {
        static IReadOnlyList<DataWarning> About(int places) =>
            Validation
                .Of(
                    (
                        MatchRequest.FromJson(DraftTests.Week.Replace("\"quota\": 2", "\"quota\": 0")) with
                        {
                            Options = new() { Places = places },
                        }
                    ).ToInstance()
                )
                .Warnings;

        Assert.Equal(["morning", "afternoon"], About(2).Single(warning => warning.Code == "time-short-of-seats").Ids);
        Assert.Equal(3, About(2).Single(warning => warning.Code == "fewer-seats-than-places").Count);
        Assert.Equal(["ana", "cy"], About(3).Single(warning => warning.Code == "more-places-than-fit").Ids);
        Assert.Empty(Validation.Of(MatchRequest.FromJson(DraftTests.Week).ToInstance()).Warnings);
    }

    [Fact]
    public void Keeping_places_pins_every_one_and_changes_count_people()
    {
        var first = SolvedRound.Of(DraftTests.Week);

        var next = first.Revise(
            """{"keepPlaces": true, "removeTeams": ["chess"], "teams": [{"id": "clay pm", "quota": 2}, {"id": "yoga", "quota": 5, "times": ["morning"]}], "participants": [{"id": "cy", "acceptsUnlisted": true}]}"""
        );
        var changes = next.Round.ChangesSince(first.Round);

        Assert.Equal("ana:clay pm ben:clay am cy:clay pm cy:yoga", next.Places);
        Assert.Equal(
            ["ana chess>  Worse", "cy chess>yoga  Better", "cy >clay pm  Better"],
            changes.Changes.Select(row => $"{row.Participant} {row.From}>{row.To}  {row.Effect}")
        );
        Assert.Equal((1, 1, 1), (changes.Counts.Better, changes.Counts.Worse, changes.Counts.Unchanged));
        Assert.Equal("clay pm", changes.Data.Single(change => change.Field == "pinned").Items[0].To);
    }

    [Fact]
    public void A_round_that_keeps_places_takes_none_away()
    {
        foreach (var first in new RandomPlaces(seed: 74).Many(400).Select(request => new SolvedRound(request)))
        {
            var (before, after) = (
                Timetable.Of(first.Result),
                Timetable.Of(first.Revise("""{"keepPlaces": true, "participants": [{"id": "new"}]}""").Result)
            );
            Assert.All(before, own => Assert.Equal(own.Value, after[own.Key].Take(own.Value.Length)));
        }
    }

    [Fact]
    public void A_subject_leaves_the_lists_with_its_last_section_and_a_new_section_joins_them()
    {
        var first = SolvedRound.Of(DraftTests.Week);

        Assert.Empty(first.Revise("""{"removeTeams": ["clay am", "clay pm"]}""").Request.Participants[0].Preferences[0]);
        Assert.Contains("cy:clay eve", first.Revise("""{"keepPlaces": true, "teams": [{"id": "clay eve", "quota": 1, "subject": "clay"}]}""").Places);
    }

    [Fact]
    public void A_round_can_give_a_second_place_and_refuses_replies_after_that()
    {
        var next = SolvedRound
            .Of(DraftTests.Week.Replace("\"places\": 2", "\"places\": 1"))
            .Revise("""{"keepPlaces": true, "options": {"places": 2}}""");

        Assert.Equal("ana:clay pm ana:chess ben:clay am cy:chess", next.Places);
        Assert.Equal("replies", Assert.Throws<InvalidInputException>(() => next.Revise("""{"replies": {"ana": "decline"}}""")).Faults.Single().Path);
        Assert.Equal(
            ["ana"],
            next.Revise("""{"keepPlaces": true, "participants": [{"id": "ana", "preferences": ["clay"]}]}""").Warnings.Single().Ids
        );
    }
}
