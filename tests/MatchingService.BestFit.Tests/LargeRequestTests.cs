using Google.OrTools.Sat;
using MatchingService.Core.Mechanisms;
using static MatchingService.BestFit.Tests.Definitions;

namespace MatchingService.BestFit.Tests;

public class LargeRequestTests
{
    [Fact]
    public void What_is_too_large_to_prove_keeps_the_rules_and_bounds_the_best()
    {
        var request = Seminars(people: 600, listed: 20);
        request = request with { Apart = [.. request.Participants.Take(200).Select(person => person.Id).Chunk(2)], Together = [] };

        var result = request.Solve();

        Assert.True(new Definitions(request).Rules(PlacesIn(result)).All(rule => rule.Holds));
        Assert.Equal(0, result.Summary.Unplaced);
        Assert.Equal(
            (false, "the sum of ranks", result.Assignments.Sum(row => row.Rank)),
            (result.Optimality.Proved, result.Optimality.Aim, (int?)result.Optimality.Reached)
        );
        Assert.Equal(600, result.Optimality.Reached - result.Optimality.Gap);
    }

    [Fact]
    public void However_a_part_is_rearranged_the_whole_keeps_the_rules()
    {
        var (random, moved) = (new Random(7), 0);
        foreach (var request in new RandomRequests(seed: 8, mostTeams: 5, mostPeople: 9).Many(1_000).Select(BestFitTests.WithNothingHeld))
        {
            var (instance, watch) = (request.ToInstance(), new SolveWatch(default));
            var (problem, solved) = (new Problem(instance, watch), Solver.Solve(instance, watch));
            var (before, together) = (
                Array.ConvertAll(problem.People, person => problem.PairsIn(person, solved)),
                problem.Rules.Together.SelectMany(group => group)
            );
            var model = new Model(problem, before, [.. problem.People.Except(together).Where(_ => random.Next(2) == 0)]);
            var worths = problem.PairsOf.SelectMany(own => own).ToDictionary(pair => pair, _ => random.Next(-3, 6));
            model.Sat.Maximize(model.Measure(new Aim("anything", AimKind.Places, Worth: pair => worths[pair]), new Aims(problem)).Value);

            using var solver = new Engine(effort: 1, watch).Run(model.Sat, 1).Solver;
            var after = model.Read(solver);

            var places = problem.People.ToDictionary(instance.Participants.Id, person =>
                Array.ConvertAll(after[person], pair => instance.Teams.Id(pair.Team))
            );
            Assert.True(new Definitions(request).Allows(places), request.ToJson());
            moved += after.SelectMany(own => own).SequenceEqual(before.SelectMany(own => own)) ? 0 : 1;
        }

        Assert.InRange(moved, 300, 1_000);
    }

    [Fact]
    public void With_the_least_effort_it_is_no_worse_than_the_mechanism_that_it_starts_from()
    {
        var request = Seminars(people: 600, listed: 20);
        int[] ScoreOf(MatchRequest asked) => new Definitions(request).ScoreOf(PlacesIn(asked.Solve()));

        var usual = ScoreOf(request with { Options = new() { Mechanism = "most-placed" } });

        Assert.True(ScoreOf(request).AsSpan().SequenceCompareTo(usual) >= 0);
    }

    [Fact]
    public void Its_memory_is_asked_for_before_the_search_and_a_refusal_stops_it()
    {
        var watch = new SolveWatch(default) { Reserve = bytes => throw new InvalidDataException(bytes > 50_000_000 ? "asked" : "too little") };

        Assert.Equal("asked", Assert.Throws<InvalidDataException>(() => Solver.Solve(Seminars(people: 200, listed: 5).ToInstance(), watch)).Message);
    }

    [Fact]
    public async Task Cancelling_stops_a_search_that_would_not_end()
    {
        // Halving eight random sums at once is the market split problem, which no solver settles at this size.
        var (model, random) = (new CpModel(), new Random(6));
        BoolVar[] taken = [.. Enumerable.Range(0, 70).Select(_ => model.NewBoolVar(""))];
        foreach (var weights in Enumerable.Range(0, 8).Select(_ => Array.ConvertAll(taken, _ => random.Next(100))))
        {
            model.Add(LinearExpr.WeightedSum(taken, weights) == weights.Sum() / 2);
        }

        using var source = new CancellationTokenSource();
        var engine = new Engine(effort: 10_000, new SolveWatch(source.Token) { Reserve = _ => source.Cancel() });

        await Assert.ThrowsAsync<OperationCanceledException>(() => Task.Run(() => engine.Run(model, 10_000)).WaitAsync(TimeSpan.FromMinutes(2)));
    }

    [Fact]
    public void Too_many_pairs_are_refused_before_any_search()
    {
        MatchRequest request = new(
            [.. Enumerable.Range(0, 1_001).Select(k => new Team($"t{k}", 1))],
            [.. Enumerable.Range(0, 1_000).Select(k => new Participant($"p{k}"))]
        )
        {
            Apart =
            [
                ["p0", "p1"],
            ],
        };

        Assert.Contains("1,001,000 pairs", Assert.Throws<UnsolvableException>(() => request.Solve()).Message);
    }

    /// <summary>Teams that may close, of which the first are the most wanted.</summary>
    private static MatchRequest Seminars(int people, int listed)
    {
        var random = new Random(5);
        Team[] teams = [.. Enumerable.Range(0, people / 20).Select(k => new Team($"t{k}", 30) { Minimum = 15, Optional = true })];
        string[][] ListOf() =>
            [.. teams.Index().OrderBy(team => random.NextDouble() * (20 + team.Index)).Take(listed).Select(team => new[] { team.Item.Id })];
        return new(teams, [.. Enumerable.Range(0, people).Select(k => new Participant($"p{k}", ListOf()))])
        {
            Caps = [],
            Options = new() { Mechanism = "best-fit", Effort = 1 },
        };
    }
}
