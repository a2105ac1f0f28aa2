using System.Globalization;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Changes;

/// <summary>One kind of difference between two requests.</summary>
internal sealed record DataChange
{
    /// <summary>participants, teams, caps or options.</summary>
    public required string Part { get; init; }

    /// <summary>The field that differs; or added, removed, or order for the order of the rows.</summary>
    public required string Field { get; init; }

    /// <summary>For how many it differs.</summary>
    public required int Count { get; init; }

    /// <summary>The first 100 of them.</summary>
    public required IReadOnlyList<FieldChange> Items { get; init; }
}

/// <summary>One party's value before and after, as text. A list's values are not given.</summary>
internal sealed record FieldChange
{
    /// <summary>Whose it is; null for an option.</summary>
    public required string? Id { get; init; }

    /// <summary>Null when it had none.</summary>
    public required string? From { get; init; }

    /// <summary>Null when it has none.</summary>
    public required string? To { get; init; }
}

/// <summary>Compares two instances by what they mean, however they were written.</summary>
internal sealed class DataChanges(Instance older, Instance newer)
{
    private const int MostItems = 100;

    private static readonly (string Field, Func<Instance, int, string?> ValueOf)[] OfParticipants =
    [
        ("tags", (x, person) => Joined(x.Tags.Of(person).ToArray().Select(x.Tags.Name).Order(StringComparer.Ordinal))),
        ("pinned", (x, person) => HeldBy(x, person, isPinned: true)),
        ("current", (x, person) => HeldBy(x, person, isPinned: false)),
        ("linked", (x, person) => Joined(x.Rules?.LinkOf(person)?.Members.Where(member => member != person).Select(x.Participants.Id) ?? [])),
        ("late", (x, person) => Flag(x.Rules?.IsLate(person))),
    ];

    private static readonly (string Field, Func<Instance, int, string?> ValueOf)[] OfTeams =
    [
        ("quota", (x, team) => x.Setting == Setting.Quota ? Digits(x.Seats[team]) : null),
        ("minimum", (x, team) => x.Rules?.Minimums[team] is > 0 and var minimum ? Digits(minimum) : null),
        ("optional", (x, team) => Flag(x.Rules?.IsOptional[team])),
        ("reserves", (x, team) =>
            Joined((x.Rules?.Reserves[team] ?? []).Select(reserve => $"{Digits(reserve.Seats)} for {x.Tags.Name(reserve.Tag)}"))
        ),
    ];

    private static readonly (string Field, Func<Instance, int, string?> ValueOf)[] OfCaps =
    [
        ("quota", (x, cap) => Digits(x.Rules!.Caps[cap].Quota)),
        ("teams", (x, cap) => Joined(x.Rules!.Caps[cap].Teams.Select(x.Teams.Id).Order(StringComparer.Ordinal))),
        ("sharing", (x, cap) => x.Rules!.Caps[cap].Sharing == CapSharing.ByTurns ? "by-turns" : "by-ranking"),
    ];

    public static IEnumerable<DataChange> OfOption(string field, string? from, string? to) =>
        Group("options", field, from == to ? [] : [Item(null, from, to)]);

    public IEnumerable<DataChange> Find() =>
        [
            .. Compare(SideKind.Participants, x => x.Participants, x => x.WrittenParticipantLists, x => x.Teams, OfParticipants),
            .. Compare(SideKind.Teams, x => x.Teams, x => x.WrittenTeamLists, x => x.Participants, OfTeams),
            .. Compare(SideKind.Caps, x => x.Rules?.CapNames, x => x.Rules!.CapLists, x => x.Participants, OfCaps),
            .. OfOption("lotterySeed", older.LotterySeed, newer.LotterySeed),
            .. OfOption("reserves", PolicyOf(older), PolicyOf(newer)),
        ];

    private static string PolicyOf(Instance instance) => instance.Rules?.ReservesAreAdditional == true ? "additional" : "minimum";

    private static string? HeldBy(Instance instance, int person, bool isPinned) =>
        instance.Rules is { } rules && rules.HeldAt[person] != RuleBook.None && rules.IsPinned[person] == isPinned
            ? instance.Teams.Id(rules.HeldAt[person])
            : null;

    private static IEnumerable<string?> JointChoices(Instance instance, int person) =>
        instance
            .Rules?.LinkOf(person)
            ?.Choices.SelectMany(choice => choice)
            .Select(team => team == Allocation.Unplaced ? null : instance.Teams.Id(team))
        ?? [];

