using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Criteria;

public class CriteriaTests
{
    [Fact]
    public void A_request_is_answered_as_its_plain_form_is()
    {
        static string Outcome(MatchingResult result) =>
            JsonSerializer.Serialize(
                new
                {
                    People = result.Assignments.OrderBy(row => row.Order),
                    Teams = result.Teams.OrderBy(team => team.Order).Select(team => team with { Categories = null, LastAdmitted = null }),
                    Verdicts = result.Certificate.Properties.Select(verdict => verdict.Value.Holds),
                    Reasons = result
                        .Explanations.SelectMany(her => her.PassedOver)
                        .Select(passed => $"{passed.Team} {passed.Reason} {passed.RankAtTeam} {passed.WaitingPosition}"),
                }
            );
        foreach (var request in new RandomCriteria(seed: 1).Many(1_000))
        {
            Assert.True(Outcome(new LiteralCriteria(request).Plain().Solve()) == Outcome(request.Solve()), request.ToJson());
        }
    }

    [Fact]
    public void Through_JSON_and_with_its_rows_shuffled_it_keeps_its_hashes()
    {
        foreach (var request in new RandomCriteria(seed: 2).Many(150))
        {
            var other = request.Options.LotterySeed is null
                ? request
                : request with
                {
                    Teams = [.. request.Teams.Reverse()],
                    Participants = [.. request.Participants.Reverse()],
                };
            var (one, two) = (request.Solve().Certificate, MatchRequest.FromJson(other.ToJson()).Solve().Certificate);

            Assert.Equal((one.InstanceSha256, one.AllocationSha256), (two.InstanceSha256, two.AllocationSha256));
        }
    }

    [Fact]
    public void What_letters_and_results_say_of_the_steps_is_true_also_of_allocations_made_elsewhere()
    {
        var (random, seen) = (new Random(3), new List<string>());
        foreach (var solved in new RandomCriteria(seed: 3).Many(700))
        {
            var places = solved
                .Solve()
                .Assignments.ToDictionary(
                    row => row.Participant,
                    row => random.Next(4) > 0 ? row.Team : solved.Teams[random.Next(solved.Teams.Count)].Id
                );
            var request = random.Next(4) == 0 ? solved with { Allocation = places } : solved;
            var (result, truth) = (request.Solve(), new StepTruth(request));
            Assert.All(result.Teams, truth.Check);
            Assert.All(new Round(solved, result).Rankings(), truth.Check);
            foreach (var (her, passed) in result.Explanations.SelectMany(her => her.PassedOver, ValueTuple.Create))
            {
                truth.Check(result, her, passed);
                seen.Add(passed.Message);
            }
        }

        string[] kinds =
        [
            "takes only those",
            "of its criteria decided",
            "'Priority', decided",
            "own lottery decided",
            "level by its criteria",
            " m away",
            " points",
            "no recorded",
        ];
        Assert.All(kinds, kind => Assert.True(seen.Count(message => message.Contains(kind)) > 10, kind));
    }

    [Fact]
    public void The_samples_letters_use_the_policys_words()
    {
        var result = MatchRequest.FromJson(Repository.Sample("school-criteria")).Solve();
        string[] letters = [.. result.Explanations.Select(her => her.PassedOver[0].Message)];

        Assert.Equal(
            [
                "North filled its seats with people who are ranked above you. The last of them is in the category 'catchment' and is 830 m away. "
                    + "You are in the category 'catchment' and are 1,210 m away. Step 3 of its criteria, 'Nearest first', decided.",
                "South takes only those who meet 'age at least 4'. You do not: you have 3.5 for 'age'. So you were not considered for it in the match.",
            ],
            letters
        );
        Assert.All(letters, letter => Assert.Contains(letter, File.ReadAllText(Repository.PathOf("docs/criteria.md")).Replace("\n> ", " ")));
    }

