using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes the mapping of an allocation, whose owners are the participants and whose options are the teams.</summary>
internal static class AllocationDetector
{
    public static Proposal Propose(SheetContext side, bool hasSeveralPlaces)
    {
        var (sheet, proposal) = (side.Sheet, side.Proposal);
        bool IsData(Row row) => row.Filled.Any(cell => side.IsKnown(cell.Text));
        var rows = sheet.Rows.Skip(Math.Min(TableFinder.CountTitles(sheet.Rows), sheet.Rows.TakeWhile(row => !IsData(row)).Count())).ToList();
        var table = TableFinder.Propose(side, rows, hasHeader: !IsData(rows[0]));
        var who = Find(table, SideKind.Participants, side.KnownOwners, taken: null);
        var picks = hasSeveralPlaces ? table.Columns.Find(column => column.Heading.IsOnly("pick")) : null;
        var holders = HoldersOfTeams(table.Columns.FindAll(column => column != who && column != picks), side);
        if (!hasSeveralPlaces && holders is [var one, var another, ..])
        {
            proposal.Object(another.Top, $"Both this column and {one.Label} hold teams. Head the right one \"allocated\", or delete the other.");
        }

        var where = holders.Find(column => hasSeveralPlaces || column.Heading.Has(Meaning.Outcome))
            ?? Find(table, SideKind.Teams, side.KnownOptions, who)
            ?? (table.Columns.Count == 2 ? table.Columns.Find(column => column != who) : null);
        if (who is null || table.Rows.Count == 0 || (where is null && table.Columns.Count > 1))
        {
            proposal.Object(sheet.File.Field, $"{sheet.Title} needs a row for each participant, in columns headed \"participant\" and \"team\".");
        }

        proposal.Roles.Clear();
        proposal.Give(
            RoleKind.Ignore,
            table.Columns.Where(column =>
                IsNoNews(column) || table.IsBookkeeping(column) || column is { Heading.NamesAnId: true, Side: null, IsNumeric: false }
            )
        );
        proposal.Give(RoleKind.Listed, [where, .. hasSeveralPlaces ? holders : []]);
        proposal.Give(holders.Count > 1 || picks?.IsNumeric == false ? RoleKind.Ranking : RoleKind.Value, picks);
        proposal.Give(RoleKind.Id, who);
        return proposal;
    }

    // An export's own rank, order and names.
    private static bool IsNoNews(Column column) => column.Heading.NamesAName || column.Heading.Is(Meaning.Export);

    private static Column? Find(Table table, SideKind kind, KnownIds ids, Column? taken) =>
        OwnerColumns.Likeliest(table.Columns.Where(column => column.Side == kind), ids)
        ?? table.Columns.Find(column => column.Side == kind)
        ?? table.Columns.Find(column => column != taken && column.Side is null && column.Distinct.Any(ids.Has));

    /// <summary>Only those that are headed as an outcome, if any is.</summary>
    private static List<Column> HoldersOfTeams(List<Column> columns, SheetContext side)
    {
        var holders = columns.FindAll(column => !IsNoNews(column) && column.Mostly(side.KnownOptions.Has));
        return holders.FindAll(column => column.Heading.Has(Meaning.Outcome)) is [_, ..] outcomes ? outcomes : holders;
    }
}
