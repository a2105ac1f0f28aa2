using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Finds what a joint choice failed on, as one of the link is told it. Of a partner it says no more than that.</summary>
internal sealed class LinkRefusals(Review review)
{
    private readonly Allocation allocation = review.Allocation.BeforeOffers;
    private readonly Instance instance = review.Allocation.Instance;

    private LinksCheck Links => review.Links;

    /// <summary>Null when she is not linked, or when she is not in the team and it would not keep her even alone.</summary>
    public DecidedBy? ObstacleTo(int participant, Choice choice) =>
        instance.Rules?.LinkOf(participant) is { } link
        && (allocation.TeamOf[participant] == choice.Team || Links.WouldKeep(link, choice.Team, [participant]))
            ? ObstacleTo(participant, link, link.Choices[choice.Rank - 1])
            : null;

    /// <summary>Null when she is not linked.</summary>
    public LinkFacts? FactsOf(int participant)
    {
        if (instance.Rules?.LinkOf(participant) is not { } link)
        {
            return null;
        }

        var place = Array.IndexOf(link.Members, participant);
        var withoutHer = link
            .Choices.Take(Links.BetterChoicesOf(link))
            .Where(choice => choice.Length > 0 && choice[place] == Allocation.Unplaced)
            .Select(choice => ObstacleTo(participant, link, choice))
            .ToList();
        var claimed = withoutHer.Count(obstacle => obstacle == DecidedBy.Nothing);
        return new LinkFacts
        {
            People = link.Members.Length,
            Choice = allocation.ChoiceOf(link),
            FailedWithoutHer = withoutHer.Count - claimed,
            ClaimedWithoutHer = claimed,
        };
    }

    private DecidedBy ObstacleTo(int participant, LinkedPeople link, int[] choice)
    {
        var seats = link.Members.Zip(choice).Where(seat => seat.Second != Allocation.Unplaced).ToList();
        var team = choice[Array.IndexOf(link.Members, participant)];
        int[] AskingAt(int own) => [.. seats.Where(seat => seat.Second == own).Select(seat => seat.First)];
        bool ComesAfterOthers((int Member, int Team) seat) => WouldJumpTheQueue(link, choice, seat.Member, seat.Team, AskingAt(seat.Team));
        return team switch
        {
            not Allocation.Unplaced when ComesAfterOthers((participant, team)) => DecidedBy.WaitingList,
            _ when seats.Exists(seat => seat.First != participant && !Links.WouldKeep(link, seat.Second, [seat.First])) => DecidedBy.Partner,
            not Allocation.Unplaced when !Links.WouldKeep(link, team, AskingAt(team)) => DecidedBy.RoomForAll,
            _ when !Links.WouldKeepAll(link, choice) || seats.Exists(seat => ComesAfterOthers(seat)) => DecidedBy.Partner,
            _ => DecidedBy.Nothing,
        };
    }

    /// <summary>Whether she needs a seat that a partner would leave, and would lose it to those who wait for it.</summary>
    private bool WouldJumpTheQueue(LinkedPeople link, int[] choice, int member, int team, int[] asking)
    {
        var leaving = Array.FindAll(link.Members, other => allocation.TeamOf[other] == team);
        var freesASeat = Array.Exists(leaving, other => choice[Array.IndexOf(link.Members, other)] != team);
        return freesASeat
            && !leaving.Contains(member)
            && !Claim.Of(review.Intake, member, team, Links.RankAt(member, team)).Stands
            && Links.Choose(team, leaving, asking).Contains(member)
            && !Links.Choose(team, leaving, [.. asking, .. FirstWhoWait(team)]).Contains(member);
    }

    /// <summary>Enough of the unlinked to take every seat that a link could leave, open or reserved.</summary>
    private IEnumerable<int> FirstWhoWait(int team)
    {
        var (lists, rules) = (instance.TeamLists, instance.Rules!);
        var waiting = Enumerable
            .Range(lists.Start[team], lists.Start[team + 1] - lists.Start[team])
            .Where(entry => lists.RankByOther[entry] < allocation.OwnRank[lists.Other[entry]])
            .Select(entry => lists.Other[entry])
            .Where(person => rules.LinkOf(person) is null && !rules.IsPinned[person] && rules.HeldAt[person] != team);
        return rules
            .Reserves[team]
            .SelectMany(reserve => waiting.Where(person => instance.Tags.IsHeldBy(reserve.Tag, person)).Take(LinkDraft.MostMembers))
            .Union(waiting.Take(LinkDraft.MostMembers));
    }
}
