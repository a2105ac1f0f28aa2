using System.Text.Json;
using MatchingService.Core.Explanations;
using MatchingService.Core.Tests.Oracle;
using MatchingService.Core.Tests.Rules;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Explanations;

public class FactTests
{
    private readonly HashSet<object?> seen = [];

    [Fact]
    public void Every_fact_is_true_under_every_mechanism()
    {
        var random = new Random(41);
        foreach (var instance in RandomCases.Many(seed: 42, count: 400, mostTeams: 5, mostParticipants: 10))
        {
            var (setting, places) = (instance.HasQuotas ? Setting.Quota : Setting.Balanced, RandomCases.Places(random, instance));
            var results = Mechanism.All.Where(mechanism => mechanism.AppliesTo(setting)).Select(instance.Solve).Append(instance.Verify(places));
            Assert.All(results, result => Check(instance.HasQuotas ? instance : WithSharesAsQuotas(instance, result), result));
        }

        AssertSeen(PassedOverReason.FilledInEarlierRound, DecidedBy.Mechanism, DecidedBy.Nothing, ClaimGround.EvenShare, SeatKind.EarlierRound);
        AssertSeen([.. Enum.GetValues<TieBreak>().Cast<object>()]);
    }

    [Fact]
    public void Every_fact_is_true_under_every_rule()
    {
        var random = new Random(43);
        foreach (var drawn in RandomRules.Many(seed: 44, count: 1_500, mostTeams: 5, mostParticipants: 11))
        {
            var instance = random.Next(3) == 0 ? RandomRules.WithReplies(random, drawn) : drawn;
            var results = Mechanism.All.Where(mechanism => mechanism.Takes(instance.ToInstance())).Select(instance.Solve);
            Assert.All(results.Append(instance.Verify(RandomRules.Places(random, instance))), result => Check(instance, result));
        }

        // The tests of timetables' letters and of best-fit's must each see their own.
        DecidedBy[] ofOthers = [DecidedBy.Partner, DecidedBy.RoomForAll, DecidedBy.WaitingList, DecidedBy.Timetable, DecidedBy.Rule];
        AssertSeen([.. Enum.GetValues<DecidedBy>().Except(ofOthers).Cast<object>()]);
        AssertSeen([.. Enum.GetValues<ClaimGround>().Except([ClaimGround.EvenShare]).Cast<object>()]);
        AssertSeen([.. Enum.GetValues<Standing>().Cast<object>(), SeatKind.Offered]);
        PassedOverReason[] elsewhere =
        [
            PassedOverReason.FilledInEarlierRound,
            PassedOverReason.PartnerNotPlaced,
            PassedOverReason.OthersWaitAhead,
            PassedOverReason.Clash,
            PassedOverReason.OtherSection,
            PassedOverReason.FilledInEarlierPick,
            PassedOverReason.MixFull,
            PassedOverReason.KeptApart,
            PassedOverReason.KeptTogether,
            PassedOverReason.MostTeams,
            PassedOverReason.NotChosen,
        ];
        AssertSeen([.. Enum.GetValues<PassedOverReason>().Except(elsewhere).Cast<object>()]);
    }

    [Fact]
    public void Every_fact_is_true_of_linked_people()
    {
        var random = new Random(45);
        foreach (var drawn in RandomLinks.Many(seed: 46, count: 1_500, mostTeams: 4, mostParticipants: 12))
        {
            var instance = random.Next(4) == 0 ? RandomRules.WithReplies(random, drawn) : drawn;
            Check(instance, instance.Solve());
            Check(instance, instance.Verify(RandomLinks.Places(random, instance)));
        }

        AssertSeen(DecidedBy.Partner, DecidedBy.RoomForAll, DecidedBy.WaitingList, DecidedBy.Nothing);
    }

    private static Case WithSharesAsQuotas(Case balanced, MatchingResult result) =>
        balanced with
        {
            Teams = [.. balanced.Teams.Zip(result.Teams, (team, row) => team with { Quota = row.Seats, AcceptsUnlisted = true })],
            Participants = Array.ConvertAll(balanced.Participants, person => person with { AcceptsUnlisted = true }),
        };

    private void AssertSeen(params object[] values) => Assert.Empty(values.Except(seen));

    private void Check(Case instance, MatchingResult result)
    {
        var definitions = new FactDefinitions(instance, result);
        foreach (var her in result.Explanations)
        {
            var json = JsonSerializer.Serialize(her with { Participant = "" });
            if (Record.Exception(() => definitions.Check(her)) is { } failure)
            {
                Assert.Fail(
                    $"{failure}\nTo {her.Participant}: {json}\nwith {string.Join(' ', Case.Places(result).Select(team => team ?? "-"))} for {instance}"
                );
            }

            // Nobody else is named, and a client has all that the sentences are made from.
            Assert.DoesNotMatch(@"p\d", json);
            Assert.Equal(json, JsonSerializer.Serialize(Sentences.Word(JsonSerializer.Deserialize<Explanation>(json))));
            foreach (var (reason, facts) in her.PassedOver.Select(passed => (passed.Reason, passed.Facts)))
            {
                seen.UnionWith([
                    reason,
                    facts.DecidedBy,
                    facts.Claim,
                    .. facts.Groups.SelectMany(group => new object?[] { group.Kind, group.Standing, group.TieBreak }),
                ]);
            }
        }
    }
}
