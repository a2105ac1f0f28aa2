using System.Globalization;
using System.Text.Json;
using MatchingService.Core.Criteria;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Rounds;

/// <summary>Compares two instances by what they mean, however they were written.</summary>
internal sealed class DataChanges(Instance older, Instance newer)
{
    private const int MostItems = 100;

    // Clients have seen these in this order. Any other field comes before them.
    private static readonly string[] Order =
        "name quota tags teams pinned current linked late minimum optional lotterySeed reserves sharing mechanism".Split(' ');

    public static DataChange[] Between(Round older, Round newer)
    {
        var (changes, before, now) = (new DataChanges(older.Instance, newer.Instance), OptionsOf(older), OptionsOf(newer));
        return
        [
            .. changes.Compare(
                x => x.Participants,
                x => x.WrittenParticipantLists,
                x => x.Teams,
                (Field.Linked, PartnersOf),
                (Field.Apart, changes.CompanyIn(rules => rules.Apart)),
                (Field.Together, changes.CompanyIn(rules => rules.Together))
            ),
            .. changes.Compare(
                x => x.Teams,
                x => x.WrittenTeamLists,
                x => x.Participants,
                (Field.Quota, (x, team) => x.Setting == Setting.Quota ? Digits(x.Seats[team]) : null)
            ),
            .. changes.Compare(x => x.Caps, x => x.Rules!.CapLists, x => x.Participants, (Field.Quota, (x, cap) => Digits(x.Rules!.Caps[cap].Quota))),
            .. Shape
                .Options.Fields.OrderBy(field => Order.IndexOf(field.Key))
                .SelectMany(field =>
                    Group(
                        Field.Options,
                        field.Key,
                        new[] { Item(null, AsText(field, before), AsText(field, now)) }.Where(item => item.From != item.To)
                    )
                ),
        ];
    }

    /// <summary>As they took effect.</summary>
    private static MatchOptions OptionsOf(Round round) =>
        round.Instance.Options with
        {
            Mechanism = round.MechanismName,
            Places = round.Instance.Options.Places is > 1 and var places ? places : null,
            Reserves = round.Instance.Rules?.ReservesAreAdditional == true ? ReservePolicy.Additional : ReservePolicy.Minimum,
        };

    /// <summary>Null for a value that says nothing, unless it is a choice.</summary>
    private static string? AsText(Field field, object? record) =>
        (field.Key == Field.Pinned ? (record as Participant)?.Pins : field.In(record)) switch
        {
            var choice when field.Kind == FieldKind.Choice => field.Words[Convert.ToInt32(choice, null)],
            Array { Length: 0 } when field.Declared.IsSetWhenEmpty => "[]",
            var value when !field.IsInForceAt(value) => null,
            true => "true",
            int count => Digits(count),
            IEnumerable<string> ids => Joined(ids.Distinct().Order(StringComparer.Ordinal)),
            IEnumerable<Reserve> reserves => Joined(reserves.Select(reserve => $"{Digits(reserve.Seats)} for {reserve.Tag}")),
            Location at => AsText(new Point(at)),
            var value => value as string ?? JsonSerializer.Serialize(value, RequestWriter.Options),
        };

    private static string? AsText(Point point) =>
        point.Exists ? $"{ExactNumber.TextOf(point.Coordinates.First)}, {ExactNumber.TextOf(point.Coordinates.Second)}" : null;

    /// <summary>Her location or her facts, which the instance has only in its table.</summary>
    private static string? FactAsText(Field field, Instance instance, int person)
    {
        if (instance.Policy?.Facts is not { } table || field.Key != Field.Facts)
        {
            return AsText(instance.Policy?.Facts.Homes[person] ?? default);
        }

        var tags = (instance.Participants.Fields(person) as Participant)?.Tags ?? [];
        var given = table
            .Of(person)
            .ToArray()
            .Where(entry => entry is not { Team: FactTable.AnyTeam, Value: 1 } || !tags.Contains(table.Names[entry.Fact]));
        return Joined(given.GroupBy(entry => table.Names[entry.Fact], (name, entries) => $"{name}: {ValuesOf([.. entries])}"));

        // An array of teams is no everywhere, and yes at those.
        string ValuesOf(FactTable.Entry[] entries) =>
            entries switch
            {
                [{ Team: FactTable.AnyTeam } only] => ExactNumber.TextOf(only.Value),
                [{ Team: FactTable.AnyTeam }, .. var teams] => Sorted(teams.Select(entry => instance.Teams.Id(entry.Team))),
                _ => Sorted(entries.Select(entry => $"{ExactNumber.TextOf(entry.Value)} at {instance.Teams.Id(entry.Team)}")),
            };
        static string Sorted(IEnumerable<string> parts) => string.Join(", ", parts.Order(StringComparer.Ordinal));
    }

