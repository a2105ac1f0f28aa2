using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A column for each owner, with her choices down it. Such a column repeats no choice, while a row does.</summary>
internal static class ListsDownColumns
{
    public static IEnumerable<Candidate> Candidates(Table table, SheetContext side)
    {
        var numbering = NumberingOf(table);
        var lists = table.Columns.FindAll(column => column != numbering);
        var couldBeLists =
            table.HasHeader
            && lists.Count > 1
            && lists.TrueForAll(column => column is { ChoiceNumber: null, Heading.NamesAnId: false } && (column.IsUnique || !column.IsFilled));
        if (!couldBeLists)
        {
            return [];
        }

        // A numbered first column could also be the ids, beside choices that run from left to right.
        var isShown = numbering is null || table.ShareOfRowsThatRepeat(lists) > 0 || lists.TrueForAll(column => side.KnownOwners.Has(column.Title));
        var holdOptions = lists.TrueForAll(column => !column.IsNumeric && (!column.IsFilled || column.Holds(side.KnownOptions)));
        var areRelated = !lists[0].IsNumeric && table.ShareOfRowsThatRepeat(lists) > 0 && lists.Exists(lists[0].SharesValuesWith);
        var sign =
            holdOptions && isShown ? Candidate.Stated
            : areRelated ? Candidate.Likely
            : Candidate.Remote;
        return [new Candidate(Layout.ChoicesDownColumns, [], sign)];
    }

    public static void Propose(Table table, SheetContext side)
    {
        var proposal = side.Proposal;
        proposal.Roles.Clear();
        proposal.Roles[Math.Max(0, table.Header.Number - 1)] = RoleKind.Id;
        foreach (var row in table.Rows.Where(row => row.Number > Math.Max(1, table.Header.Number)))
        {
            proposal.Roles[row.Number - 1] = RoleKind.Choice;
        }

        proposal.Settings = new SheetMapping { Transposed = true, HeaderRow = (NumberingOf(table)?.Index + 1) ?? 0 };
        proposal.KnownRows.Clear();
    }

    /// <summary>A first column that counts 1, 2, 3 only numbers the choices.</summary>
    private static Column? NumberingOf(Table table) =>
        table.Columns[0].Sample.Index().All(cell => (Numerals.Seats(cell.Item) ?? Heading.RankIn(cell.Item)) == cell.Index + 1)
            ? table.Columns[0]
            : null;
}
