using MatchingService.Core.Tests.Rules;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rounds;

/// <summary>Whole seasons of later rounds, judged by the lists that people gave at the start.</summary>
public class SeasonTests
{
    private readonly Random random = new(51);

    [Fact]
    public void Through_a_season_nobody_is_worse_off_no_reply_is_forgotten_and_no_met_minimum_is_lost()
    {
        var (moves, upheld) = (0, 0);
        foreach (var first in Seasons(seed: 52, count: 500))
        {
            var (round, givenUp) = (first, new HashSet<(string Person, string? Team)>());
            for (var count = 0; count < 4; count++)
            {
                var (revision, replies) = AnyRevision(round);
                var next = round.Revise(revision);
                foreach (var id in next.People)
                {
                    var (reply, had, has) = (replies.GetValueOrDefault(id), round.TeamOf(id), next.TeamOf(id));
                    givenUp.UnionWith(GivenUp(first, round, id, reply).Select(team => (id, team)));
                    Assert.False(has is not null && givenUp.Contains((id, has)), $"{id} is given {has} after giving it up: {next}");
                    Assert.True(reply != Reply.Accept || has == had, $"{id} accepted, and was moved: {next}");
                    Assert.True(
                        reply is Reply.Decline or Reply.DeclineAndWait || had is null || has == had || first.Prefers(id, has, had),
                        $"{id} is no better off: {next}"
                    );
                    Assert.True(
                        has == had
                            || has is null
                            || round.BasisOf(id) == Basis.Pinned
                            || next.BasisOf(id) == Basis.EmptySeat
                            || round.Round.WaitingListOf(has).Waiting.Contains(id)
                            || first.HasPartnerAmong(id, [.. replies.Keys, .. round.People.Except(next.People)]),
                        $"{id} did not wait for {has}: {next}"
                    );
                    moves += has == had ? 0 : 1;
                }

                foreach (var (team, row) in next.Request.Teams.Zip(next.Result.Teams))
                {
                    var isUpheld = next.Request.Participants.Count(person => (person.Pinned ?? person.Current) == team.Id) >= team.Minimum;
                    Assert.True(
                        !isUpheld || row.Members.Count >= team.Minimum || (team.Optional && row.Members is []),
                        $"{team.Id} lost its minimum: {next}"
                    );
                    upheld += isUpheld ? 1 : 0;
                }

                round = next;
            }
        }

        Assert.True(moves > 2_000 && upheld > 500, $"Only {moves} moves and {upheld} minimums were seen.");
    }

    [Fact]
    public void Number_1_gets_the_next_seat_unless_her_letter_says_why_she_may_not()
    {
        var promises = 0;
        foreach (var round in Seasons(seed: 53, count: 1_000).SelectMany(first => new[] { first, first.Revise(AnyRevision(first).Revision) }))
        {
            var firsts = round.People.SelectMany(id => round.Round.Explain(id).WaitingLists, (id, place) => (id, place));
            foreach (var (id, place) in firsts.Where(own => own.place is { Position: 1, Caveats: [] }))
            {
                var team = round.Result.Teams.Single(team => team.Id == place.Team);
                var leaver = team.Members.FirstOrDefault(member => !round.HasPartnerAmong(member, round.People));
                var next = round.Revise(
                    leaver is null || random.Next(2) == 0
                        ? new { keepPlaces = true, teams = new[] { new { id = team.Id, quota = team.Seats + 1 } } }
                        : new { replies = new Dictionary<string, Reply> { [leaver] = Reply.Decline } }
                );

                Assert.True(next.TeamOf(id) is not null && !round.Prefers(id, team.Id, next.TeamOf(id)), $"{id} was skipped at {team.Id}: {next}");
                promises++;
            }
        }

        Assert.True(promises > 500, $"Only {promises} promises were tried.");
    }

