using System.Text.Json.Nodes;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Explanations;

/// <summary>The small synthetic cases in Fixtures/words. On each a sentence, a waiting list or a promise was once untrue, and each says what is right.</summary>
public class WordCaseTests
{
    [Theory]
    [InlineData(
        "boston-blames-lottery",
        "ben",
        "b",
        PassedOverReason.FilledInEarlierRound,
        "Team 'b' has 1 seat. You applied there in round 2, and it had given one seat for good in an earlier round."
    )]
    [InlineData(
        "cap-holder-called-higher-ranked",
        "ben",
        "lab",
        PassedOverReason.CapFull,
        "Team 'lab' comes under the cap 'chem', which may take 2 people in all and is full. One place went to someone who already held it. "
            + "You were considered for the one place open to all. It went to someone ranked above you: your rank there is 2, and theirs is 1."
    )]
    [InlineData(
        "claim-under-most-placed",
        "ana",
        "a",
        PassedOverReason.JustifiedClaim,
        "Team 'a' gave a seat to someone who comes after you in its ranking. The method chosen for this match, most-placed, allows that: it"
            + " sets the teams' rankings aside in order to place more people, and higher on their lists."
    )]
    [InlineData(
        "drafted-told-she-lost",
        "ana",
        "city",
        PassedOverReason.NeededForMinimum,
        "Team 'city' could have taken you, but team 'rural' must have at least 1 member and cannot spare you."
    )]
    [InlineData(
        "had-none",
        "cy",
        "b",
        PassedOverReason.CapFull,
        "Team 'b' comes under the cap 'chem', which may take 2 people in all and is full. You were considered for the 2 places open to all."
            + " Applicants were not ranked. The tie was settled by the order of submission: your number is 3, and the "
            + "last seat went to number 2."
            + " Team 'b' was left with no members, and does not run."
    )]
    [InlineData(
        "partner-blamed",
        "ana",
        "north",
        PassedOverReason.PartnerNotPlaced,
        "Joint choice 1: Team 'north' had no room for you together with those linked with you."
    )]
    [InlineData(
        "partner-blamed",
        "ben",
        "north",
        PassedOverReason.PartnerNotPlaced,
        "Joint choice 1: Team 'north' had no room for you together with those linked with you."
    )]
    [InlineData("late-holder", "ana", "a", PassedOverReason.SeatsHeld, "Team 'a' has 1 seat. One seat went to someone who already held it.")]
    [InlineData(
        "late-takes-reserve",
        "ana",
        "north",
        PassedOverReason.SeatsReserved,
        "Team 'north' has 1 seat. It gave one seat under its reserve for 'low income', which does not apply to you."
    )]
    [InlineData(
        "reserve-cutoff-identifies-holder",
        "ben",
        "a",
        PassedOverReason.SeatsReserved,
        "Team 'a' has 2 seats. It gave one seat under its reserve for 'special needs', which does not apply to you. You were considered for"
            + " the one seat open to all. It went to someone ranked above you: your rank there is 2, and theirs is 1."
    )]
    public void A_refusal_gives_the_true_cause(string name, string participant, string team, PassedOverReason reason, string message)
    {
        var passed = Last(name).Round.Explain(participant).PassedOver.Single(own => own.Team == team);

        Assert.Equal((reason, message), (passed.Reason, passed.Message));
    }

    [Theory]
    [InlineData(
        "drafted-told-she-lost",
        "ana",
        "You are placed in team 'rural', your choice number 2. Team 'rural' must have at least 1 member, and cannot spare you."
    )]
    [InlineData("late-holder", "di", "You are placed in team 'a'. You keep the place that you held.")]
    [InlineData("late-takes-reserve", "di", "You are placed in team 'north'. You have one of the seats that are reserved for 'low income'.")]
    [InlineData(
        "removed-first-choice",
        "ana",
        "You are placed in team 'b', your choice number 2. Your choice number 1 was not available in this round."
    )]
    [InlineData("keepplaces-splits-link", "ben", "You have no place. Your list in this round has no team that you prefer to staying unplaced.")]
    public void An_outcome_is_told_truly(string name, string participant, string message) =>
        Assert.Equal(message, Last(name).Round.Explain(participant).Message);

    [Theory]
    [InlineData("da-holder-jumps-waiting-list", "ana:south ben:north")]
    [InlineData("keepplaces-splits-link", "ana:north ben:-")]
    [InlineData("keepplaces-undoes-draft", "ana:rural")]
    [InlineData("optional-emptied-by-round", "ana:b ben:b")]
    public void A_later_round_keeps_its_promise(string name, string places)
    {
        var last = Last(name);

        Assert.Equal(places, last.Places);
        Assert.NotEqual(false, last.Result.Certificate.Properties.GetValueOrDefault("minimumsMet")?.Holds);
    }

    [Theory]
    [InlineData("da-holder-jumps-waiting-list", "north", "ben")]
    [InlineData("linked-number-1-is-skipped", "north", "di")]
    [InlineData("null-tie-jumps-waiting-list", "a", "ana ben")]
    public void Number_1_gets_the_seat(string name, string team, string waiting)
    {
        var first = First(name);
        var told = first.People.SelectMany(id => first.Round.Explain(id).WaitingLists, (id, place) => (place.Position, id));

        Assert.Equal(waiting.Split(' '), first.Round.WaitingListOf(team).Waiting);
        Assert.Equal(waiting.Split(' ').Select((id, index) => (index + 1, id)), told.Order());
        Assert.Equal(team, Last(name).TeamOf(waiting.Split(' ')[0]));
    }

