using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes the mapping of a sheet that gives a quota on each row: the teams', or the caps'.</summary>
internal static class QuotaDetector
{
    public static Proposal Propose(SheetContext side)
    {
        var (proposal, rows) = (side.Proposal, side.Sheet.Rows.Skip(TableFinder.CountTitles(side.Sheet.Rows)).ToList());
        var table = TableFinder.Propose(side, rows, HasHeader([.. rows[0].Filled.Select(cell => cell.Text)], side.Elsewhere));
        var seatsByTime = QuotaColumns.FindByTime(table, table.Columns, side);
        var limitsOtherwise = side.Kind == SideKind.Caps && table.Columns.Exists(column => BestFitColumns.NamesOtherThanSeats(column, side));
        var quota = seatsByTime is [] ? QuotaColumns.Find(table, table.Columns, side) ?? (limitsOtherwise ? null : FindUnheaded(table, side)) : null;
        var others = table.Columns.FindAll(column => column != quota && !seatsByTime.Contains(column));
        if ((others.Count == table.Columns.Count && !limitsOtherwise) || others.Count == 0 || table.Rows.Count == 0)
        {
            proposal.Object(
                side.Sheet.File.Field,
                $"{side.Sheet.Title} needs a row for each {side.Kind.Noun}, in columns headed \"{side.Kind.Noun}\" and \"quota\"."
            );
            return proposal;
        }

        // Of "school" and "programme", the quota is that of the one which stands once.
        var ids = others.FindAll(column => column.Heading.NamesAnId || column.Holds(side.Elsewhere));
        var hinted =
            side.File == Form.Quotas && !side.HasTeamSheet && side.Hint("IdColumn") is { } hint
                ? others.Find(column => column == table.Named(hint))
                : null;
        var id = hinted ?? OwnerColumns.Likeliest(ids, side.Elsewhere) ?? others[0];
        id =
            id == hinted || id.IsUnique || id.Holds(side.Elsewhere)
                ? id
                : OwnerColumns.Likeliest(ids.Where(column => column.IsUnique), side.Elsewhere) ?? id;
        others.Remove(id);
        proposal.Give(
            RoleKind.Ignore,
            others.Where(column => table.IsBookkeeping(column) || column is { Heading.NamesAnId: true, Side: null, IsNumeric: false })
        );
        proposal.Give(
            RoleKind.Name,
            others.Find(column => column.Heading.NamesAName && (side.Kind == SideKind.Caps || !RuleColumns.NamesACap(column)))
        );
        proposal.Give(RoleKind.Id, id);
        proposal.Give(RoleKind.Quota, quota);
        if (side.Kind == SideKind.Caps)
        {
            ProposeSharing(side, id, others);
        }
        else
        {
            TimeColumns.ProposeSeats(seatsByTime, side);
            proposal.Give(RoleKind.Times, TimeColumns.TellingRowsApart(table, [id], side));
            RuleColumns.Propose(RuleColumns.Find(others, side), side);
            TimeColumns.ProposeUnused(table, side);
            FactColumns.Propose(table, side);
        }

        BestFitColumns.Propose(table, side);
        return proposal;
    }

    // A first row that names a team of the other files is data. If its quota is missing or no number, the team is then reported as unknown.
    private static bool HasHeader(string[] first, KnownIds elsewhere) =>
        first.Skip(1).Any(Column.IsNumber)
            ? first.Any(TableFinder.IsHeading) && !elsewhere.Has(first[0])
            : first.Any(TableFinder.IsHeading) || !elsewhere.Has(first[0]) || (first.Length > 1 && !first[1].Any(char.IsDigit));

    private static Column? FindUnheaded(Table table, SheetContext side)
    {
        var numbers =
            table.Columns is [{ HoldsSeats: true } first, { IsNumeric: false }] ? [first]
            : table.Columns is [_, var second] ? [second]
            : table.Columns.Skip(1).Where(column => column.HoldsSeats).ToList();
        if (table.Columns.Count > 2 && numbers.Count > 0)
        {
            QuotaColumns.Ask(side, $"No heading in {side.Sheet.Title} says \"quota\".", numbers);
        }
        else if (numbers.Count == 1 && table.HasHeader)
        {
            QuotaColumns.Assume(numbers[0], side);
        }

        return numbers.Count == 1 || side.Proposal.IsOpen ? numbers.FirstOrDefault() : null;
    }

    private static void ProposeSharing(SheetContext side, Column id, List<Column> others)
    {
        var choices = others.Where(column => column is { ChoiceNumber: not null, IsFilled: true }).OrderBy(column => column.ChoiceNumber).ToList();
        side.Proposal.GiveInOrder(RoleKind.Choice, choices);
        var isByTurns = side.Options["capSharing"] is { } given ? given == "by-turns" : id.Heading.Has(Meaning.Region) && choices.Count == 0;
        side.Proposal.Settings = side.Proposal.Settings with { Sharing = isByTurns ? CapSharing.ByTurns : null };
    }
}
