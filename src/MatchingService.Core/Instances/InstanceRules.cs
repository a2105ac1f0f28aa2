using MatchingService.Core.Criteria;
using MatchingService.Core.Instances.Places;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Instances;

/// <summary>What makes a draft a valid instance. Each rule reports all its faults and leaves the others' alone.</summary>
internal static class InstanceRules
{
    public static IReadOnlyList<Action<InstanceDraft, FaultList>> All { get; } =
    [
        BothSidesHaveParties,
        IdsArePresentAndUnique,
        QuotasAreAllOrNone,
        ListsNameKnownIds,
        NullsEndClosedLists,
        SeedIsNotEmpty,
        .. RuleChecks.All,
        PlaceChecks.Run,
        CriteriaChecks.Run,
    ];

    private static void BothSidesHaveParties(InstanceDraft draft, FaultList faults)
    {
        foreach (var side in draft.Sides.Where(side => side.Parties.Count == 0 && !side.IsUnreadable))
        {
            faults.Add(side.Kind.Field, $"There are no {side.Kind.Field}. Give \"{side.Kind.Field}\" at least one, such as {{\"id\": \"a\"}}.");
        }
    }

    private static void IdsArePresentAndUnique(InstanceDraft draft, FaultList faults)
    {
        foreach (var side in draft.SidesAndCaps)
        {
            for (var row = 0; row < side.Parties.Count; row++)
            {
                var symbol = side.Parties[row].Symbol;
                var isMissing = symbol == Symbols.Null || (symbol >= 0 && side.Ids.Utf8Of(symbol).IsEmpty);
                if ((isMissing || (symbol >= 0 && side.RowOfSymbol[symbol] != row)) && !faults.TryCountOnly())
                {
                    faults.Add(
                        $"{side.PathOf(row)}.id",
                        isMissing
                            ? $"This {side.Kind.Noun} has no id. Give it a non-empty \"id\"."
                            : $"The id of {side.Describe(row)} is already used by {side.PathOf(side.RowOfSymbol[symbol])}. "
                                + "Give each its own id, or remove the repeated row."
                    );
                }
            }
        }
    }

    private static void QuotasAreAllOrNone(InstanceDraft draft, FaultList faults)
    {
        var teams = draft.Teams;
        var firstWithQuota = teams.Parties.FindIndex(team => team.Quota is not null);
        for (var row = 0; firstWithQuota >= 0 && row < teams.Parties.Count; row++)
        {
            var team = teams.Parties[row];
            if (team.Quota is null or < 0 && team.Symbol != Symbols.Unreadable && !faults.TryCountOnly())
            {
                faults.Add(
                    $"{teams.PathOf(row)}.quota",
                    team.Quota is null
                        ? $"{Wording.Capitalize(teams.Describe(row))} has no quota, but {teams.Describe(firstWithQuota)} has one. "
                            + "Give every team a quota, or none for teams of even size."
                        : $"The quota of {teams.Describe(row)} is negative. Give a whole number of seats, 0 or more."
                );
            }
        }
    }

    private static void ListsNameKnownIds(InstanceDraft draft, FaultList faults)
    {
        foreach (var side in draft.SidesAndCaps)
        {
            var others = draft.Opposite(side);
            var rowOfSymbol = others.RowOfSymbol;
            if (others.Parties.Count == 0 || !rowOfSymbol.Contains(SideDraft.Undeclared))
            {
                continue;
            }

            for (var row = 0; row < side.Parties.Count; row++)
            {
                var list = side.Parties[row].List.AsSpan();
                for (var k = 0; k < list.Length; k++)
                {
                    var isUnknown = list[k].Symbol >= 0 && rowOfSymbol[list[k].Symbol] == SideDraft.Undeclared;
                    if (isUnknown && !(others == draft.Teams && draft.Subjects.Has(list[k].Symbol)) && !faults.TryCountOnly())
                    {
                        var unknown = faults.DescribeUnknown(others.Ids[list[k].Symbol], others == draft.Teams ? draft.Subjects : others, side);
                        faults.Add(PathOfEntry(side, row, k), $"{Wording.Capitalize(side.Describe(row))} lists {unknown}");
                    }
                }
            }
        }
    }

    private static void NullsEndClosedLists(InstanceDraft draft, FaultList faults)
    {
        var isBalanced = draft.Setting == Setting.Balanced;
        foreach (var side in draft.SidesAndCaps)
        {
            for (var row = 0; row < side.Parties.Count; row++)
            {
                var party = side.Parties[row];
                var list = party.List.AsSpan();
                for (var k = 0; k < list.Length; k++)
                {
                    if (list[k].Symbol == Symbols.Null && NullFault(draft, side, party, list[k], isBalanced) is { } fault && !faults.TryCountOnly())
                    {
                        faults.Add(PathOfEntry(side, row, k), $"{Wording.Capitalize(side.Describe(row))} lists null {fault}");
                    }
                }
            }
        }
    }

    private static string? NullFault(InstanceDraft draft, SideDraft side, in PartyDraft party, ListEntry entry, bool isBalanced)
    {
        if (side != draft.Participants && draft.RulesUsed != RuleKinds.None)
        {
            return $"although the request uses rules ({Wording.List(draft.RulesUsed.Names())}), under which a seat is never left empty by choice. Remove the null.";
        }

        if (isBalanced)
        {
            return "although no team has a quota, so everyone is placed. Remove the null, or give every team a quota.";
        }

        if (entry.Rank != party.TierCount)
        {
            return "before the last tier. Whatever comes after null is unacceptable: leave it out, or move the null to the last tier.";
        }

        return party.AcceptsUnlisted
            ? "beside \"acceptsUnlisted\", which would put the unlisted below null and yet accept them. Remove one of the two."
            : null;
    }

    // An empty seed is usually a form field left blank, and would otherwise draw a lottery that nobody announced.
    private static void SeedIsNotEmpty(InstanceDraft draft, FaultList faults)
    {
        if (draft.Options.LotterySeed is "")
        {
            faults.Add("options.lotterySeed", "The lottery seed is empty. Give some text, or leave it out to use the submitted order.");
        }
    }

    private static string PathOfEntry(SideDraft side, int row, int index)
    {
        var list = side.Parties[row].List.AsSpan();
        var first = index;
        while (first > 0 && list[first - 1].Rank == list[index].Rank)
        {
            first--;
        }

        var tier = $"{side.PathOf(row)}.preferences[{list[index].Rank - 1}]";
        return list[index].IsNested ? $"{tier}[{index - first}]" : tier;
    }
}
