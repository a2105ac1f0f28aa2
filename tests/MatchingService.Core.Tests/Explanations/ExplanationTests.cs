using System.Text.Json;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Explanations;

public class ExplanationTests
{
    [Fact]
    public void The_main_mechanism_never_needs_a_justified_claim_and_its_cutoffs_explain_every_refusal()
    {
        var seen = new HashSet<PassedOverReason>();
        foreach (
            var explanation in RandomCases
                .Many(seed: 14, count: 3_000, mostTeams: 6, mostParticipants: 25)
                .SelectMany(instance => instance.Solve().Explanations)
        )
        {
            foreach (var passed in explanation.PassedOver)
            {
                seen.Add(passed.Reason);
                if (passed.Reason is PassedOverReason.LostTieBreak or PassedOverReason.FilledByHigherRanked)
                {
                    Assert.True((passed.Cutoff!.Rank, passed.Cutoff.Order).CompareTo((passed.RankAtTeam!.Value, explanation.Order)) < 0);
                }
            }
        }

        Assert.Equal(
            [PassedOverReason.NotAcceptedByTeam, PassedOverReason.NoSeats, PassedOverReason.FilledByHigherRanked, PassedOverReason.LostTieBreak],
            seen.Order()
        );
    }

    [Fact]
    public void Any_allocation_is_explained_truly_and_without_naming_anyone_else()
    {
        var random = new Random(15);
        foreach (var instance in RandomCases.Many(seed: 16, count: 1_500, mostTeams: 4, mostParticipants: 9))
        {
            var (table, places) = (new RankTable(instance), RandomCases.Places(random, instance));
            var facts = new Definitions(table, table.FromPlaces(places));
            var result = instance.Verify(places);
            foreach (var explanation in result.Explanations)
            {
                var her = table.Participant(explanation.Participant);
                Assert.Equal(
                    table.Teams.Where(team => facts.Prefers(her, team)),
                    explanation.PassedOver.Select(passed => table.Team(passed.Team)).Order()
                );
                Assert.All(explanation.PassedOver, passed =>
                    Assert.Equal(
                        facts.Outranks(her, table.Team(passed.Team)) || facts.HasSeatFor(her, table.Team(passed.Team)),
                        passed.Reason == PassedOverReason.JustifiedClaim
                    )
                );
                Assert.DoesNotMatch(@"p\d", JsonSerializer.Serialize(explanation with { Participant = "" }));
            }

            foreach (var team in result.Teams)
            {
                Assert.Equal(team.Members.Count < team.Seats, team.Vacancy is not null);
                Assert.DoesNotMatch(@": \.$", team.Vacancy?.Message ?? "");
            }
        }
    }

    [Fact]
    public void Each_reason_has_its_sentence()
    {
        var instance = Case.Of(["p1", null, "p1 p3", "p2,p3", null], ["t3", "t4", "t1 t2 t3 t4 t5"], [1, 0, 1, 1, 1]);

        var explanation = instance.Solve().Explanations[2];

        Assert.Equal("You are placed in team 't5', your choice number 5.", explanation.Message);
        Assert.Equal(
            [
                "Team 't1' did not include you in its list, so you were not considered for it in the match.",
                "Team 't2' had no seats to give.",
                "Team 't3' filled its seats with people who are ranked above you. Your rank there is 2, and the last seat went to rank 1.",
                "Team 't4' ranked you level with the person who got its last seat, at rank 1. "
                    + "The tie was settled by the order of submission: your number is 3, and the last seat went to number 2.",
            ],
            explanation.PassedOver.Select(passed => passed.Message)
        );
    }

    [Fact]
    public void The_order_is_not_quoted_where_it_did_not_decide()
    {
        var passed = Assert.Single(Case.Of([null], ["t1", "t1"], [1]).Verify(null, "t1").Explanations[0].PassedOver);

        Assert.Equal(PassedOverReason.LostTieBreak, passed.Reason);
        Assert.EndsWith("The order of submission does not account for how this tie was settled.", passed.Message);
    }

    [Fact]
    public void Giving_the_odd_seat_to_another_team_is_balanced_but_leaves_a_claim_that_the_summary_counts()
    {
        var result = Case.Of([null, null], ["t1", "t1", "t2"]).Verify("t2", "t1", "t2");

        Assert.True(result.Certificate.Properties["balanced"].Holds);
        Assert.Equal(1, result.Summary.WrongedParticipants);
        Assert.Contains("even split in team order", Assert.Single(result.Explanations[0].PassedOver).Message);
    }

    [Fact]
    public void Empty_seats_are_accounted_for()
    {
        var vacancy = Case.Of(["p1 p2", null], ["t1", "t2 t1", "t1", "t2"], [5, 2]).Solve().Teams[0].Vacancy!;

        Assert.Equal((4, 3, 1, 1, 0), (vacancy.EmptySeats, vacancy.Applicants, vacancy.Refused, vacancy.ContentElsewhere, vacancy.Claimants));
        Assert.Equal(
            "4 seats are empty: only 3 listed it for its 5 seats; it did not accept 1 of those who listed it; "
                + "1 whom it accepts got something that they like at least as well.",
            vacancy.Message
        );
    }
}
