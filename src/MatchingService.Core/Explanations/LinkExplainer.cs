using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Tells a linked person, for each better choice, whether it failed on her own seat or on a partner's. Of a partner it says no more.</summary>
internal sealed class LinkExplainer(Review review, bool orderSettledTies) : RuleExplainer(review, orderSettledTies)
{
    private readonly RuleBook rules = review.Allocation.Instance.Rules!;

    public LinksCheck Links { get; } = review.Links;

    public override PassedOverReason ReasonFor(int participant, int team, int rankAtTeam) =>
        rules.LinkOf(participant) is { } link && Links.WouldKeep(link, team, [participant])
            ? PassedOverReason.PartnerNotPlaced
            : base.ReasonFor(participant, team, rankAtTeam);

    /// <summary>For a linked person, her team in each choice that gives her one.</summary>
    protected override IEnumerable<Choice> AcceptedBy(int participant) =>
        rules.LinkOf(participant) is { } link
            ? TeamsOf(participant, link)
                .Index()
                .Where(own => own.Item != Allocation.Unplaced)
                .Select(own => new Choice(own.Index + 1, own.Item, Links.RankAt(participant, own.Item)))
            : base.AcceptedBy(participant);

    protected override string DescribeOutcome(int participant, bool gotBest)
    {
        if (rules.LinkOf(participant) is not { } link)
        {
            return base.DescribeOutcome(participant, gotBest);
        }

        var (rank, team) = (Allocation.OwnRank[participant], Allocation.TeamOf[participant]);
        var withoutHer = TeamsOf(participant, link)
            .Index()
            .Take(Links.BetterChoicesOf(link))
            .Where(own => own.Item == Allocation.Unplaced)
            .Select(own => own.Index)
            .ToList();
        var failed = withoutHer.Count(index => !Links.WouldKeepAll(link, link.Choices[index]));
        return (team == Allocation.Unplaced ? "You have no place." : $"You are placed in {NameOf(team, "team")}.")
            + (
                rank <= link.Choices.Length ? $" That is your joint choice number {rank}."
                : rank == PreferenceLists.Unacceptable ? " With your partners' places, that is none of your joint choices."
                : ""
            )
            + (
                failed > 0
                    ? $" {Wording.Count(failed, "better choice gives", "better choices give")} you no place yourself, and failed on a partner's seat."
                    : ""
            )
            + (failed < withoutHer.Count ? " Together you have a claim on a better choice that gives you no place yourself." : "")
            + DescribeGround(participant);
    }

    protected override PassedOver PassOver(int participant, Choice choice)
    {
        var passedOver = base.PassOver(participant, choice);
        return rules.LinkOf(participant) is { } link && Links.WouldKeepAll(link, link.Choices[choice.Rank - 1])
            ? passedOver with
            {
                Reason = PassedOverReason.JustifiedClaim,
                Message =
                    $"Together you have a claim on this choice: {NameOf(choice.Team, "team")} would keep you, and every partner would be kept too.",
            }
            : passedOver;
    }

    protected override string DescribeRefusal(int participant, int team, int rankAtTeam, PassedOverReason reason) =>
        reason == PassedOverReason.PartnerNotPlaced
            ? $"{NameOf(team, "Team")} could have taken you, but this choice failed on a partner's seat."
            : base.DescribeRefusal(participant, team, rankAtTeam, reason);

    private static IEnumerable<int> TeamsOf(int participant, LinkedPeople link) =>
        link.Choices.Select(choice => choice[Array.IndexOf(link.Members, participant)]);
}
