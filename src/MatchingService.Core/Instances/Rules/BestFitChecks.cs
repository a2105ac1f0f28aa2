namespace MatchingService.Core.Instances.Rules;

/// <summary>What makes the fields of best-fit valid.</summary>
internal static class BestFitChecks
{
    private const int MostEffort = 10_000;
    private const int MostGroupsOfOne = 50;

    public static void Run(InstanceDraft draft, FaultList faults)
    {
        CheckMix(draft.Options.Mix, "options.mix", faults);
        foreach (var (row, team) in draft.Teams.With<Team>())
        {
            CheckMix(team.Mix, $"{draft.Teams.PathOf(row)}.mix", faults);
        }

        CheckGroups(draft, draft.Apart, Field.Apart, faults);
        CheckGroups(draft, draft.Together, Field.Together, faults);
        if (draft.Options.Mix?.Count > Mix.MostForATeam)
        {
            faults.Add("options.mix", $"The mix has more than {Mix.MostForATeam} tags. Join some of them.");
        }

        if (draft.Options.Effort is < 1 or > MostEffort)
        {
            faults.Add("options.effort", $"The effort is {draft.Options.Effort}. Give a number from 1 to {Wording.Number(MostEffort)}.");
        }

        var emptySeatsBreakRules = (draft.RulesUsed & RuleKinds.OnlyBestFit) != 0;
        foreach (var (row, _) in draft.Participants.With<Participant>().Where(person => emptySeatsBreakRules && person.Fields.TakesEmptySeat))
        {
            faults.Report(
                draft.Participants,
                row,
                Field.TakesEmptySeat,
                "takes any empty seat, which could break a rule that only best-fit keeps. Give her \"acceptsUnlisted\" instead."
            );
        }
    }

    private static void CheckMix(IReadOnlyList<Mix>? mix, string path, FaultList faults)
    {
        var tags = new HashSet<string>();
        foreach (var (k, limit) in (mix ?? []).Index().Where(limit => limit.Item is not null))
        {
            var fault = limit switch
            {
                { Tag: null or "" } => "has no tag. Say whom it counts.",
                _ when !tags.Add(limit.Tag) => $"counts {Wording.Quote(limit.Tag)} again. Give both limits in one.",
                { AtLeast: null, AtMost: null } => "has no limit. Give \"atLeast\", \"atMost\" or both.",
                { AtLeast: < 0 } or { AtMost: < 0 } => "has a negative limit. Give 0 or more.",
                _ when limit.AtLeast > limit.AtMost =>
                    $"asks for at least {limit.AtLeast} and at most {limit.AtMost}. Lower the one, or raise the other.",
                _ => null,
            };
            if (fault is not null)
            {
                faults.Add($"{path}[{k}]", $"This mix {fault}");
            }
        }
    }

    private static void CheckGroups(InstanceDraft draft, List<string[]> groups, string field, FaultList faults)
    {
        var (people, groupsOf) = (draft.Participants, new Dictionary<string, int>());
        foreach (var (row, group) in groups.Index().Where(group => group.Item is not null && people.Count > 0))
        {
            if (group.Length < 2)
            {
                faults.Add($"{field}[{row}]", "This group has fewer than two people. Add some, or remove it.");
            }

            var seen = new HashSet<string>();
            foreach (var (k, id) in group.Index().Where(member => member.Item is not null))
            {
                var isWrong = !people.Declares(id) || !seen.Add(id) || (groupsOf[id] = groupsOf.GetValueOrDefault(id) + 1) == MostGroupsOfOne + 1;
                if (isWrong && !faults.TryCountOnly())
                {
                    faults.Add(
                        $"{field}[{row}][{k}]",
                        !people.Declares(id) ? $"This group names {faults.DescribeUnknown(id, people, draft.Teams)}"
                            : groupsOf[id] > MostGroupsOfOne ? $"{Wording.Quote(id)} is in more than {MostGroupsOfOne} groups. Join some of them."
                            : $"This group names {Wording.Quote(id)} twice. Keep one."
                    );
                }
            }
        }
    }
}
