using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests;

public class LibraryTests
{
    [Fact]
    public void Bad_data_throws_with_every_fault_and_its_place()
    {
        var error = Assert.Throws<InvalidInputException>(() =>
            Instance.Create(
                [
                    new Team(
                        "north",
                        -1,
                        [
                            ["ana"],
                            ["bne"],
                        ]
                    ),
                    new Team("north"),
                ],
                [
                    new Participant(
                        "ana",
                        [
                            [null],
                            ["north"],
                        ]
                    ),
                    new Participant("ben"),
                    new Participant(""),
                ]
            )
        );

        Assert.Equal(
            [
                "teams[1].id",
                "participants[2].id",
                "teams[0].quota",
                "teams[1].quota",
                "teams[0].preferences[1][0]",
                "participants[0].preferences[0][0]",
            ],
            error.Faults.Select(fault => fault.Path)
        );
        Assert.Contains("Did you mean 'ben'?", error.Faults[4].Message);
    }

    [Fact]
    public void Solve_and_verify_check_their_own_arguments()
    {
        var (quota, balanced) = (Case.Of([null], [null], [1]).ToInstance(), Case.Of([null], [null]).ToInstance());
        static string PathOf(Action call) => Assert.Single(Assert.Throws<InvalidInputException>(call).Faults).Path;

        Assert.Equal("options.mechanism", PathOf(() => Matcher.Solve(quota, Mechanism.TopChoiceRoundRobin)));
        Assert.Equal("options.explain[0]", PathOf(() => Matcher.Solve(quota, explain: ["nobody"])));
        Assert.Equal("allocation.p1", PathOf(() => Matcher.Verify(quota, new Dictionary<string, string?> { ["p1"] = "t9" })));
        Assert.Equal("allocation.p1", PathOf(() => Matcher.Verify(balanced, new Dictionary<string, string?>())));
    }

    [Fact]
    public void A_comparison_names_who_is_better_and_worse_off_than_under_the_default()
    {
        var comparison = Matcher.Compare(Case.Of([null, null], ["t1,t2", "t1"], [1, 1]).ToInstance());

        Assert.Equal(
            ["two-sided-fair", "interleaved-slots", "deferred-acceptance", "round-robin"],
            comparison.Results.Select(outcome => outcome.Mechanism)
        );
        Assert.Equal([2, 1, 1, 1], comparison.Results.Select(outcome => outcome.Summary.Placed));
        Assert.Equal(["p2"], comparison.Results[2].WorseOff.Participants);
        Assert.Equal(0, comparison.Results[2].BetterOff.Count);
    }
}
