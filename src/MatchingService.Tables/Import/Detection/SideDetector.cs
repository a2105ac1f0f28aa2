using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes the mapping of the participants' or the teams' sheet: its table, then its owner's columns, then its layout.</summary>
internal static class SideDetector
{
    public static Proposal Propose(SheetContext side)
    {
        var table = TableFinder.Find(side);
        if (table.Rows.Count == 0)
        {
            side.Proposal.Object(side.Sheet.File.Field, $"{side.Sheet.Title} has a header but no rows. Add the {side.Kind.Field}.");
        }
        else if (!ListsDownColumns.TryPropose(table, side) && !PairColumns.TryPropose(table, side))
        {
            ProposeByOwner(table, side);
        }

        if (side.Proposal.Settings.Cells is null && side.Hint("Cells") is not null && !side.Proposal.HasDoubt)
        {
            side.Log.Warn("field-unused", "Fields that had no effect", "The sheet has no ranks or scores.", side.Field("Cells"));
        }

        side.Proposal.Settings = side.Proposal.Settings with { NoChoices = side.Kind == SideKind.Participants ? side.Options["noChoices"] : null };
        return side.Proposal;
    }

    private static void ProposeByOwner(Table table, SheetContext side)
    {
        var owners = new OwnerColumns(table, side);
        var hinted = HintedColumns(table, side);
        var candidates = hinted ?? owners.Rest;
        var layout = side.Hint("Layout") ?? LayoutChooser.Choose(table, side, owners, candidates);
        switch (layout)
        {
            case Layout.Choices or Layout.Ragged:
                ChoiceColumns.Propose(table, side, candidates, areGiven: hinted is not null);
                break;
            case Layout.RankingCell:
                RankingColumn.Propose(side, candidates);
                break;
            case Layout.IdsOnly:
                break;
            default:
                GridColumns.Propose(table, side, owners, candidates, layout);
                break;
        }

        if (side.Proposal.Settings.Transposed != true)
        {
            var unused = owners.Rest.FindAll(column => !side.Proposal.Roles.ContainsKey(column.Index));
            owners.Quota ??= side.Kind == SideKind.Teams ? QuotaColumns.AskAboutUnheaded(table, unused, side) : null;
            RepeatedIds.Settle(table, side, owners);
            owners.Propose();
        }
    }

    /// <summary>The columns that the form's field names, in its order.</summary>
    private static List<Column>? HintedColumns(Table table, SheetContext side)
    {
        var ranges = side.Hint("ListColumns")?.Split(',').Select(ColumnRange.Parse).ToList();
        var columns = ranges?.SelectMany(range => table.Columns.Where(column => range?.Contains(column.Index) == true)).Distinct().ToList();
        if (ranges is not null && (ranges.Contains(null) || columns is []))
        {
            side.Proposal.Object(side.Field("ListColumns"), $"This names no columns of {side.Sheet.Title}. Give letters, as in C-F or E,C,D.");
            return null;
        }

        return columns;
    }
}
