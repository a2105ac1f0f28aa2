using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>The rules for what refers to an instance's parties from outside it.</summary>
internal static class IdRules
{
    public static string PathInAllocation(string participant) => $"allocation.{Wording.Shorten(participant)}";

    /// <summary>Only what makes an allocation unreadable is a fault. Being unfair or over quota is for the certificate to say.</summary>
    public static void CheckAllocation(
        Dictionary<string, string[]> allocation,
        Setting setting,
        RuleKinds rules,
        IDeclaredIds participants,
        IDeclaredIds teams,
        FaultList faults
    )
    {
        foreach (var (participant, own) in allocation)
        {
            if (!participants.Declares(participant) && !faults.TryCountOnly())
            {
                faults.Add(PathInAllocation(participant), $"The allocation places {faults.DescribeUnknown(participant, participants, teams)}");
            }

            foreach (var team in own)
            {
                if (!teams.Declares(team) && !faults.TryCountOnly())
                {
                    var unknown = faults.DescribeUnknown(team, teams, participants);
                    faults.Add(PathInAllocation(participant), $"Participant {Wording.Quote(participant)} is placed in {unknown}");
                }
            }

            if (own.Length > 1 && FaultInSeveral(own, rules) is { } fault && !faults.TryCountOnly())
            {
                faults.Add(PathInAllocation(participant), $"Participant {Wording.Quote(participant)} {fault}");
            }
        }

        foreach (var participant in setting == Setting.Balanced ? participants.DeclaredIds : [])
        {
            if (allocation.GetValueOrDefault(participant) is null or [] && !faults.TryCountOnly())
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

    private static string? FaultInSeveral(string[] teams, RuleKinds rules) =>
        teams switch
        {
            _ when !rules.HasFlag(RuleKinds.Places) =>
                $"is given {Wording.Number(teams.Length)} teams, but nobody in the request has more than one place. Keep one, or give her more \"places\".",
            { Length: > Field.MostPlaces } => $"is given more than {Field.MostPlaces} teams, which nobody can have. Remove some.",
            _ when teams.CountBy(team => team).FirstOrDefault(team => team.Value > 1).Key is { } twice =>
                $"is placed in {Wording.Quote(twice)} twice. Keep one.",
            _ => null,
        };
}
