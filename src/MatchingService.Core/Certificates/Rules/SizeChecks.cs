using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates.Rules;

/// <summary>The rules that go only by how many each team has.</summary>
internal static class SizeChecks
{
    public static IEnumerable<int> TeamsUnderMinimum(IAllocation allocation)
    {
        var rules = allocation.Instance.Rules!;
        return allocation.Instance.Teams.InSubmittedOrder.Where(team =>
            allocation.Size(team) < rules.Minimums[team] && !(rules.IsOptional[team] && allocation.Size(team) == 0)
        );
    }

    public static IEnumerable<int> CapsUnderMinimum(IAllocation allocation) =>
        allocation.Instance.Rules!.Caps.Index().Where(cap => cap.Item.LoadIn(allocation) < cap.Item.Minimum).Select(cap => cap.Index);

    public static Finding CheckMinimumsMet(IAllocation allocation) =>
        Finding.AllOf(
            Finding.Of(TeamsUnderMinimum(allocation), team => DescribeShort(allocation, team)),
            Finding.Of(CapsUnderMinimum(allocation), cap => DescribeLoad(allocation, cap, "minimum", allocation.Instance.Rules!.Caps[cap].Minimum))
        );

    public static Finding CheckNoTeamRunsShort(IAllocation allocation) =>
        Finding.Of(TeamsUnderMinimum(allocation).Intersect(allocation.Instance.Rules!.TeamsThatMayClose()), team => DescribeShort(allocation, team));

    public static Finding CheckWithinCaps(IAllocation allocation)
    {
        var (caps, names) = (allocation.Instance.Rules!.Caps.Index(), allocation.Instance.Caps);
        return Finding.AllOf(
            Finding.Of(caps.Where(cap => cap.Item.LoadIn(allocation) > cap.Item.Quota), cap =>
                DescribeLoad(allocation, cap.Index, "quota", cap.Item.Quota)
            ),
            Finding.Of(caps.Where(cap => cap.Item.MostTeams < cap.Item.TeamsRunningIn(allocation)), cap => new Witness
            {
                Cap = names.Id(cap.Index),
                Message =
                    $"Cap {names.Label(cap.Index)} has {Wording.Count(cap.Item.TeamsRunningIn(allocation), "team")} with members, but may have {Wording.Number(cap.Item.MostTeams!.Value)}.",
            })
        );
    }

    private static Witness DescribeShort(IAllocation allocation, int team) =>
        new()
        {
            Team = allocation.Instance.Teams.Id(team),
            Message =
                $"Team {allocation.Instance.Teams.Label(team)} has {Wording.Count(allocation.Size(team), "member")}, but its minimum is {Wording.Number(allocation.Instance.Rules!.Minimums[team])}.",
        };

    private static Witness DescribeLoad(IAllocation allocation, int cap, string limit, int value) =>
        new()
        {
            Cap = allocation.Instance.Caps.Id(cap),
            Message =
                $"The teams of cap {allocation.Instance.Caps.Label(cap)} have {Wording.Count(allocation.Instance.Rules!.Caps[cap].LoadIn(allocation), "member")}, but its {limit} is {Wording.Number(value)}.",
        };
}
