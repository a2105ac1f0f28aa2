using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes the mapping of a sheet with one joint choice to a row: who they are, a team for each in the same order, and perhaps a rank.</summary>
internal static class LinkedDetector
{
    public static Proposal Propose(SheetContext side)
    {
        var rows = side.Sheet.Rows.Skip(TableFinder.CountTitles(side.Sheet.Rows)).ToList();
        var table = TableFinder.Propose(side, rows, hasHeader: !rows[0].Filled.Any(cell => side.IsKnown(cell.Text)));
        var value = table.Columns.Find(column => column.IsNumeric && column.Heading.NamesAValue);
        var columns = table.Columns.FindAll(column => column != value && column.IsFilled && !table.IsBookkeeping(column));
        var teams = columns.FindAll(column => column.Heading.Side != side.Kind && column.Holds(side.KnownOptions));
        var people = columns.FindAll(column => !teams.Contains(column) && (column.Holds(side.KnownOwners) || column.Heading.Side == side.Kind));
        people = people.Count == 0 && columns.Count == 2 * teams.Count ? [.. columns.Except(teams)] : people;
        side.Proposal.Give(RoleKind.Id, people);
        side.Proposal.Give(RoleKind.Choice, teams);
        if (people.Count < 2 || people.Count != teams.Count)
        {
            side.Proposal.Object(
                Form.Linked,
                $"{side.Sheet.Title} needs a row for each joint choice: a column for each participant, and then one for each one's team. Add them, or send a mapping."
            );
        }
        else if (value is not null)
        {
            side.Proposal.Give(RoleKind.Value, value);
            side.Proposal.Settings = side.Proposal.Settings with { Cells = value.Heading.CellsMeaning };
            if (value.Heading.CellsMeaning is null)
            {
                side.Proposal.Object(value.Top, "This heading does not say whether 1 is the best. Head it \"Rank\" or \"Score\".");
            }
        }

        return side.Proposal;
    }
}
