using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Finds the column of seats. A wrong one, or none, changes every placement, so it asks where the evidence is thin.</summary>
internal static class QuotaColumns
{
    /// <summary>By the form's field, or else by its heading.</summary>
    public static Column? Find(Table table, List<Column> columns, SheetContext side)
    {
        if (IsHinted(side))
        {
            var hint = side.Options[FieldOf(side)]!;
            side.Proposal.Confirmed.Add(DoubtCodes.Quota);
            if (hint != Form.None && table.Named(hint) is null)
            {
                Ask(side, $"{side.Sheet.Title} has no column {Wording.Quote(hint)}.", table.Columns);
            }

            return hint == Form.None ? null : table.Named(hint);
        }

        var headed = columns.FindAll(column =>
            column.Heading.NamesAQuota
            && (column.IsNumeric || column.Heading.Words.Length == 1)
            && !RuleColumns.NamesAReserve(column)
            && !BestFitColumns.NamesOtherThanSeats(column, side)
        );
        var sure = headed.FindAll(column => column.Heading.SurelyNamesAQuota);
        var best = sure.Count > 0 ? sure : headed;
        if (best.Count > 1 || (sure.Count == 0 && best is [var odd] && !CouldSeatEveryone(table, odd, side)))
        {
            Ask(
                side,
                best.Count > 1
                    ? $"In {side.Sheet.Title}, several columns look like the quota."
                    : $"In {side.Sheet.Title}, {best[0].Label} would leave most people without a seat.",
                best
            );
        }
        else if (sure.Count == 0 && best.Count == 1)
        {
            Assume(best[0], side);
        }

        return best.FirstOrDefault();
    }

    /// <summary>A column of seats for each time. Unless the form says so, or that people get several places, it asks.</summary>
    public static List<Column> FindByTime(Table table, List<Column> columns, SheetContext side)
    {
        if (side.File == Form.Caps || (side.File == Form.Teams && side.HasQuotaSheet))
        {
            return [];
        }

        if (side.Options[Form.QuotaColumn] is { } hint)
        {
            var named = hint.Split('+', StringSplitOptions.TrimEntries).Select(table.Named).Distinct().ToList();
            return table.Named(hint) is null && named.Count > 1 && !named.Contains(null) ? [.. named.OfType<Column>()] : [];
        }

        var found = TimeColumns.WithSeats(columns);
        if (found is [] || columns.Except(found).Any(column => column.Heading.SurelyNamesAQuota))
        {
            return [];
        }

        if (side.Options.Places is not > 1)
        {
            Ask(side, $"{side.Sheet.Title} seems to have seats for each time.", found);
        }

        return found;
    }

    /// <summary>For teams that have no quota so far: a column of whole numbers that would about seat everyone is not passed over unasked.</summary>
    public static Column? AskAboutUnheaded(Table table, List<Column> unused, SheetContext side)
    {
        var likely =
            side.HasQuotaSheet || IsHinted(side) || side.KnownOptions.IsEmpty
                ? []
                : unused.FindAll(column =>
                    column.HoldsSeats
                    && column.Sample.All(text => Numerals.Seats(text) <= side.KnownOptions.Keys.Count)
                    && CouldSeatEveryone(table, column, side)
                );
        if (likely.Count > 0)
        {
            Ask(side, $"{side.Sheet.Title} has numbers that could be seats, under a heading that does not say so.", likely);
        }

        return likely.FirstOrDefault();
    }

    public static void Assume(Column column, SheetContext side) =>
        side.Proposal.Assume(
            [column],
            "quota-assumed",
            "Columns that were taken for the quotas although their heading does not say so",
            "Check that they hold seats."
        );

    public static void Ask(SheetContext side, string doubt, List<Column> columns) =>
        side.Proposal.AskAboutValues(
            FieldOf(side),
            $"{doubt} Which column holds the seats?",
            columns
                .Select(column => (column.Letter, column.Label))
                .Concat(side.File != Form.Caps && columns.Count > 1 && columns.TrueForAll(column => column.IsNumeric) ? [AsSeatsByTime(columns)] : [])
                .Concat(side.File != Form.Teams ? [] : [(Form.None, "none: the teams have no quotas there")])
        );

    private static (string, string) AsSeatsByTime(List<Column> columns) =>
        (Column.AsId(columns).Value, $"each holds the seats at one time: {Wording.Shorten(Column.AsId(columns).Label)}");

    // Beside a sheet of quotas, the field is about that sheet.
    private static bool IsHinted(SheetContext side) => side.Options[FieldOf(side)] is not null && (side.File != Form.Teams || !side.HasQuotaSheet);

    private static string FieldOf(SheetContext side) => side.File == Form.Caps ? Form.CapQuotaColumn : Form.QuotaColumn;

    private static bool CouldSeatEveryone(Table table, Column column, SheetContext side) =>
        2 * table.Rows.Sum(row => (long)(Numerals.Seats(row[column.Index].Text) ?? 0)) >= side.KnownOptions.Keys.Count;
}
