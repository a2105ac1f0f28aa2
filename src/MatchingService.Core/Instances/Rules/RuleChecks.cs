namespace MatchingService.Core.Instances.Rules;

/// <summary>What makes a draft's rules valid. Each check reports all its faults and leaves the others' alone.</summary>
internal static class RuleChecks
{
    public static IReadOnlyList<Action<InstanceDraft, FaultList>> All { get; } =
    [
        RulesNeedQuotas,
        ListsKeepTheirLimits,
        TagsAreNamed,
        HeldPlacesAreKnownAndFit,
        DeclinedTeamsAreKnownAndNotHeld,
        ReservesFit,
        MinimumsFit,
        CapChecks.Run,
        LinkChecks.Run,
        CombinationChecks.Run,
        BestFitChecks.Run,
    ];

    /// <summary>A fault in one field of a party. The sentence follows its name.</summary>
    public static void Report(this FaultList faults, SideDraft side, int row, string field, string sentence)
    {
        if (!faults.TryCountOnly())
        {
            faults.Add($"{side.PathOf(row)}.{field}", $"{Wording.Capitalize(side.Describe(row))} {sentence}");
        }
    }

    /// <summary>For each team's row, how many are pinned or current there.</summary>
    public static int[] CountHeld(InstanceDraft draft)
    {
        var held = new int[draft.Teams.Count];
        foreach (var team in draft.Participants.With<Participant>().SelectMany(person => person.Fields.HeldPlaces))
        {
            if (team is not null && draft.Teams.RowOf(team) is var row and not SideDraft.Undeclared)
            {
                held[row]++;
            }
        }

        return held;
    }

    private static void RulesNeedQuotas(InstanceDraft draft, FaultList faults)
    {
        if (draft.RulesUsed != RuleKinds.None && draft.Teams.Count > 0 && draft.Setting == Setting.Balanced)
        {
            faults.Add(
                "teams[0].quota",
                $"The request uses rules ({Wording.List(draft.RulesUsed.Names())}), but no team has a quota. Give every team one, or remove the rules."
            );
        }
    }

    private static void ListsKeepTheirLimits(InstanceDraft draft, FaultList faults)
    {
        foreach (
            var (side, field) in new[] { draft.Participants, draft.Teams, draft.Caps }.SelectMany(
                side => side.PlainFields.Where(own => own.Declared.Most > 0),
                ValueTuple.Create
            )
        )
        {
            foreach (var (row, _) in side.With<object>().Where(party => field.In(party.Fields) is Array list && list.Length > field.Declared.Most))
            {
                faults.Report(side, row, field.Key, $"has more than {field.Declared.Most} {field.Key}. {field.Declared.IfTooMany}");
            }
        }
    }

    private static void TagsAreNamed(InstanceDraft draft, FaultList faults)
    {
        foreach (var (row, rules) in draft.Participants.With<Participant>())
        {
            for (var k = 0; k < rules.Tags?.Count; k++)
            {
                if (rules.Tags[k] is "")
                {
                    faults.Report(draft.Participants, row, $"tags[{k}]", "has an empty tag. Name it, or remove it.");
                }
            }
        }
    }

    private static void HeldPlacesAreKnownAndFit(InstanceDraft draft, FaultList faults)
    {
        if ((draft.RulesUsed & (RuleKinds.Pinned | RuleKinds.Current)) == 0)
        {
            return;
        }

        var (people, teams) = (draft.Participants, draft.Teams);
        foreach (var (row, rules) in people.With<Participant>())
        {
            if (rules is { IsPinned: true, Current: not null })
            {
                faults.Report(
                    people,
                    row,
                    "current",
                    "has both \"pinned\" and \"current\". Keep \"pinned\" to fix her place, or \"current\" to let her move up."
                );
            }

            foreach (var (k, team) in rules.HeldAt is null && rules.PinnedPlaces is null ? [] : rules.HeldPlaces.Index())
            {
                if (team is not null && teams.Count > 0 && !teams.Declares(team) && !faults.TryCountOnly())
                {
                    var field =
                        rules.PinnedPlaces is not null ? $"{Field.Pinned}[{k}]"
                        : rules.IsPinned ? Field.Pinned
                        : Field.Current;
                    faults.Report(people, row, field, $"holds a place in {faults.DescribeUnknown(team, teams, people)}");
                }
            }
        }

        foreach (var (row, held) in CountHeld(draft).Index().Where(team => team.Item > 0 && team.Item > teams.Parties[team.Index].Quota))
        {
            faults.Report(
                teams,
                row,
                "quota",
                $"has a quota of {teams.Parties[row].Quota}, but {Wording.Count(held, "participant is", "participants are")} pinned or current there. Raise the quota, or release some."
            );
        }
    }

