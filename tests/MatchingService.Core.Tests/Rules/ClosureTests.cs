using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.Closures;
using MatchingService.Core.Mechanisms.Rules;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rules;

public class ClosureTests
{
    [Theory]
    [InlineData(false, 1_500, 8, 20)]
    [InlineData(false, 150, 40, 120)]
    [InlineData(true, 1_500, 8, 20)]
    [InlineData(true, 150, 40, 120)]
    public void After_any_closures_every_team_has_the_size_that_solving_again_gives(bool keepsTies, int count, int teams, int participants)
    {
        var (random, closures, solves) = (new Random(51), 0, 0);
        foreach (var drawn in RandomRules.Many(seed: 52, count, teams, participants, "reserves", "region", keepsTies ? "ranking supervisor" : ""))
        {
            var source = keepsTies ? WithNoTeamRanking(drawn) : drawn;
            var instance = source.ToInstance();
            if (instance.Rules is null || !CappedMatch.Takes(instance, keepsTies))
            {
                continue;
            }

            var terms = Terms.Of(instance);
            var match = new CappedMatch(instance, terms, keepsTies, () => SolveCounting(ref solves, instance, terms, keepsTies), new(default));
            solves--;
            foreach (var closed in Enumerable.Range(0, instance.Teams.Count).Except(terms.HeldAt).OrderBy(_ => random.Next()))
            {
                terms.Quotas[closed] = 0;
                match.Close([closed]);
                var expected = SolveCounting(ref closures, instance, terms, keepsTies);
                Assert.True(
                    Enumerable.Range(0, instance.Teams.Count).All(team => match.SizeOf(team) == expected.Count(team)),
                    $"After closing {instance.Teams.Id(closed)} in {source}"
                );
            }
        }

        Assert.True(closures > 2 * count && solves < closures / 10, $"{solves} of {closures} closures were solved again.");
    }

    [Theory]
    [InlineData(1, CapSharing.ByRanking, 4)]
    [InlineData(3, CapSharing.ByRanking, 4)]
    [InlineData(1, CapSharing.ByTurns, 400)]
    [InlineData(3, CapSharing.ByTurns, 400)]
    public void Closing_a_team_costs_a_small_part_of_a_solve(int widestTie, CapSharing sharing, int teamsApart)
    {
        var random = new Random(53);
        string[] ids = [.. Enumerable.Range(0, 400).Select(team => $"t{team}")];
        string[] byPopularity = [.. ids.SelectMany(id => Enumerable.Repeat(id, 1 << random.Next(6)))];
        Participant[] people =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(person => new Participant($"p{person}", [.. random.GetItems(byPopularity, 6).Distinct().Chunk(widestTie)])),
        ];
        var rules = new MatchRules { Caps = [.. ids.Chunk(teamsApart).Select(some => new Cap($"of {some[0]}", some[..4], 5) { Sharing = sharing })] };
        (long Looks, Allocation Allocation) Solve(int minimum)
        {
            var watch = new SolveWatch(default);
            var instance = Instance.CreateWithRules(ids.Select(id => new Team(id, 3) { Minimum = minimum, Optional = true }), people, rules);
            var allocation = Mechanism.TwoSidedFair.Run(instance, watch);
            return (watch.Looks, allocation);
        }

        var (closing, plain) = (Solve(minimum: 2), Solve(minimum: 1));

        Assert.InRange(closing.Allocation.SizeWhenClosed.Count, 50, 400);
        Assert.InRange(closing.Looks, plain.Looks, plain.Looks * closing.Allocation.SizeWhenClosed.Count / 4);
    }

    [Fact]
    public void Someone_who_waits_for_several_teams_of_a_cap_takes_the_best_when_a_closure_frees_a_place()
    {
        var drawn = Case.Of([null, null, null, null], ["t2", "t3", "t1,t4", "t2,t4 t1"], [3, 2, 3, 3]);
        var instance = drawn with
        {
            Teams = [.. drawn.Teams.Zip([1, 2, 2, 3], (team, minimum) => team with { Minimum = minimum, Optional = true })],
            Rules = new() { Caps = [new Cap("all", ["t1", "t2", "t3", "t4"], 3)] },
        };

        Assert.Equal<string?>(["t2", null, "t1", "t2"], Case.Places(instance.Solve()));
    }

    private static int[] SolveCounting(ref int solves, Instance instance, Terms terms, bool keepsTies)
    {
        solves++;
        var watch = new SolveWatch(default);
        return (keepsTies ? DeskMatch.WithTies(instance, terms, watch, default) : DeskMatch.ByDeferredAcceptance(instance, terms, watch)).Finish();
    }

    private static Case WithNoTeamRanking(Case drawn)
    {
        static string[][] AllTied(Team team) => team.Preferences is null ? null : new[] { team.Preferences.SelectMany(tier => tier).ToArray() };
        var teams = Array.ConvertAll(drawn.Teams, team => team with { Preferences = AllTied(team), AcceptsUnlisted = false });
        var participants = Array.ConvertAll(drawn.Participants, person => person with { Current = null });
        return drawn with { Teams = teams, Participants = participants };
    }
}
