using MatchingService.Core.Mechanisms.TwoSidedFair;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class TheoremTests
{
    [Fact]
    public void Strict_lists_give_Gale_Shapley() => AssertCoincides(Mechanism.DeferredAcceptance, participantsAreIndifferent: false);

    [Fact]
    public void Indifferent_participants_facing_strict_teams_give_the_draft() =>
        AssertCoincides(Mechanism.RoundRobin, participantsAreIndifferent: true);

    [Theory]
    [InlineData(5, 300, 3, 5, 1)]
    [InlineData(6, 40, 3, 4, 2)]
    [InlineData(7, 150, 2, 5, 2)]
    public void No_participant_or_pair_gains_by_any_misreport(int seed, int count, int teams, int participants, int liars)
    {
        var tried = 0;
        foreach (var honest in RandomCases.Many(seed, count, teams, participants))
        {
            var table = new RankTable(honest);
            var truthful = Case.Places(honest.Solve());
            var reports = AllLists([.. honest.Teams.Select(team => team.Id)], honest.HasQuotas).ToArray();
            int RankOf(int row, string? team) => table.ByParticipant[table.Participant(honest.Participants[row].Id)][table.Team(team)];

            // Someone who already has a best place cannot gain.
            int[] rows =
            [
                .. Enumerable.Range(0, truthful.Length).Where(row => table.TeamIds.Any(team => RankOf(row, team) < RankOf(row, truthful[row]))),
            ];
            var groups = liars == 1 ? rows.Select(row => new[] { row }) : from a in rows from b in rows where a < b select new[] { a, b };
            foreach (var group in groups)
            {
                foreach (
                    var lie in group.Aggregate((IEnumerable<Case>)[honest], (lies, row) =>
                        from lie in lies
                        from list in reports
                        select WithList(lie, row, list)
                    )
                )
                {
                    tried++;
                    var outcome = Case.Places(Matcher.Solve(lie.ToInstance()));
                    if (group.All(row => RankOf(row, outcome[row]) < RankOf(row, truthful[row])))
                    {
                        Assert.Fail($"{lie} pays, against {honest}");
                    }
                }
            }
        }

        Assert.True(tried > 2_000, $"Only {tried} misreports were tried.");
    }

    [Fact]
    public void A_team_can_gain_by_misreporting_as_the_manual_warns()
    {
        string[] participants = ["t2 t1", "t1 t2"];

        Assert.Equal("t1", Case.Of(["p1 p2", "p2 p1"], participants, [1, 1]).Solve().Assignments[1].Team);
        Assert.Equal("t1", Case.Of(["p1", "p2 p1"], participants, [1, 1]).Solve().Assignments[0].Team);
    }

    private static void AssertCoincides(Mechanism special, bool participantsAreIndifferent)
    {
        var random = new Random(8);
        for (var round = 0; round < 500; round++)
        {
            var (teams, participants) = (RandomCases.Ids("t", random.Next(1, 7)), RandomCases.Ids("p", random.Next(1, 30)));
            var hasQuotas = random.Next(2) == 0;
            var instance = new Case(
                [.. teams.Select(id => new Team(id, hasQuotas ? random.Next(6) : null, RandomCases.StrictList(random, participants)))],
                [.. participants.Select(id => new Participant(id, participantsAreIndifferent ? null : RandomCases.StrictList(random, teams)))]
            );
            var table = new RankTable(instance);
            var expected = table.ToPlaces(LiteralMechanisms.Solve(table, special));
            instance.AssertSamePlaces(expected, Case.Places(instance.Solve()));

            // The default takes a shortcut on these instances, so the general path is asked too.
            instance.AssertSamePlaces(expected, MechanismTests.SolveAt(instance, TwoSidedFairSolver.Pace.Cheapest));
        }
    }

    private static Case WithList(Case instance, int row, string?[][] list) =>
        instance with
        {
            Participants = [.. instance.Participants.Select((participant, k) => k == row ? new Participant(participant.Id, list) : participant)],
        };

    /// <summary>Every weak order of the teams and, with quotas, of null; what comes after null is left out.</summary>
    private static IEnumerable<string?[][]> AllLists(string?[] teams, bool hasQuotas) => Orders(hasQuotas ? [.. teams, null] : teams);

    private static IEnumerable<string?[][]> Orders(string?[] left) =>
        from bits in Enumerable.Range(1, (1 << left.Length) - 1)
        let tier = left.Where((_, k) => (bits >> k) % 2 == 1).ToArray()
        from rest in tier.Length == left.Length || tier.Contains(null)
            ?
            [
                [],
            ]
            : Orders([.. left.Except(tier)])
        select (string?[][])[tier, .. rest];
}