    private static void DeclinedTeamsAreKnownAndNotHeld(InstanceDraft draft, FaultList faults)
    {
        var (people, teams) = (draft.Participants, draft.Teams);
        foreach (var (row, rules) in draft.RulesUsed.HasFlag(RuleKinds.Declined) && teams.Count > 0 ? people.With<Participant>() : [])
        {
            foreach (var (k, team) in (rules.Declined ?? []).Index().Where(declined => declined.Item is not null))
            {
                if (!teams.Declares(team) && !faults.TryCountOnly())
                {
                    faults.Report(people, row, $"declined[{k}]", $"declines {faults.DescribeUnknown(team, teams, people)}");
                }
                else if (team == rules.HeldAt)
                {
                    faults.Report(
                        people,
                        row,
                        $"declined[{k}]",
                        $"has declined {Wording.Quote(team)}, but holds a place there. Remove one of the two. In a revision, give her reply in \"replies\"."
                    );
                }
            }
        }
    }

    private static void ReservesFit(InstanceDraft draft, FaultList faults)
    {
        var teams = draft.Teams;
        foreach (var (row, rules) in teams.With<Team>().Where(team => team.Fields.Reserves is not null))
        {
            var tags = new HashSet<string>();
            foreach (var (k, reserve) in rules.Reserves!.Index().Where(reserve => reserve.Item is not null))
            {
                if (string.IsNullOrEmpty(reserve!.Tag))
                {
                    faults.Report(
                        teams,
                        row,
                        $"reserves[{k}].tag",
                        "has a reserve with no tag. Say whom it is for, as in {\"tag\": \"low income\", \"seats\": 3}."
                    );
                }
                else if (!tags.Add(reserve.Tag))
                {
                    faults.Report(
                        teams,
                        row,
                        $"reserves[{k}].tag",
                        $"reserves seats for {Wording.Quote(reserve.Tag)} twice. Add them up in one reserve."
                    );
                }

                if (reserve.Seats < 0)
                {
                    faults.Report(teams, row, $"reserves[{k}].seats", "reserves a negative number of seats. Give 0 or more.");
                }
            }

            if (rules.Reserves!.Sum(reserve => Math.Max(0L, reserve?.Seats ?? 0)) is var seats and > 0 && seats > teams.Parties[row].Quota)
            {
                faults.Report(
                    teams,
                    row,
                    "reserves",
                    $"reserves {Wording.Count(seats, "seat")}, but its quota is {teams.Parties[row].Quota}. Reserved seats are part of the quota: reserve fewer, or raise it."
                );
            }
        }
    }

    private static void MinimumsFit(InstanceDraft draft, FaultList faults)
    {
        var teams = draft.Teams;
        foreach (var (row, rules) in teams.With<Team>())
        {
            if (rules.Minimum < 0)
            {
                faults.Report(teams, row, "minimum", "has a negative minimum. Give 0 or more.");
            }
            else if (rules.Minimum > 0 && rules.Minimum > teams.Parties[row].Quota)
            {
                faults.Report(
                    teams,
                    row,
                    "minimum",
                    $"has a minimum of {rules.Minimum}, above its quota of {teams.Parties[row].Quota}. Lower the one, or raise the other."
                );
            }
            else if (rules is { Optional: true, Minimum: null })
            {
                faults.Report(
                    teams,
                    row,
                    "optional",
                    "is optional, but has no minimum below which it would close. Give it a \"minimum\", or remove \"optional\"."
                );
            }
        }
    }
}
