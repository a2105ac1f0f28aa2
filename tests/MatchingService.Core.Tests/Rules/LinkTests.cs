using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rules;

public class LinkTests
{
    [Fact]
    public void Where_brute_force_finds_a_stable_allocation_the_search_does_in_99_cases_of_100()
    {
        var (hard, missed, solvable) = (0, 0, 0);
        foreach (var instance in Linked(seed: 1, 6_000, mostTeams: 4, mostParticipants: 7))
        {
            var result = Matcher.Solve(instance.ToInstance());
            var table = new RuleTable(instance);
            var isStable = new RuleDefinitions(table, table.FromPlaces(Case.Places(result))).IsStable;
            var exists = isStable || AllAllocations(table, []).Any(places => new RuleDefinitions(table, places).IsStable);

            Assert.Equal(
                (isStable, !isStable),
                (result.Certificate.Properties["stable"].Holds, result.Warnings.Any(warning => warning.Code == "link-blocks"))
            );
            (hard, missed, solvable) = (hard + (isStable ? 0 : 1), missed + (exists && !isStable ? 1 : 0), solvable + (exists ? 1 : 0));
        }

        Assert.True(hard > missed && 100 * missed <= solvable, $"{missed} missed of {solvable}; {hard - missed} have no stable allocation.");
    }

    [Fact]
    public void No_single_has_a_claim_and_the_certificate_agrees_with_the_definitions_on_any_allocation()
    {
        var (random, verdicts) = (new Random(2), new HashSet<bool?>());
        foreach (var instance in Linked(seed: 2, 1_500, mostTeams: 4, mostParticipants: 8))
        {
            var table = new RuleTable(instance);
            var places = table.FromPlaces(RandomRules.Places(random, instance));
            foreach (var (members, choices) in table.Links.Where(_ => random.Next(2) == 0))
            {
                var choice = choices.ElementAtOrDefault(random.Next(choices.Length + 1));
                Array.ForEach(members, p => places[p] = choice?[Array.IndexOf(members, p)] ?? table.N);
            }

            string[] everyone = [.. instance.Participants.Select(person => person.Id)];
            var result = Matcher.Verify(instance.ToInstance(), everyone.Zip(table.ToPlaces(places)).ToDictionary(), everyone);

            Assert.Equal(
                new RuleDefinitions(table, places).Verdicts(),
                result.Certificate.Properties.ToDictionary(named => named.Key, named => named.Value.Holds)
            );
            Assert.All(result.Explanations, explanation => Assert.NotEmpty(explanation.Message));
            verdicts.Add(result.Certificate.Properties["linkedStable"].Holds);
        }

        Assert.Equal(3, verdicts.Count);
    }

    [Fact]
    public void In_larger_markets_too_the_guarantees_hold_and_under_a_seed_no_order_of_rows_matters()
    {
        foreach (var instance in Linked(seed: 3, 600, mostTeams: 8, mostParticipants: 50).Select(drawn => drawn with { Seed = "draw" }))
        {
            var reversed = new Case([.. instance.Teams.Reverse()], [.. instance.Participants.Reverse()], "draw")
            {
                Rules = instance.Rules with
                {
                    Linked =
                    [
                        .. instance
                            .Rules.Linked.Reverse()
                            .Select(link => new Link(
                                [.. link.Participants.Reverse()],
                                [.. link.Choices.Select(choice => choice.Reverse().ToArray())]
                            )),
                    ],
                },
            };
            var (one, other) = (Matcher.Solve(instance.ToInstance()).Certificate, Matcher.Solve(reversed.ToInstance()).Certificate);

            Assert.Equal((one.InstanceSha256, one.AllocationSha256), (other.InstanceSha256, other.AllocationSha256));
        }
    }

    [Fact]
    public void Each_better_choice_is_put_down_to_her_own_seat_or_a_partners()
    {
        Team[] teams =
        [
            new(
                "north",
                1,
                [
                    ["cy"],
                    ["ana"],
                    ["ben"],
                ]
            ),
            new("south", 2),
        ];
        Link couple = new(
            ["ana", "ben"],
            [
                ["north", "south"],
                ["south", "north"],
                [null, "north"],
                ["south", "south"],
            ]
        );
        var instance = Instance.CreateWithRules(
            teams,
            [
                new("ana"),
                new("ben"),
                new(
                    "cy",
                    [
                        ["north"],
                    ]
                ),
            ],
            new MatchRules { Linked = [couple] }
        );

        var result = Matcher.Solve(instance, explain: ["ana"]);

        var explanation = result.Explanations[0];
        Assert.Equal(
            [PassedOverReason.FilledByHigherRanked, PassedOverReason.PartnerNotPlaced],
            explanation.PassedOver.Select(missed => missed.Reason)
        );
        Assert.Equal(
            "You are placed in team 'south'. That is your joint choice number 4. 1 better choice gives you no place yourself, and failed on a partner's seat.",
            explanation.Message
        );
        Assert.Equal(("deferred-acceptance", 4), (result.Mechanism, result.Linked[0].Choice));
        const string Canonical =
            "team\tnorth\t1\t3;1;2;\nteam\tsouth\t2\t*\nparticipant\tana\t*\nparticipant\tben\t*\nparticipant\tcy\t1;\nlink\t1,2\t1,2;2,1;0,1;2,2;\n";
        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(Canonical))),
            result.Certificate.InstanceSha256
        );
    }

    private static IEnumerable<int[]> AllAllocations(RuleTable table, int[] soFar) =>
        soFar.Length == table.M
            ? [soFar]
            : table
                .Teams.Where(t => soFar.Count(t) < table.Quotas[t] && table.Mutual(soFar.Length, t))
                .Append(table.N)
                .SelectMany(t => AllAllocations(table, [.. soFar, t]));

    private static IEnumerable<Case> Linked(int seed, int count, int mostTeams, int mostParticipants)
    {
        var random = new Random(seed);
        Case AddLinks(Case plain)
        {
            var free = plain.Participants.Where(person => person is { Pinned: null, Current: null }).OrderBy(_ => random.Next());
            string? AnyTeam() => random.Next(6) == 0 ? null : random.GetItems(plain.Teams, 1)[0].Id;
            Link[] links =
            [
                .. free.Chunk(random.Next(4) == 0 ? 3 : 2)
                    .Where(people => people.Length > 1 && random.Next(3) > 0)
                    .Select(people => new Link(
                        [.. people.Select(person => person.Id)],
                        [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Array.ConvertAll(people, _ => AnyTeam()))]
                    )),
            ];
            return plain with
            {
                Participants = Array.ConvertAll(plain.Participants, person =>
                    links.Any(link => link.Participants.Contains(person.Id)) ? person with { Preferences = null, AcceptsUnlisted = false } : person
                ),

                // Links go round in circles only where seats are scarce.
                Teams = Array.ConvertAll(plain.Teams, team =>
                    team with
                    {
                        Quota = Math.Max(
                            random.Next(1, 2 + (plain.Participants.Length / plain.Teams.Length / 2)),
                            Math.Max(
                                team.Reserves.Sum(reserve => reserve.Seats),
                                plain.Participants.Count(person => (person.Pinned ?? person.Current) == team.Id)
                            )
                        ),
                    }
                ),
                Rules = plain.Rules with { Linked = links },
            };
        }

        return RandomRules
            .Many(seed, count, mostTeams, mostParticipants, "supervisor", "ranking supervisor", "region", "minimum", "optional")
            .Select(AddLinks)
            .Where(instance => instance.Rules.Linked.Count > 0);
    }
}
