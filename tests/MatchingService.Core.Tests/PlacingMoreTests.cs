using Google.OrTools.Graph;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class PlacingMoreTests
{
    [Fact]
    public void Most_placed_costs_as_little_as_OR_Tools_minimum_cost_flow()
    {
        var plain = RandomCases.Many(seed: 6, count: 600, mostTeams: 10, mostParticipants: 50).Where(instance => instance.HasQuotas);
        foreach (var instance in plain.Concat(RandomRules.Many(seed: 7, count: 1_500, mostTeams: 8, mostParticipants: 30, "reserves", "optional")))
        {
            var x = new RuleTable(instance);
            var places = x.FromPlaces(Case.Places(instance.Solve(Mechanism.MostPlaced)));
            const long Big = 600;
            long GainOf(int p, int t) => ((Big - x.Own[p][t]) * (x.People[p].Late ? 1 : 40 * Big)) + (x.Held[p] < x.N ? 2_000 * 40 * Big * Big : 0);
            const long PerNeededSeat = 40 * 40 * Big * Big;

            using var flow = new MinCostFlow();
            var sink = x.M + x.N + x.Caps.Count;
            foreach (var p in x.Participants)
            {
                flow.SetNodeSupply(p, 1);
                flow.AddArcWithCapacityAndUnitCost(p, sink, 1, 0);
                x.Teams.Where(t => x.MayTake(p, t) && (x.Held[p] == x.N || x.Held[p] == t || x.Own[p][t] < x.Own[p][x.Held[p]]))
                    .ToList()
                    .ForEach(t => flow.AddArcWithCapacityAndUnitCost(p, x.M + t, 1, -GainOf(p, t)));
            }

            foreach (var t in x.Teams)
            {
                flow.AddArcWithCapacityAndUnitCost(x.M + t, sink, x.Minimum(t), -PerNeededSeat);
                flow.AddArcWithCapacityAndUnitCost(
                    x.M + t,
                    x.CapOf[t] is null ? sink : x.M + x.N + x.Caps.ToList().IndexOf(x.CapOf[t]),
                    x.Quotas[t] - x.Minimum(t),
                    0
                );
            }

            x.Caps.Index().ToList().ForEach(cap => flow.AddArcWithCapacityAndUnitCost(x.M + x.N + cap.Index, sink, cap.Item.Quota, 0));
            flow.SetNodeSupply(sink, -x.M);

            Assert.Equal(MinCostFlowBase.Status.OPTIMAL, flow.Solve());
            Assert.Equal(
                -flow.OptimalCost(),
                x.Participants.Where(p => places[p] < x.N).Sum(p => GainOf(p, places[p]))
                    + x.Teams.Sum(t => PerNeededSeat * Math.Min(x.Minimum(t), places.Count(t)))
            );
        }
    }

    [Fact]
    public void Most_placed_closes_the_optional_teams_that_it_cannot_fill()
    {
        var closed = 0;
        foreach (var instance in RandomRules.Many(seed: 8, count: 500, mostTeams: 6, mostParticipants: 15, "reserves", "held"))
        {
            var teams = instance.Solve(Mechanism.MostPlaced).Teams;

            Assert.All(instance.Teams.Zip(teams).Where(team => team.First.Optional), team =>
                Assert.True(team.Second.Members.Count == 0 || team.Second.Members.Count >= team.First.Minimum)
            );
            closed += teams.Count(team => team.Closure?.Had > 0);
        }

        Assert.True(closed > 10);
    }

    [Fact]
    public void Largest_stable_never_places_fewer_than_the_default_and_nearly_always_the_most()
    {
        var (gained, missed, all) = (0, 0, 0);
        foreach (var instance in RandomCases.Many(seed: 9, count: 5_000, mostTeams: 4, mostParticipants: 7).Where(instance => instance.HasQuotas))
        {
            var (x, placed) = (new RankTable(instance), instance.Solve(Mechanism.LargestStable).Summary.Placed);
            IEnumerable<int[]> From(int[] soFar) =>
                soFar.Length == x.M
                    ? [soFar]
                    : x
                        .Teams.Where(t => soFar.Count(t) < x.Seats[t] && x.AcceptEachOther(soFar.Length, t))
                        .Append(x.N)
                        .SelectMany(t => From([.. soFar, t]));
            var most = From([])
                .Select(places => (Places: places, Placed: x.M - places.Count(x.N)))
                .Where(other => other.Placed > placed && instance.Verify(x.ToPlaces(other.Places)).Certificate.Properties["stable"].Holds == true)
                .Select(other => other.Placed)
                .Append(placed)
                .Max();

            Assert.InRange(instance.Solve().Summary.Placed, 0, placed);
            Assert.True(3 * placed >= 2 * most);
            (gained, missed, all) = (gained + placed - instance.Solve().Summary.Placed, missed + most - placed, all + 1);
        }

        Assert.True(gained > 20 && missed < all / 100, $"In {all} instances it gained {gained} seats, and missed {missed}.");
    }

    [Fact]
    public void Under_top_trading_cycles_no_other_strict_list_helps_a_participant()
    {
        var random = new Random(10);
        foreach (var instance in RandomCases.Many(seed: 10, count: 1_500, mostTeams: 4, mostParticipants: 8).Where(instance => instance.HasQuotas))
        {
            var (x, row) = (new RankTable(instance), random.Next(instance.Participants.Length));
            var person = instance.Participants[row];
            int RankUnder(Case told) => x.ByParticipant[x.Participant(person.Id)][x.Team(Case.Places(told.Solve(Mechanism.TopTradingCycles))[row])];
            var lie = person with
            {
                AcceptsUnlisted = false,
                Preferences = [.. x.TeamIds.OrderBy(_ => random.Next()).Take(random.Next(1, 4)).Chunk(1)],
            };

            Assert.True(
                RankUnder(instance)
                    <= RankUnder(instance with { Participants = [.. instance.Participants[..row], lie, .. instance.Participants[(row + 1)..]] })
            );
        }
    }

    [Fact]
    public void A_comparison_runs_the_default_and_those_that_are_named()
    {
        var instance = Case.Of([null, null], ["t1 t2", "t1"], [1, 1]).ToInstance();

        Assert.Equal(
            [("two-sided-fair", 1), ("most-placed", 2)],
            Matcher.CompareWith(instance, [Mechanism.MostPlaced]).Results.Select(outcome => (outcome.Mechanism, outcome.Summary.Placed))
        );
        Assert.Equal(
            "options.compare[0]",
            Assert.Throws<InvalidInputException>(() => Matcher.CompareWith(instance, [Mechanism.TopChoiceRoundRobin])).Faults[0].Path
        );
    }
}