    private static string Digits(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static string? Flag(bool? isSet) => isSet == true ? "true" : null;

    private static string? Joined(IEnumerable<string> parts) => string.Join("; ", parts) is { Length: > 0 } text ? text : null;

    private static FieldChange Item(string? id, string? from = null, string? to = null) =>
        new()
        {
            Id = id,
            From = from,
            To = to,
        };

    private static IEnumerable<DataChange> Group(string part, string field, IEnumerable<FieldChange> found)
    {
        var all = found.ToList();
        return all.Count == 0
            ? []
            :
            [
                new DataChange
                {
                    Part = part,
                    Field = field,
                    Count = all.Count,
                    Items = [.. all.Take(MostItems)],
                },
            ];
    }

    private IEnumerable<DataChange> Compare(
        SideKind side,
        Func<Instance, Roster?> rosterOf,
        Func<Instance, PreferenceLists> listsOf,
        Func<Instance, Roster> othersOf,
        (string Field, Func<Instance, int, string?> ValueOf)[] fields
    )
    {
        var (before, now) = (rosterOf(older), rosterOf(newer));
        var parties = Array.ConvertAll(now?.InSubmittedOrder ?? [], index =>
            (Id: now!.Id(index), Old: before?.IndexOf(now.Id(index)) ?? -1, New: index)
        );
        var kept = Array.FindAll(parties, party => party.Old >= 0);
        var lists = kept.Length == 0 ? null : new ListComparer(listsOf(older), othersOf(older), listsOf(newer), othersOf(newer));
        IEnumerable<DataChange> Differing(string field, Func<Instance, int, string?> valueOf) =>
            Group(
                side.Field,
                field,
                kept.Select(party => Item(party.Id, valueOf(older, party.Old), valueOf(newer, party.New))).Where(item => item.From != item.To)
            );

        // The order of the rows matters only where no lottery replaces it.
        var moved = kept.Zip(kept.Skip(1)).Where(pair => newer.LotterySeed is null && before!.RowOf[pair.First.Old] > before.RowOf[pair.Second.Old]);
        return
        [
            .. Group(side.Field, "added", parties.Where(party => party.Old < 0).Select(party => Item(party.Id))),
            .. Group(
                side.Field,
                "removed",
                (before?.InSubmittedOrder ?? []).Select(index => before!.Id(index)).Where(id => now?.Declares(id) != true).Select(id => Item(id))
            ),
            .. Differing("name", (x, party) => rosterOf(x)!.Name(party)),
            .. fields.SelectMany(field => Differing(field.Field, field.ValueOf)),
            .. Group(
                side.Field,
                "preferences",
                kept.Where(party =>
                        lists!.Differ(party.Old, party.New)
                        || (side == SideKind.Participants && !JointChoices(older, party.Old).SequenceEqual(JointChoices(newer, party.New)))
                    )
                    .Select(party => Item(party.Id))
            ),
            .. Differing("acceptsUnlisted", (x, party) => Flag(listsOf(x).Shapes[party].IsOpen)),
            .. Group(side.Field, "order", moved.Select(pair => Item(pair.Second.Id))),
        ];
    }

    /// <summary>Compares lists as written. One that only lost parties who are gone has not changed.</summary>
    private sealed class ListComparer(PreferenceLists older, Roster othersBefore, PreferenceLists newer, Roster othersNow)
    {
        private readonly int[] newIndexOf = [.. othersBefore.DeclaredIds.Select(othersNow.IndexOf)];
        private readonly Dictionary<int, int> tierOf = [];

        public bool Differ(int before, int now)
        {
            tierOf.Clear();
            foreach (var (other, tier) in Written(older, before, other => newIndexOf[other]))
            {
                tierOf[other] = tier;
            }

            return Written(newer, now, other => other).Any(entry => !tierOf.Remove(entry.Other, out var tier) || tier != entry.Tier)
                || tierOf.Count > 0
                || older.Shapes[before].EndsWithNull != newer.Shapes[now].EndsWithNull;
        }

        private static IEnumerable<(int Other, int Tier)> Written(PreferenceLists lists, int party, Func<int, int> indexOf)
        {
            var (tier, lastRank) = (0, 0);
            for (var entry = lists.Start[party]; entry < lists.Start[party + 1] && lists.Rank[entry] <= lists.Shapes[party].TierCount; entry++)
            {
                if (indexOf(lists.Other[entry]) is var other and >= 0)
                {
                    (tier, lastRank) = (lists.Rank[entry] == lastRank ? tier : tier + 1, lists.Rank[entry]);
                    yield return (other, tier);
                }
            }
        }
    }
}
