using MatchingService.Core;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Of rows that share an id only one counts. That is right for second thoughts, and wrong for two people.</summary>
internal static class RepeatedIds
{
    /// <summary>Joins a given name to a surname that is shared, and asks in any other case that would lose someone.</summary>
    public static void Settle(Table table, SheetContext side, OwnerColumns owners)
    {
        var repeated = GroupsOfRepeats(table, owners.Id);
        if (repeated.Count == 0 || side.Hint("IdColumn") is not null)
        {
            return;
        }

        // An unknown heading may be a name too, if it stands among the columns that describe a person and not after her choices.
        var firstListed = owners
            .Rest.Where(column => side.Proposal.Roles.ContainsKey(column.Index))
            .Select(column => column.Index)
            .DefaultIfEmpty()
            .Min();
        var unknown = owners.Rest.Where(column =>
            column.Index < firstListed
            && !column.IsNumeric
            && !column.Mostly(Numerals.HasSeveral)
            && 2 * column.Distinct.Count > table.Rows.Take(300).Count()
        );
        var differing = owners
            .Names.Concat(unknown)
            .Except(owners.Id)
            .FirstOrDefault(column => repeated.Exists(rows => NamesTwoPeople(rows, column)));
        var repeats = repeated.Sum(rows => rows.Length - 1);
        if (differing is not null && differing.Heading.Is(Meaning.GivenName) && owners.Id is [{ Heading.NamesAName: true } surname])
        {
            owners.Id = [differing, surname];
        }
        else if (differing is not null)
        {
            var example = MappedSheet.Join(repeated.First(rows => NamesTwoPeople(rows, differing))[0], [.. owners.Id.Select(column => column.Index)]);
            side.AskIdColumn(
                $"In {side.Sheet.Title}, rows that share the id {Wording.Quote(example)} differ in {differing.Label}, so they may be different people, of whom only one would count.",
                [
                    [.. owners.Id, differing],
                    [differing],
                    .. table.IdCandidates(side.Proposal).Take(6),
                    owners.Id,
                ]
            );
        }
        else if (repeats >= 2 && 3 * repeats > table.Rows.Count && table.Time is null)
        {
            // Without times, so many repeats are no second thoughts: the column is a class, or each row is one choice.
            side.AskIdColumn(
                $"In {side.Sheet.Title}, {owners.Id[0].Label} repeats on many rows, and only the last of each would count. If each row is one choice, add a column \"rank\".",
                [.. table.IdCandidates(side.Proposal).Take(6), owners.Id]
            );
        }
    }

    private static List<Row[]> GroupsOfRepeats(Table table, List<Column> id)
    {
        int[] columns = [.. id.Select(column => column.Index)];
        var seen = new HashSet<string>();
        var repeated = table.Rows.Select(KeyOf).Where(key => !seen.Add(key) && key.Length > 0).ToHashSet();
        return repeated.Count == 0 ? [] : [.. table.Rows.Where(row => repeated.Contains(KeyOf(row))).GroupBy(KeyOf).Select(rows => rows.ToArray())];

        string KeyOf(Row row) => Ids.Key(MappedSheet.Join(row, columns));
    }

    private static bool NamesTwoPeople(Row[] rows, Column column) => Ids.NameSeveral(rows.Select(row => row[column.Index].Text));
}