    [Theory]
    [InlineData("decline-by-releasing")]
    [InlineData("decline-by-shorter-list")]
    public void Half_of_a_refusal_is_warned_of_and_a_reply_says_it_in_one_field(string name)
    {
        var declined = First(name).Revise("""{"replies": {"ana": "decline-and-wait"}}""");

        Assert.Equal(["ana"], Last(name).Warnings.Single(warning => warning.Code == "place-not-given-up").Ids);
        Assert.Equal("cy:a ana:- ben:b", declined.Places);
        Assert.Equal(["ana"], declined.Round.WaitingListOf("a").Waiting);
    }

    [Fact]
    public void The_empty_seats_are_offered_in_one_field() =>
        Assert.Equal("ana:a ben:b cy:b", First("offer-empty-seats").Revise("""{"offerEmptySeats": true}""").Places);

    [Fact]
    public void A_split_link_that_moves_to_a_later_joint_choice_is_worse_off()
    {
        var first = First("keepplaces-splits-link");
        var split = first.Revise("""{"keepPlaces": true, "participants": [{"id": "ben", "preferences": ["south"]}]}""");

        Assert.Equal("You were given your joint choice number 1, in which you yourself go without a place.", first.Round.Explain("ben").Message);
        Assert.Equal(Effect.Worse, Assert.Single(split.Round.ChangesSince(first.Round).Changes).Effect);
    }

    [Fact]
    public void A_team_that_its_cap_left_empty_says_so() =>
        Assert.Equal("It needed 2 members. 2 would rather be in it, but its cap is full.", First("had-none").Result.Teams[1].Closure.Message);

    [Fact]
    public void Most_placed_warns_when_it_has_closed_teams() =>
        Assert.Equal(["a", "b", "c"], First("closures-place-nobody").Result.Warnings.Single(warning => warning.Code == "not-most-placed").Ids);

    [Fact]
    public void Nothing_is_told_of_the_last_holder_of_a_tag_that_she_lacks()
    {
        var passed = First("reserve-cutoff-identifies-holder").Round.Explain("ben").PassedOver[0];

        Assert.Null(passed.Reserves[0].Cutoff);
        Assert.Equal(
            new SeatGroup
            {
                Kind = SeatKind.Reserved,
                Tag = "special needs",
                Count = 1,
                Considered = false,
            },
            passed.Facts.Groups[0]
        );
    }

    [Theory]
    [InlineData("late-closes-team", "ana")]
    [InlineData("late-takes-reserve", "ana")]
    [InlineData("late-takes-turn", "ben")]
    public void A_latecomer_can_cost_the_others_and_two_rounds_avoid_that(string name, string loser)
    {
        var together = First(name);
        var onTime = new SolvedRound(together.Request with { Participants = [.. together.Request.Participants.Where(person => !person.Late)] });
        var latecomers = JsonNode.Parse(together.Request.ToJson())["participants"].AsArray().Where(person => person["late"] is not null);
        var later = onTime.Revise(new { keepPlaces = true, participants = latecomers });

        Assert.True(together.Prefers(loser, onTime.TeamOf(loser), together.TeamOf(loser)));
        Assert.DoesNotContain(later.Round.ChangesSince(onTime.Round).Changes, change => change.Effect == Effect.Worse);
    }

    [Fact]
    public void Linked_twins_win_a_lottery_as_seldom_as_the_manual_says()
    {
        const int Seeds = 2_000;
        var request = First("twins-lose-the-lottery").Request;
        var wins = Enumerable
            .Range(0, Seeds)
            .Count(seed => (request with { Options = new() { LotterySeed = $"{seed}" } }).Solve().Linked[0].Choice == 1);

        Assert.InRange(100.0 * wins / Seeds, 5, 7);
        Assert.InRange(100.0 * ((10 * Seeds) - (2 * wins)) / 38 / Seeds, 25.5, 26.5);
    }

    [Fact]
    public void A_couple_has_no_claim_on_a_partners_seat_for_which_others_wait()
    {
        var round = SolvedRound.Of(
            """
            {"teams": [{"id": "north", "quota": 1, "preferences": ["ana", "cy", "ben"]}, {"id": "south", "quota": 1}],
             "participants": [{"id": "ana"}, {"id": "ben"}, {"id": "cy", "preferences": ["north"]}],
             "linked": [{"participants": ["ana", "ben"], "choices": [["south", "north"], ["north", "south"]]}],
             "allocation": {"ana": "north", "ben": "south"}}
            """
        );

        Assert.Equal(PassedOverReason.OthersWaitAhead, round.Round.Explain("ben").PassedOver[0].Reason);
        Assert.Equal(PassedOverReason.PartnerNotPlaced, round.Round.Explain("ana").PassedOver[0].Reason);
    }

    private static JsonNode Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/MatchingService.Core.Tests/Fixtures/words/{name}.json")));

    private static SolvedRound First(string name) => SolvedRound.Of(Read(name)["request"].ToJsonString());

    private static SolvedRound Last(string name) =>
        (Read(name)["revisions"]?.AsArray() ?? []).Aggregate(First(name), (round, revision) => round.Revise(revision.ToJsonString()));
}