    private static string? PartnersOf(Instance instance, int person) =>
        Joined(instance.Rules?.LinkOf(person)?.Members.Where(member => member != person).Select(instance.Participants.Id) ?? []);

    private static IEnumerable<string?> JointChoices(Instance instance, int person) =>
        instance.Rules?.LinkOf(person)?.ChoicesAsIds(instance.Teams).SelectMany(choice => choice) ?? [];

    private static string Digits(int value) => value.ToString(CultureInfo.InvariantCulture);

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

    /// <summary>Each of her groups, by its first few members and its size.</summary>
    private Func<Instance, int, string?> CompanyIn(Func<RuleBook, int[][]> groupsOf)
    {
        const int MostNamed = 10;
        ILookup<int, string> Describe(Instance instance) =>
            (instance.Rules is { } rules ? groupsOf(rules) : [])
                .Select(group =>
                    (
                        Members: group,
                        Text: string.Join(", ", instance.Participants.Ids(group).Order(StringComparer.Ordinal).Take(MostNamed))
                            + (group.Length > MostNamed ? $", {group.Length} in all" : "")
                    )
                )
                .SelectMany(group => group.Members, (group, member) => (member, group.Text))
                .ToLookup(own => own.member, own => own.Text);
        var (before, now) = (Describe(older), Describe(newer));
        return (instance, person) => Joined((instance == older ? before : now)[person].Order(StringComparer.Ordinal));
    }

    private IEnumerable<DataChange> Compare(
        Func<Instance, Roster> rosterOf,
        Func<Instance, PreferenceLists> listsOf,
        Func<Instance, Roster> othersOf,
        params (string Field, Func<Instance, int, string?> ValueOf)[] special
    )
    {
        var (before, now, side) = (rosterOf(older), rosterOf(newer), rosterOf(newer).Kind);
        (string Field, Func<Instance, int, string?> ValueOf) Plain(Field field) =>
            (field.Key, (x, party) => field.Declared.IsAFact ? FactAsText(field, x, party) : AsText(field, rosterOf(x).Fields(party)));
        var fields = now.PlainFields.Select(Plain).Concat(special).Append((Field: Field.Name, ValueOf: (x, party) => rosterOf(x).Name(party)));
        var parties = Array.ConvertAll(now.InSubmittedOrder, index => (Id: now.Id(index), Old: before.IndexOf(now.Id(index)), New: index));
        var kept = Array.FindAll(parties, party => party.Old >= 0);
        var lists = kept.Length == 0 ? null : new ListComparer(listsOf(older), othersOf(older), listsOf(newer), othersOf(newer));
        IEnumerable<DataChange> Differing(string field, Func<Instance, int, string?> valueOf) =>
            Group(
                side.Field,
                field,
                kept.Select(party => Item(party.Id, valueOf(older, party.Old), valueOf(newer, party.New))).Where(item => item.From != item.To)
            );

        // The order of the rows matters only where no lottery replaces it.
        var moved = kept.Zip(kept.Skip(1)).Where(pair => newer.LotterySeed is null && before.RowOf[pair.First.Old] > before.RowOf[pair.Second.Old]);
        return
        [
            .. Group(side.Field, "added", parties.Where(party => party.Old < 0).Select(party => Item(party.Id))),
            .. Group(side.Field, "removed", before.InSubmittedOrder.Select(before.Id).Where(id => !now.Declares(id)).Select(id => Item(id))),
            .. fields.OrderBy(field => Order.IndexOf(field.Field)).SelectMany(field => Differing(field.Field, field.ValueOf)),
            .. Group(
                side.Field,
                "preferences",
                kept.Where(party =>
                        lists!.Differ(party.Old, party.New)
                        || (side == SideKind.Participants && !JointChoices(older, party.Old).SequenceEqual(JointChoices(newer, party.New)))
                    )
                    .Select(party => Item(party.Id))
            ),
            .. Differing("acceptsUnlisted", (x, party) => listsOf(x).Shapes[party].IsOpen ? "true" : null),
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