    [Fact]
    public void Offering_the_empty_seats_costs_nobody_a_place_and_leaves_nobody_beside_one()
    {
        var offered = 0;
        foreach (var round in Seasons(seed: 54, count: 600))
        {
            var revision = AnyRevision(round).Revision;
            revision["offerEmptySeats"] = false;
            var without = round.Revise(revision);
            revision["offerEmptySeats"] = true;
            var with = round.Revise(revision);

            var withRoom = with.Result.Teams.Where(team => team.Members.Count < team.Seats && team.Closed != true);
            var isRoom = withRoom.Any(team => with.Result.Caps?.Any(cap => cap.Teams.Contains(team.Id) && cap.Placed == cap.Quota) != true);
            var isIndifferent = round.Request.Participants.Any(person => person.Preferences?.Any(tier => tier.Contains(null)) == true);
            foreach (var person in with.Request.Participants)
            {
                Assert.True(
                    isIndifferent || without.TeamOf(person.Id) is not { } own || with.TeamOf(person.Id) == own,
                    $"{person.Id} lost a seat: {with}"
                );
                Assert.False(
                    isRoom && with.TeamOf(person.Id) is null && !person.DeclinedUnlisted && !with.HasPartnerAmong(person.Id, with.People),
                    $"{person.Id} is left out: {with}"
                );
                offered += with.BasisOf(person.Id) == Basis.EmptySeat ? 1 : 0;
            }
        }

        Assert.True(offered > 100, $"Only {offered} seats were offered.");
    }

    [Fact]
    public void Linked_people_who_keep_their_places_only_move_to_a_better_joint_choice()
    {
        var moved = 0;
        foreach (var instance in RandomLinks.Many(seed: 55, count: 1_500, mostTeams: 4, mostParticipants: 9))
        {
            var first = new SolvedRound(instance.ToRequest(Mechanism.DeferredAcceptance));
            var teams = first.Request.Teams.Select(team => new { id = team.Id, quota = team.Quota + random.Next(3) });
            var next = first.Revise(new { offerEmptySeats = true, teams });
            foreach (var link in first.Request.Linked)
            {
                int ChoiceIn(SolvedRound round) =>
                    link
                        .Choices.Append([.. link.Participants.Select(_ => (string?)null)])
                        .ToList()
                        .FindIndex(link.Participants.Select(round.TeamOf).SequenceEqual);
                Assert.True(ChoiceIn(next) >= 0 && ChoiceIn(next) <= ChoiceIn(first), $"The link of {link.Participants[0]} was split: {next}");
                moved += ChoiceIn(next) < ChoiceIn(first) ? 1 : 0;
            }
        }

        Assert.True(moved > 100, $"Only {moved} links moved.");
    }

    [Fact]
    public void Through_a_season_a_couple_who_both_have_a_place_have_one_of_their_joint_choices()
    {
        var moved = 0;
        foreach (var instance in RandomLinks.Many(seed: 56, count: 800, mostTeams: 5, mostParticipants: 8))
        {
            var round = new SolvedRound(instance.ToRequest(Mechanism.DeferredAcceptance));
            for (var count = 0; count < 4; count++)
            {
                var replies = round.People.Where(_ => random.Next(4) == 0).ToDictionary(id => id, _ => Reply.DeclineAndWait);
                var next = round.Revise(
                    new { replies, removeTeams = round.Request.Teams.Skip(1).Where(_ => random.Next(8) == 0).Select(team => team.Id).ToList() }
                );
                foreach (
                    var link in instance.Rules.Linked.Where(link =>
                        link.Participants.Count == 2 && link.Participants.All(id => next.TeamOf(id) is not null)
                    )
                )
                {
                    Assert.True(
                        link.Choices.Any(link.Participants.Select(next.TeamOf).SequenceEqual),
                        $"The link of {link.Participants[0]} was split: {next}"
                    );
                    moved += count > 0 && link.Participants.Any(id => next.TeamOf(id) != round.TeamOf(id)) ? 1 : 0;
                }

                round = next;
            }
        }

        Assert.True(moved > 20, $"Only {moved} couples moved.");
    }

