using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms.Links;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Rules;

public class LinkTests
{
    [Fact]
    public void Where_brute_force_finds_a_stable_allocation_the_search_does_in_99_cases_of_100()
    {
        var (hard, missed, solvable) = (0, 0, 0);
        foreach (var instance in RandomLinks.Many(seed: 1, 6_000, mostTeams: 4, mostParticipants: 7))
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
    public void In_large_teams_with_reserves_the_certificate_says_whom_a_team_would_keep_as_the_definition_does()
    {
        var (random, verdicts) = (new Random(4), new List<bool>());
        var large = RandomLinks.Many(seed: 5, 600, mostTeams: 2, mostParticipants: 190).Where(drawn => drawn.Teams[0].Reserves.Count > 0);
        foreach (var source in large.Where(drawn => drawn.Teams[0].Quota > 40))
        {
            var (instance, table) = (source.ToInstance(), new RuleTable(source));
            var places = Case.Places(Matcher.Solve((source with { Seed = $"{random.Next()}" }).ToInstance()));
            var allocation = Allocation.FromIds(
                instance,
                source.Participants.Select(person => person.Id).Zip(places).Where(place => place.Second is not null)
            );
            var (check, definitions) = (new Review(allocation, default).Links, new RuleDefinitions(table, table.FromPlaces(places)));
            foreach (var link in instance.Rules.Links)
            {
                var (team, members) = (
                    instance.Teams.IndexOf("t1"),
                    link.Members.Select(p => table.Participant(instance.Participants.Id(p))).ToArray()
                );
                var asking = Enumerable.Range(0, members.Length).Where(k => link.Choices.Any(choice => choice[k] == team)).ToArray();
                if (asking.Length > 0)
                {
                    verdicts.Add(definitions.WouldKeep(table.Team("t1"), members, [.. asking.Select(k => members[k])]));
                    Assert.Equal(verdicts[^1], check.WouldKeep(link, team, [.. asking.Select(k => link.Members[k])]));
                }
            }
        }

        Assert.All([true, false], verdict => Assert.InRange(verdicts.Count(verdict.Equals), 100, int.MaxValue));
    }

    [Fact]
    public void Applicants_stay_in_order_across_blocks()
    {
        var (random, sorted, plain) = (new Random(6), new SortedApplicants(), new List<Applicant>());
        for (var step = 0; step < 30_000; step++)
        {
            var applicant = new Applicant(random.Next(40), random.Next(60));
            var position = plain.BinarySearch(applicant);
            if (position >= 0)
            {
                plain.RemoveAt(position);
                Assert.Equal(position, sorted.Remove(applicant));
            }
            else if (step < 10_000)
            {
                plain.Insert(~position, applicant);
                Assert.Equal(~position, sorted.Add(applicant));
                Assert.Equal(plain[step % plain.Count], sorted[step % plain.Count]);
            }
            else
            {
                Assert.True(sorted.Remove(applicant) < 0);
            }
        }

        Assert.Equal(plain.Count, sorted.Count);
    }

    [Fact]
    public void In_larger_markets_too_the_guarantees_hold_and_under_a_seed_no_order_of_rows_matters()
    {
        foreach (var instance in RandomLinks.Many(seed: 3, 600, mostTeams: 8, mostParticipants: 50).Select(drawn => drawn with { Seed = "draw" }))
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
            "You are placed in team 'south', as in your joint choice number 4. "
                + "One better joint choice, in which you yourself go without a place, failed on a partner's seat.",
            explanation.Message
        );
        Assert.Equal(("deferred-acceptance", 4), (result.Mechanism, result.Linked[0].Choice));
        const string Canonical =
            "team\tnorth\t1\t3;1;2;\nteam\tsouth\t2\t*\nparticipant\tana\t*\nparticipant\tben\t*\nparticipant\tcy\t1;\nlink\t1,2\t1,2;2,1;0,1;2,2;\n";
        Assert.Equal(HashAndLotteryTests.Sha256(Canonical), result.Certificate.InstanceSha256);
    }

    [Fact]
    public void Breaking_ties_otherwise_never_costs_a_single_her_reserved_seat()
    {
        var results = File.ReadLines(Repository.PathOf("tests/MatchingService.Core.Tests/Fixtures/links-beside-reserves.jsonl"))
            .Select(json => MatchRequest.FromJson(json).Solve());

        Assert.Equal([true, true], results.Select(result => result.Certificate.Properties["reservesRespected"].Holds));
    }

    [Fact]
    public void An_empty_choice_is_never_given_and_keeps_its_number_also_in_the_hash()
    {
        var round = SolvedRound.Of(
            """{"teams":[{"id":"a","quota":2}],"participants":[{"id":"p"},{"id":"q"}],"linked":[{"participants":["q","p"],"choices":[[],["a",null]]}]}"""
        );

        Assert.Equal(
            "You are placed in team 'a', as in your joint choice number 2. Your choice number 1 was not available in this round.",
            round.Round.Explain("q").Message
        );
        Assert.Equal(
            HashAndLotteryTests.Sha256("team\ta\t2\t*\nparticipant\tp\t*\nparticipant\tq\t*\nlink\t1,2\t;0,1;\n"),
            round.Result.Certificate.InstanceSha256
        );
    }

    private static IEnumerable<int[]> AllAllocations(RuleTable table, int[] soFar) =>
        soFar.Length == table.M
            ? [soFar]
            : table
                .Teams.Where(t => soFar.Count(t) < table.Quotas[t] && table.Mutual(soFar.Length, t))
                .Append(table.N)
                .SelectMany(t => AllAllocations(table, [.. soFar, t]));
}
