using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.TwoSidedFair;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;
using static MatchingService.Core.Mechanisms.TwoSidedFair.TwoSidedFairSolver;

namespace MatchingService.Core.Tests;

public class MechanismTests
{
    public static TheoryData<string> Names => [.. Mechanism.All.Select(mechanism => mechanism.Name)];

    [Theory]
    [InlineData(1, 4_000, 4, 7)]
    [InlineData(2, 300, 6, 16)]
    public void The_engine_equals_the_literal_algorithm_at_every_pace(int seed, int count, int teams, int participants)
    {
        foreach (var instance in RandomCases.Many(seed, count, teams, participants))
        {
            var table = new RankTable(instance);
            var expected = table.ToPlaces(LiteralMainAlgorithm.Solve(table));
            instance.AssertSamePlaces(expected, Case.Places(instance.Solve()));
            foreach (var pace in Enum.GetValues<Pace>())
            {
                instance.AssertSamePlaces(expected, SolveAt(instance, pace));
            }
        }
    }

    [Fact]
    public void Beyond_the_oracles_reach_the_paces_agree_and_the_result_passes_its_certificate()
    {
        foreach (var instance in RandomCases.Many(seed: 3, count: 600, mostTeams: 25, mostParticipants: 250))
        {
            var certified = Case.Places(Matcher.Solve(instance.ToInstance()));
            instance.AssertSamePlaces(certified, SolveAt(instance, Pace.AllAtOnce));
            instance.AssertSamePlaces(certified, SolveAt(instance, Pace.OneByOne));
        }
    }

    [Theory]
    [InlineData("interleaved-slots")]
    [InlineData("deferred-acceptance")]
    [InlineData("team-proposing")]
    [InlineData("immediate-acceptance")]
    [InlineData("top-trading-cycles")]
    [InlineData("round-robin")]
    [InlineData("top-choice-round-robin")]
    public void The_other_mechanisms_equal_their_definitions(string name)
    {
        var mechanism = Mechanism.Find(name)!;
        foreach (var instance in RandomCases.Many(seed: 4, count: 2_500, mostTeams: 6, mostParticipants: 20))
        {
            if (mechanism.AppliesTo(instance.ToInstance().Setting))
            {
                var table = new RankTable(instance);
                instance.AssertSamePlaces(table.ToPlaces(LiteralMechanisms.Solve(table, mechanism)), Case.Places(instance.Solve(mechanism)));
            }
        }
    }

    [Fact]
    public void A_solvers_bug_is_caught_and_the_allocation_withheld()
    {
        var broken = Mechanism.TwoSidedFair.WithSolver((_, _) => [1, 0]);
        var instance = Case.Of(["p1 p2", "p2 p1"], ["t1 t2", "t2 t1"]);

        var error = Assert.Throws<BrokenGuaranteeException>(() => instance.Solve(broken));

        Assert.Contains("participantJustifiedEnvyFree", error.Message);
        Assert.DoesNotContain("p1", error.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_of_100_000_displacements_needs_no_deep_stack(bool tied)
    {
        // Each can go to her own team or the next; the last to come takes t0, and pushes everyone one along.
        const int Length = 100_000;
        var teams = Enumerable
            .Range(0, Length + 1)
            .Select(k => new Team(
                $"t{k}",
                1,
                Case.Tiers(
                    k == 0 ? $"p{Length} p0"
                    : k == Length ? $"p{k - 1}"
                    : $"p{k - 1} p{k}"
                )
            ));
        var participants = Enumerable
            .Range(0, Length + 1)
            .Select(k => new Participant($"p{k}", Case.Tiers(k == Length ? "t0" : $"t{k}{(tied ? ',' : ' ')}t{k + 1}")));

        var result = Matcher.Solve(Instance.Create(teams, participants));

        Assert.Equal([.. Enumerable.Range(1, Length).Select(k => $"t{k}"), "t0"], Case.Places(result));
    }

    [Fact]
    public void Huge_quotas_cost_nothing()
    {
        var result = Case.Of([null, null], ["t1,t2", "t1,t2", "t2"], [int.MaxValue, 1_000_000_000]).Solve();

        Assert.Equal(["t1", "t1", "t2"], Case.Places(result));
        Assert.Equal(int.MaxValue + 1_000_000_000L - 3, result.Summary.EmptySeats);
    }

    internal static string?[] SolveAt(Case source, Pace pace)
    {
        var instance = source.ToInstance();
        var market = new Market(instance.ParticipantLists, instance.TeamLists, instance.Seats);
        var allocation = new Allocation(instance, SolveWithTies(market, new SolveWatch(default), pace));
        return [.. instance.Participants.InSubmittedOrder.Select(allocation.TeamId)];
    }
}
