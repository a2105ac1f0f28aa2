using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Warns of whatever a mapping leaves unread, so that nothing is dropped unseen.</summary>
internal static class LeftOut
{
    /// <param name="mapped">The sheet.</param>
    /// <param name="knownRows">Rows that are no news, such as a survey's further header rows.</param>
    /// <param name="log">Takes the warnings.</param>
    public static void Report(MappedSheet mapped, IReadOnlySet<int> knownRows, ImportLog log)
    {
        var sheet = mapped.Sheet;
        foreach (var row in mapped.OtherRows.Where(row => !knownRows.Contains(row.Number)))
        {
            var example = Describe(sheet, row.Filled.First());
            if (sheet.IsTransposed)
            {
                WarnOfColumn(example, log);
            }
            else if (mapped.Rows is [var first, ..] && row.Number < first.Number && !mapped.IsMarked(row, RoleKind.Skip))
            {
                log.Warn("title-skipped", "Rows above a table that were taken for titles", "Check that none is data.", example);
            }
            else
            {
                WarnOfRow(sheet, row, log);
            }
        }

        var isUnread = Enumerable.Repeat(true, sheet.Width).ToArray();
        foreach (var (index, _) in mapped.Columns.Where(column => column.Index < isUnread.Length))
        {
            isUnread[index] = false;
        }

        var unread = isUnread.Index().Where(column => column.Item).Select(column => column.Index);
        foreach (var index in unread.Where(index => mapped.Rows.Exists(row => !row[index].IsBlank)))
        {
            WarnOfColumn($"{mapped.DescribeColumn(index)} in {sheet.Title}", log);
        }
    }

    public static void WarnOfNoAnswer(Sheet sheet, Cell cell, ImportLog log) =>
        log.Warn("no-answer", "Cells that were read as blank", "Check that none is meant as a choice.", Describe(sheet, cell));

    public static void WarnOfRow(Sheet sheet, Row row, ImportLog log) =>
        log.Warn(
            "row-skipped",
            "Rows that were passed over, such as a footer or a survey's preview",
            "Check that none is data.",
            Describe(sheet, row.Filled.First())
        );

    public static void WarnOfColumn(string example, ImportLog log) =>
        log.Warn("column-ignored", "Columns that were not used", "Check that none holds preferences or quotas.", example);

    private static string Describe(Sheet sheet, Cell cell) => $"{Wording.Quote(cell.Text)} in {sheet.Title}, {sheet.DescribeRow(cell.Row)}";
}
