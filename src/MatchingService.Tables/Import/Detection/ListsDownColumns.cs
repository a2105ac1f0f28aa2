using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A column for each owner, with her choices down it. Such a column repeats no choice, while a row does.</summary>
internal static class ListsDownColumns
{
    public static bool TryPropose(Table table, SheetContext side)
    {
        // A first column that counts 1, 2, 3 only numbers the choices.
        var numbering = table
            .Columns.Take(1)
            .Where(column => column.Sample.Index().All(cell => (Numerals.Seats(cell.Item) ?? Column.RankInWords(cell.Item)) == cell.Index + 1))
            .ToList();
        var lists = table.Columns.Except(numbering).ToList();
        if (
            side.Hint("Layout") != Layout.ChoicesDownColumns
            && (side.Hint("Layout") is not null || !table.HasHeader || !LooksSo(table, side, lists, numbering.Count > 0))
        )
        {
            return false;
        }

        var proposal = side.Proposal;
        proposal.Roles.Clear();
        proposal.Roles[Math.Max(0, table.Header.Number - 1)] = RoleKind.Id;
        foreach (var row in table.Rows.Where(row => row.Number > Math.Max(1, table.Header.Number)))
        {
            proposal.Roles[row.Number - 1] = RoleKind.Choice;
        }

        proposal.Settings = new SheetMapping { Transposed = true, HeaderRow = numbering.Count > 0 ? numbering[0].Index + 1 : 0 };
        proposal.KnownRows.Clear();
        return true;
    }

    private static bool LooksSo(Table table, SheetContext side, List<Column> lists, bool isNumbered)
    {
        var couldBeLists =
            lists.Count > 1
            && lists.TrueForAll(column =>
                column is { IsNumeric: false, ChoiceNumber: null } && (column.IsUnique || !column.IsFilled) && !side.KnownOptions.Has(column.Title)
            );
        if (!couldBeLists || lists.Exists(column => column.Heading.NamesAnId))
        {
            return false;
        }

        var rowsRepeat = table.ShareOfRowsThatRepeat(lists) > 0;
        if (!side.KnownOptions.IsEmpty)
        {
            // A numbered first column could also be the ids, beside choices that run from left to right.
            return lists.TrueForAll(column => !column.IsFilled || column.Holds(side.KnownOptions))
                && (!isNumbered || rowsRepeat || lists.TrueForAll(column => side.KnownOwners.Has(column.Title)));
        }

        var isLikely = rowsRepeat && lists.Exists(lists[0].SharesValuesWith);
        if (isLikely)
        {
            side.AskLayout("Its rows repeat names, and its columns do not.", Layout.ChoicesDownColumns, Layout.Choices, Layout.Ragged);
        }

        return isLikely;
    }
}
