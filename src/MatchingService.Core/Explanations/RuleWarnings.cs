using MatchingService.Core.Certificates;
using MatchingService.Core.Certificates.Rules;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Explanations;

/// <summary>Signs that rules are misspelt or cannot be met.</summary>
internal static class RuleWarnings
{
    public static DataWarning?[] About(Instance instance)
    {
        var tags = instance.Tags;
        var reserved = (instance.Rules?.Reserves ?? []).SelectMany(reserves => reserves).Select(reserve => reserve.Tag).ToHashSet();
        var (all, mixed) = (
            Enumerable.Range(0, tags.Count),
            (instance.Rules?.Mixes ?? []).Distinct().SelectMany(mix => mix).Select(limit => limit.Tag).Distinct().ToList()
        );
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
                all.Where(tag => !reserved.Contains(tag)).Select(tags.Name).Except(instance.Policy?.FactsNamed ?? []).Except(mixed),
                instance.NeedsBestFit
                    ? "Tags that people hold, but that no team's mix counts"
                    : "Tags that people hold, but for which no team reserves seats",
                "They have no effect. Check the spelling: tags are compared exactly."
            ),
            DataWarnings.Report(
                "mix-without-holders",
                mixed.Where(tag => tags.IndexOf(tag) < 0),
                "Tags that a mix counts, but that nobody holds",
                "A team that needs some cannot run. Check the spelling: tags are compared exactly."
            ),
            MinimumsAboveParticipants(instance),
            ImpossibleGroups.In(instance),
            instance is { NeedsBestFit: true, Options.Mechanism: null } ? BestFitChosen(instance) : null,
        ];
    }

    /// <summary>What the outcome shows, and someone must act on.</summary>
    public static IEnumerable<DataWarning> About(Review review, Mechanism? mechanism)
    {
        var allocation = review.Allocation;
        DataWarning?[] warnings = allocation.Instance.Rules is { } rules
            ? [UnmetMinimums(allocation), rules.Links is [] ? null : BlockingLinks(review, mechanism), ClosuresUnderMostPlaced(allocation, mechanism)]
            : [];
        return warnings.OfType<DataWarning>();
    }

    public static DataWarning? UnmetMinimums(IAllocation allocation) =>
        DataWarnings.Report(
            "minimum-not-met",
            allocation.Instance.Rules is null ? [] : SizeChecks.TeamsUnderMinimum(allocation).Select(allocation.Instance.Teams.Id),
            "Teams that have fewer members than their minimum",
            "Lower the minimum, let the team close, or have more people accept it. A team where someone holds a place never closes."
        );

    public static DataWarning? UnmetCapMinimums(IAllocation allocation) =>
        DataWarnings.Report(
            "cap-minimum-not-met",
            allocation.Instance.Rules is null ? [] : SizeChecks.CapsUnderMinimum(allocation).Select(allocation.Instance.Caps.Id),
            "Caps whose teams have fewer members than its minimum",
            "Lower the minimum, or have more people accept those teams."
        );

    private static DataWarning BestFitChosen(Instance instance) =>
        new()
        {
            Code = "best-fit-chosen",
            Count = 1,
            Ids = [],
            Message =
                $"Only best-fit takes {Wording.List((instance.RulesUsed & RuleKinds.OnlyBestFit).Names())}, so it is the mechanism. It promises neither stability nor that honest lists are safe.",
        };

    private static DataWarning? BlockingLinks(Review review, Mechanism? mechanism) =>
        DataWarnings.Report(
            "link-blocks",
            review.Links.BlockingLinks.Select(link => review.Allocation.Instance.Participants.Id(link.Members[0])),
            "Links, each named by its first member, that prefer a choice whose teams would keep them all",
            review.Links.Blocking.Witnesses is [var first, ..]
                ? first.Message + (mechanism is null ? "" : " The search found no stable allocation, which does not prove that there is none.")
                : ""
        );

    private static DataWarning? ClosuresUnderMostPlaced(Allocation allocation, Mechanism? mechanism) =>
        DataWarnings.Report(
            "not-most-placed",
            allocation
                .Instance.Teams.InSubmittedOrder.Where(team =>
                    mechanism == Mechanism.MostPlaced && allocation.SizeWhenClosed?.GetValueOrDefault(team) > 0
                )
                .Select(allocation.Instance.Teams.Id),
            "Teams that most-placed closed, the emptiest first",
            "Closing others instead may place more people, so this need not be the most. Remove the teams that should not run, and match again."
        );

    private static DataWarning? MinimumsAboveParticipants(Instance instance)
    {
        var (needed, participants) = (instance.Rules?.Minimums.Sum(minimum => (long)minimum) ?? 0, instance.Participants.Count);
        return needed <= participants || instance.HasSeveralPlaces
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