    [Fact]
    public void The_hash_is_of_the_text_that_the_manual_spells_out()
    {
        var text = Regex
            .Match(File.ReadAllText(Repository.PathOf("docs/rechecking.md")), "### With criteria.*?printf '([^']*)'", RegexOptions.Singleline)
            .Groups[1]
            .Value;

        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.Replace(@"\t", "\t")))),
            MatchRequest.FromJson(Repository.Sample("school-criteria")).Solve().Certificate.InstanceSha256
        );
    }

    // A degree and half the circumference follow from the radius. The airports are Rosetta Code's example, scaled from its 6,372.8 km.
    [Theory]
    [InlineData(0, 0, 1, 0, 111_195)]
    [InlineData(0, 179.5, 0, -179.5, 111_195)]
    [InlineData(90, 0, -90, 0, 20_015_114)]
    [InlineData(36.12, -86.67, 33.94, -118.40, 2_886_448)]
    public void Distances_are_the_published_ones(decimal north, decimal east, decimal otherNorth, decimal otherEast, int metres)
    {
        var request = new MatchRequest(
            [
                new Team("t", 1)
                {
                    Location = new() { Latitude = north, Longitude = east },
                    Criteria = [new() { Lowest = "distance" }],
                },
            ],
            [
                new Participant("p")
                {
                    Location = new() { Latitude = otherNorth, Longitude = otherEast },
                },
            ]
        );

        Assert.Equal(metres, request.Solve().Teams[0].LastAdmitted[0].Value);
    }

    [Fact]
    public void Points_are_exact()
    {
        var round = SolvedRound.Of(
            """
            {"teams":[{"id":"t","quota":1,"criteria":[{"highest":{"a":1,"b":1}}]}],
            "participants":[{"id":"p","facts":{"a":0.3}},{"id":"q","facts":{"a":0.1,"b":2e-1}}]}
            """
        );

        Assert.Equal(PassedOverReason.LostTieBreak, round.Round.Explain("q").PassedOver[0].Reason);
    }

    [Theory]
    [InlineData(Lottery.Single)]
    [InlineData(Lottery.PerTeam)]
    public void Three_tickets_against_two_singles_win_three_times_in_five(Lottery lottery)
    {
        var request = new MatchRequest([new Team("t", 1)], [new Participant("a") { Tickets = 3 }, new Participant("b"), new Participant("c")]);

        Assert.InRange(ShareOfSeeds(request with { Options = new() { Lottery = lottery } }, "a"), 0.565, 0.635);
    }

    [Fact]
    public void Linked_twins_with_one_key_have_about_a_singles_chance_and_without_it_far_less()
    {
        MatchRequest With(string key) =>
            new([new Team("t", 10)], [.. Enumerable.Range(0, 40).Select(k => new Participant($"p{k}") { LotteryKey = k < 2 ? key : null })])
            {
                Linked =
                [
                    new Link(
                        ["p0", "p1"],
                        [
                            ["t", "t"],
                        ]
                    ),
                ],
                Options = new(),
            };

        Assert.InRange(ShareOfSeeds(With("twins"), "p0"), 0.20, 0.27);
        Assert.InRange(ShareOfSeeds(With(null), "p0"), 0.03, 0.09);
    }

    [Fact]
    public void A_draw_for_each_team_gives_fewer_first_choices()
    {
        var random = new Random(4);
        var ids = RandomCases.Ids("t", 10);
        var request = new MatchRequest(
            [.. ids.Select(id => new Team(id, 10))],
            [.. RandomCases.Ids("p", 100).Select(id => new Participant(id, RandomCases.StrictList(random, ids)))]
        );
        int FirstChoices(Lottery lottery) =>
            Enumerable
                .Range(0, 30)
                .Sum(seed => (
                        request with
                        {
                            Options = new() { LotterySeed = $"{seed}", Lottery = lottery },
                        }
                    ).Solve().Summary.RankCounts[0]);

        Assert.True(FirstChoices(Lottery.PerTeam) < FirstChoices(Lottery.Single));
    }

    [Fact]
    public void In_a_later_round_a_newcomer_is_ranked_and_a_new_address_moves_her_up()
    {
        var first = SolvedRound.Of(Repository.Sample("school-criteria"));
        var second = first.Revise(
            """{"keepPlaces":true,"participants":[{"id":"eli","preferences":["north"],"location":{"x":0,"y":1000},"facts":{"age":4,"catchment":["north"]}}]}"""
        );
        var third = second.Revise("""{"keepPlaces":true,"participants":[{"id":"ana","location":{"x":0,"y":1500.0}}]}""");
        var change = Assert.Single(third.Round.ChangesSince(second.Round).Data, data => data.Field == "location").Items[0];

        Assert.Empty(second.Warnings);
        Assert.Equal(["eli", "ana"], second.Round.WaitingListOf("north").Waiting);
        Assert.Equal(["ana", "eli"], third.Round.WaitingListOf("north").Waiting);
        Assert.Equal(("ana", "0, 790", "0, 1500"), (change.Id, change.From, change.To));
    }

    [Fact]
    public void A_team_that_is_removed_leaves_everyones_facts()
    {
        var round = SolvedRound.Of(
            """{"teams":[{"id":"a","quota":1},{"id":7,"quota":1}],"participants":[{"id":"p","facts":{"7":1,"x":["a",7],"y":{"\u0037":1,"a":2}}}]}"""
        );

        Assert.Contains("""{"7":1,"x":["a"],"y":{"a":2}}""", round.Revise("""{"removeTeams":["7"]}""").Request.ToJson());
    }

    private static double ShareOfSeeds(MatchRequest request, string id) =>
        Enumerable
            .Range(0, 2_000)
            .Select(seed => (request with { Options = request.Options with { LotterySeed = $"{seed}" } }).Solve())
            .Average(result => result.Assignments.Single(row => row.Participant == id).Team is null ? 0 : 1.0);
}
