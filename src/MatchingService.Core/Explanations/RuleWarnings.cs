using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;

namespace MatchingService.Core.Explanations;

/// <summary>Signs that rules are misspelt or cannot be met.</summary>
internal static class RuleWarnings
{
    public static DataWarning?[] About(Instance instance)
    {
        var tags = instance.Tags;
        var reserved = (instance.Rules?.Reserves ?? []).SelectMany(reserves => reserves).Select(reserve => reserve.Tag).ToHashSet();
        var all = Enumerable.Range(0, tags.Count);
        return
        [
            DataWarnings.Report(
                "reserve-without-holders",
                all.Where(tag => tags.HolderCount(tag) == 0).Select(tags.Name),
                "Tags for which seats are reserved, but that nobody holds",
                "Those seats are open to all. Check the spelling: tags are compared exactly."
            ),
            DataWarnings.Report(
                "tag-without-reserve",
                all.Where(tag => !reserved.Contains(tag)).Select(tags.Name),
                "Tags that people hold, but for which no team reserves seats",
                "They have no effect. Check the spelling: tags are compared exactly."
            ),
            MinimumsAboveParticipants(instance),
        ];
    }

    public static DataWarning? About(Allocation allocation) =>
        DataWarnings.Report(
            "minimum-not-met",
            allocation.Instance.Rules is null ? [] : ChecksWithRules.TeamsUnderMinimum(allocation).Select(allocation.Instance.Teams.Id),
            "Teams that have fewer members than their minimum",
            "Lower the minimum, let the team close, or have more people accept it. A team where someone holds a place never closes."
        );

    public static DataWarning? About(LinksCheck links, Roster participants, bool isMadeHere) =>
        DataWarnings.Report(
            "link-blocks",
            links.BlockingLinks.Select(link => participants.Id(link.Members[0])),
            "Links, each named by its first member, that prefer a choice whose teams would keep them all",
            links.Blocking.Witnesses is [var first, ..]
                ? first.Message + (isMadeHere ? " The search found no stable allocation, which does not prove that there is none." : "")
                : ""
        );

    private static DataWarning? MinimumsAboveParticipants(Instance instance)
    {
        var (needed, participants) = (instance.Rules?.Minimums.Sum(minimum => (long)minimum) ?? 0, instance.Participants.Count);
        return needed <= participants
            ? null
            : new DataWarning
            {
                Code = "minimums-above-participants",
                Count = needed - participants,
                Ids = [],
                Message =
                    $"The minimums add up to {Wording.Number(needed)}, but there {(participants == 1 ? "is" : "are")} {Wording.Count(participants, "participant")}, "
                    + "so some teams will close or stay short. Check the minimums.",
            };
    }
}
