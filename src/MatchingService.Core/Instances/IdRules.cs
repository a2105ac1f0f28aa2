namespace MatchingService.Core.Instances;

/// <summary>The rules for what refers to an instance's parties from outside it.</summary>
internal static class IdRules
{
    public static string PathInAllocation(string participant) => $"allocation.{Wording.Shorten(participant)}";

    /// <summary>Only what makes an allocation unreadable is a fault. Being unfair or over quota is for the certificate to say.</summary>
    public static void CheckAllocation(
        IReadOnlyDictionary<string, string?> allocation,
        Setting setting,
        IDeclaredIds participants,
        IDeclaredIds teams,
        FaultList faults
    )
    {
        foreach (var (participant, team) in allocation)
        {
            if (!participants.Declares(participant) && !faults.TryCountOnly())
            {
                faults.Add(PathInAllocation(participant), $"The allocation places {faults.DescribeUnknown(participant, participants, teams)}");
            }

            if (team is not null && !teams.Declares(team) && !faults.TryCountOnly())
            {
                var unknown = faults.DescribeUnknown(team, teams, participants);
                faults.Add(PathInAllocation(participant), $"Participant {Wording.Quote(participant)} is placed in {unknown}");
            }
        }

        foreach (var participant in setting == Setting.Balanced ? participants.DeclaredIds : [])
        {
            if (allocation.GetValueOrDefault(participant) is null && !faults.TryCountOnly())
            {
                faults.Add(
                    PathInAllocation(participant),
                    $"Participant {Wording.Quote(participant)} has no team, but without quotas "
                        + "everyone is placed. Name a team, or give every team a quota."
                );
            }
        }
    }

    /// <summary>A null stands for an element that the reader has already reported.</summary>
    public static void CheckExplain(IReadOnlyList<string?> ids, IDeclaredIds participants, IDeclaredIds teams, FaultList faults)
    {
        for (var k = 0; k < ids.Count; k++)
        {
            if (ids[k] is { } id && !participants.Declares(id) && !faults.TryCountOnly())
            {
                faults.Add($"options.explain[{k}]", $"An explanation is asked for {faults.DescribeUnknown(id, participants, teams)}");
            }
        }
    }
}
