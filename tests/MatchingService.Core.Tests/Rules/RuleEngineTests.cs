using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.Rules;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;
using static MatchingService.Core.Mechanisms.TwoSidedFair.TwoSidedFairSolver;

namespace MatchingService.Core.Tests.Rules;

public class RuleEngineTests
{
    [Theory]
    [InlineData(31, 2_500, 4, 8)]
    [InlineData(32, 400, 6, 18)]
    [InlineData(33, 60, 8, 40)]
    public void The_default_equals_its_definition_at_every_pace(int seed, int count, int teams, int participants)
    {
        foreach (var instance in RandomRules.Many(seed, count, teams, participants, without: "ranking supervisor"))
        {
            var table = new RuleTable(instance);
            var expected = table.ToPlaces(LiteralRules.Solve(table, LiteralRules.TwoSidedFair));
            Assert.All(Enum.GetValues<Pace>(), pace => instance.AssertSamePlaces(expected, SolveAt(instance, pace)));
            instance.AssertSamePlaces(expected, Case.Places(instance.Solve()));
        }
    }

    [Fact]
    public void Deferred_acceptance_equals_its_definition()
    {
        foreach (var instance in RandomRules.Many(seed: 34, count: 2_000, mostTeams: 7, mostParticipants: 40))
        {
            var table = new RuleTable(instance);
            instance.AssertSamePlaces(
                table.ToPlaces(LiteralRules.Solve(table, LiteralRules.DeferredAcceptance)),
                Case.Places(instance.Solve(Mechanism.DeferredAcceptance))
            );
        }
    }

    [Fact]
    public void Declined_teams_and_offers_of_empty_seats_equal_their_definition()
    {
        var (random, offered) = (new Random(39), 0);
        foreach (
            var instance in RandomRules
                .Many(seed: 40, count: 1_500, mostTeams: 6, mostParticipants: 12, "ranking supervisor")
                .Select(drawn => RandomRules.WithReplies(random, drawn))
        )
        {
            var (table, isDefault) = (new RuleTable(instance), random.Next(2) == 0);
            var matched = LiteralRules.Solve(table, isDefault ? LiteralRules.TwoSidedFair : LiteralRules.DeferredAcceptance);
            var result = instance.Solve(isDefault ? Mechanism.TwoSidedFair : Mechanism.DeferredAcceptance);

            instance.AssertSamePlaces(table.ToPlaces(LiteralRules.WithEmptySeatsOffered(table, matched)), Case.Places(result));
            Assert.Equal(matched.Count(team => team < table.N), result.Assignments.Count(row => row.Basis is not (null or Basis.EmptySeat)));
            offered += result.Assignments.Count(row => row.Basis == Basis.EmptySeat);
        }

        Assert.True(offered > 200, $"Only {offered} seats were offered.");
    }

    [Fact]
    public void Nobody_stays_kept_back_in_a_team_that_closures_have_filled()
    {
        var round = SolvedRound.Of(File.ReadAllText(Repository.PathOf("tests/MatchingService.Core.Tests/Fixtures/kept-back-in-vain.json")));

        Assert.True(round.Result.Certificate.Properties["stable"].Holds);
        Assert.True(round.Result.Certificate.Properties["minimumsMet"].Holds);
        Assert.Equal("t5", round.TeamOf("p12"));
    }

    [Fact]
    public void Beyond_the_oracles_reach_the_paces_agree_and_every_guarantee_holds()
    {
        foreach (var instance in RandomRules.Many(seed: 35, count: 500, mostTeams: 25, mostParticipants: 250, without: "ranking supervisor"))
        {
            var certified = Case.Places(instance.Solve());
            instance.AssertSamePlaces(certified, SolveAt(instance, Pace.AllAtOnce));
            instance.AssertSamePlaces(certified, SolveAt(instance, Pace.OneByOne));
            Assert.True(instance.Solve(Mechanism.DeferredAcceptance).Certificate.Properties["stable"].Holds);
        }
    }

    [Fact]
    public void Without_minimums_nobody_gains_by_misreporting()
    {
        var random = new Random(36);
        foreach (var instance in RandomRules.Many(seed: 37, count: 800, mostTeams: 4, mostParticipants: 6, "minimum", "optional"))
        {
            var (table, honest) = (new RuleTable(instance), Case.Places(instance.Solve()));
            for (var tries = 0; tries < 12; tries++)
            {
                var liar = random.Next(honest.Length);
                var claimed = instance.Teams.Select(team => team.Id).OrderBy(_ => random.Next()).Take(random.Next(5)).Chunk(random.Next(1, 3));
                Participant[] people = [.. instance.Participants];
                people[liar] = people[liar] with { Preferences = [.. claimed], AcceptsUnlisted = false };

                var ranks = table.Own[table.Participant(people[liar].Id)];
                Assert.True(
                    ranks[table.Team(Case.Places((instance with { Participants = people }).Solve())[liar])] >= ranks[table.Team(honest[liar])],
                    $"{people[liar].Id} gains in {instance}"
                );
            }
        }
    }

    [Fact]
    public void Under_a_seed_row_order_changes_nothing()
    {
        foreach (var drawn in RandomRules.Many(seed: 38, count: 300, mostTeams: 6, mostParticipants: 20))
        {
            var instance = drawn with { Seed = "draw" };
            var reversed = new Case(
                [.. instance.Teams.Reverse()],
                [.. instance.Participants.Reverse().Select(person => person with { Tags = [.. person.Tags.Reverse()] })],
                "draw"
            )
            {
                Rules = instance.Rules with
                {
                    Caps = [.. instance.Rules.Caps.Reverse().Select(cap => cap with { Teams = [.. cap.Teams.Reverse()] })],
                },
            };

            var (one, other) = (instance.Solve().Certificate, reversed.Solve().Certificate);
            Assert.Equal((one.InstanceSha256, one.AllocationSha256), (other.InstanceSha256, other.AllocationSha256));
        }
    }

    private static string?[] SolveAt(Case source, Pace pace)
    {
        var instance = source.ToInstance();
        var allocation = UpheldMinimums.Solve(
            instance,
            (_, terms, watch) => DeskMatch.WithTies(instance, terms, watch, pace),
            new SolveWatch(default)
        );
        return [.. instance.Participants.InSubmittedOrder.Select(allocation.TeamId)];
    }
}
