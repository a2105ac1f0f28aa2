using System.Text.Json;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class OpenListTests
{
    [Fact]
    public void With_quotas_an_open_list_holds_only_the_pairs_that_could_be_matched()
    {
        var teams = Enumerable.Range(0, 600).Select(team => new Team($"t{team}", 40));
        var people = Enumerable
            .Range(0, 20_000)
            .Select(person => new Participant($"p{person}", Case.Tiers($"t{person % 600} t{(person + 1) % 600}")));

        Assert.Equal(2 * 2 * 20_000, Instance.Create(teams, people).EntryCount);
    }

    [Fact]
    public void An_open_list_gives_the_results_of_the_same_list_spelled_out()
    {
        var random = new Random(21);
        foreach (var instance in RandomCases.Many(seed: 22, count: 4_000, mostTeams: 5, mostParticipants: 14).Where(instance => instance.HasQuotas))
        {
            var spelled = instance with
            {
                Teams =
                [
                    .. instance.Teams.Select(team =>
                        team with
                        {
                            AcceptsUnlisted = false,
                            Preferences = Spell(team.Preferences, team.AcceptsUnlisted, instance.Participants.Select(p => p.Id)),
                        }
                    ),
                ],
                Participants =
                [
                    .. instance.Participants.Select(person =>
                        person with
                        {
                            AcceptsUnlisted = false,
                            Preferences = Spell(person.Preferences, person.AcceptsUnlisted, instance.Teams.Select(t => t.Id)),
                        }
                    ),
                ],
            };
            var places = RandomCases.Places(random, instance);

            Assert.Equal(Findings(spelled.Solve()), Findings(instance.Solve()));
            Assert.Equal(Findings(spelled.Verify(places)), Findings(instance.Verify(places)));
        }
    }

    [Fact]
    public void Envious_pairs_are_counted_past_those_that_are_listed()
    {
        // Sixty teams each hold two people who accept nothing, and sixty open ones are empty.
        var instance = Case.Of([.. Enumerable.Repeat<string>(null, 120)], [.. Enumerable.Repeat("", 120)], [.. Enumerable.Repeat(2, 120)]);

        Assert.Equal(60 * 60, instance.Verify([.. Enumerable.Range(0, 120).Select(k => $"t{1 + (k / 2)}")]).Summary.EnviousTeamPairs);
    }

    private static IReadOnlyList<IReadOnlyList<string>> Spell(
        IReadOnlyList<IReadOnlyList<string>> tiers,
        bool acceptsUnlisted,
        IEnumerable<string> everyone
    ) => tiers is null || acceptsUnlisted ? [.. tiers ?? [], [.. everyone.Except((tiers ?? []).SelectMany(tier => tier))]] : tiers;

    // All but what speaks of how a list was written.
    private static string Findings(MatchingResult result) =>
        JsonSerializer.Serialize(
            new object[]
            {
                result.Assignments,
                result.Teams.Select(team => (object[])[team.Members, team.Vacancy, team.Cutoff]),
                result.Summary,
                result.Certificate.Properties.Values.Select(verdict => verdict.Holds),
                result.Explanations.Select(explanation => (object[])[explanation.Preferences, explanation.PassedOver.Select(WithoutListedRanks)]),
            }
        );

    private static PassedOver WithoutListedRanks(PassedOver passed) =>
        passed with
        {
            Message = "",
            Facts = passed.Facts with { ListedRank = null, Groups = [.. passed.Facts.Groups.Select(group => group with { LastRank = null })] },
        };
}