    [Theory]
    [InlineData("""{"replies": {"ana": "decline-and-wait", "ben": "decline-and-wait"}}""", "cy:north ana:- ben:-")]
    [InlineData("""{"replies": {"ana": "decline-and-wait", "ben": "decline-and-wait", "cy": "decline"}}""", "cy:- ana:north ben:north")]
    [InlineData("""{"keepPlaces": true, "removeTeams": ["south"]}""", "cy:north ana:east ben:east")]
    [InlineData("""{"removeTeams": ["south"]}""", "cy:north ana:east ben:east")]
    [InlineData("""{"replies": {"ana": "decline-and-wait"}, "offerEmptySeats": true}""", "cy:north ana:- ben:south")]
    public void Twins_are_not_split_however_many_rounds_kept_their_places(string revision, string places)
    {
        var round = SolvedRound.Of(
            """
            {"teams": [{"id": "north", "quota": 2}, {"id": "south", "quota": 2}, {"id": "east", "quota": 2}],
             "participants": [{"id": "cy", "preferences": ["north"]}, {"id": "ana"}, {"id": "ben"}],
             "linked": [{"participants": ["ana", "ben"], "choices": [["north", "north"], ["south", "south"], ["east", "east"]]}]}
            """
        );
        for (var kept = 0; kept < 3; kept++, round = round.Revise("""{"keepPlaces": true}"""))
        {
            Assert.Equal(places, round.Revise(revision).Places);
        }
    }

    private static IEnumerable<string?> GivenUp(SolvedRound first, SolvedRound round, string id, Reply reply) =>
        first
            .Request.Teams.Select(team => team.Id)
            .Where(team =>
                reply switch
                {
                    Reply.Decline => true,
                    _ when first.HasPartnerAmong(id, first.People) || round.TeamOf(id) is null => false,
                    Reply.DeclineAndWait => !first.Prefers(id, team, round.TeamOf(id)),
                    Reply.Accept => first.Prefers(id, team, round.TeamOf(id)),
                    _ => false,
                }
            );

    private IEnumerable<SolvedRound> Seasons(int seed, int count)
    {
        var plain = RandomCases.Many(seed, count / 2, mostTeams: 5, mostParticipants: 14);
        var instances = RandomRules
            .Many(seed, count, mostTeams: 5, mostParticipants: 14)
            .Concat(RandomLinks.Many(seed, count / 3, mostTeams: 4, mostParticipants: 12))
            .Concat(plain.Where(instance => !instance.Teams.Any(team => team.Preferences?.Any(tier => tier.Contains(null)) == true)));
        foreach (var instance in instances)
        {
            Mechanism[] able =
            [
                .. new[] { Mechanism.TwoSidedFair, Mechanism.DeferredAcceptance, Mechanism.MostPlaced }.Where(own =>
                    own.Takes(instance.ToInstance())
                ),
            ];
            yield return new SolvedRound(instance.ToRequest(random.GetItems(able, 1)[0]));
        }
    }

    /// <summary>With every reply as it takes effect.</summary>
    private (Dictionary<string, object?> Revision, Dictionary<string, Reply> Replies) AnyRevision(SolvedRound round)
    {
        string[] withdraw = [.. round.People.Skip(1).Where(_ => random.Next(12) == 0)];
        var staying = round.People.Except(withdraw).ToList();
        var given = staying.Where(id => round.TeamOf(id) is not null && random.Next(4) == 0).ToDictionary(id => id, _ => (Reply)random.Next(4));
        var unanswered = random.Next(4) == 0 ? (Reply)random.Next(4) : Reply.AcceptAndWait;
        var assumed = round.Request.Participants.Where(person => round.TeamOf(person.Id) is { } team && team != (person.Pinned ?? person.Current));
        var revision = new Dictionary<string, object?>
        {
            ["replies"] = given,
            ["unanswered"] = unanswered,
            ["withdraw"] = withdraw,
            ["offerEmptySeats"] = random.Next(4) == 0,
            ["teams"] = round.Result.Teams.Where(_ => random.Next(5) == 0).Select(team => new { id = team.Id, quota = team.Seats + 1 }).ToList(),
        };
        var all = assumed.Select(person => person.Id).Except(given.Keys).Where(_ => unanswered != Reply.AcceptAndWait);
        return (revision, given.Concat(all.Select(id => KeyValuePair.Create(id, unanswered))).ToDictionary());
    }
}
