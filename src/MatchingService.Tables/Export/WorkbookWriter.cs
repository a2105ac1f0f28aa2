using System.Drawing;
using System.Text.RegularExpressions;
using MatchingService.Core;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace MatchingService.Tables.Export;

/// <summary>Writes sheets in one look. Every string is stored as text, so nothing that a user typed can run as a formula.</summary>
internal sealed partial class WorkbookWriter : IAsyncDisposable
{
    private static readonly Style Text = new()
    {
        Format = NumberFormat.Standard(StandardNumberFormat.Text),
        Alignment = { Vertical = VerticalAlignment.Top },
    };

    private readonly Spreadsheet book;
    private readonly CancellationToken cancellation;
    private readonly StyleId heading;
    private readonly StyleId text;
    private readonly StyleId prose;
    private readonly StyleId number;

    private WorkbookWriter(Spreadsheet book, CancellationToken cancellation)
    {
        (this.book, this.cancellation) = (book, cancellation);
        heading = book.AddStyle(new Style { Font = { Bold = true, Color = Color.White }, Fill = { Color = Color.FromArgb(0x1B, 0x4B, 0x7A) } });
        text = book.AddStyle(Text);
        prose = book.AddStyle(new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
        number = book.AddStyle(new Style { Alignment = { Horizontal = HorizontalAlignment.Left, Vertical = VerticalAlignment.Top } });
    }

    public static async Task WriteAsync(IEnumerable<ExportTable> tables, Stream output, CancellationToken cancellation)
    {
        // Otherwise Excel drops the spaces around a cell's text, which are part of an id.
        var options = new SpreadCheetahOptions { PreserveStringWhitespace = true };
        await using var writer = new WorkbookWriter(await Spreadsheet.CreateNewAsync(output, options, cancellation), cancellation);
        foreach (var table in tables)
        {
            await writer.AddSheetAsync(table);
        }

        await writer.book.FinishAsync(cancellation);
    }

    public ValueTask DisposeAsync() => book.DisposeAsync();

    /// <summary>More rows than Excel holds go on to "Name 2" and so on.</summary>
    private async Task AddSheetAsync(ExportTable table)
    {
        var (written, columns) = (0, table.Columns);
        await StartSheetAsync(table.Name, columns, table.HasFilter);
        foreach (var row in table.Rows)
        {
            if (written > 0 && written % ExcelLimits.MostRows == 0)
            {
                await StartSheetAsync($"{table.Name} {(written / ExcelLimits.MostRows) + 1}", columns, table.HasFilter);
            }

            await book.AddRowAsync(row.Zip(columns, (value, column) => ToCell(value, wraps: column.Width > 50)).ToArray(), cancellation);
            written++;
        }
    }

    private async Task StartSheetAsync(string name, (string Heading, int Width)[] columns, bool hasFilter)
    {
        var options = new WorksheetOptions
        {
            FrozenRows = 1,
            AutoFilter = hasFilter ? new AutoFilterOptions($"A1:{Sheets.Cell.ColumnName(columns.Length - 1)}1") : null,
        };
        foreach (var (index, column) in columns.Index())
        {
            // Cells that are filled in later are text too, so that 007 keeps its zeros.
            (options.Column(index + 1).Width, options.Column(index + 1).DefaultStyle) = (column.Width, Text);
        }

        await book.StartWorksheetAsync(name, options, cancellation);
        await book.AddRowAsync(Array.ConvertAll(columns, column => new StyledCell(column.Heading, heading)), cancellation);
    }

    private StyledCell ToCell(object? value, bool wraps) =>
        value switch
        {
            int or long => new StyledCell(Convert.ToInt64(value, null), number),
            decimal exact => new StyledCell(exact, number),
            string { Length: > ExcelLimits.LongestInWorkbook } tooLong => new StyledCell(
                Escape(Wording.Shorten(tooLong, ExcelLimits.LongestInWorkbook)),
                prose
            ),
            string whole => new StyledCell(Escape(whole), wraps ? prose : text),
            _ => new StyledCell((string?)null, text),
        };

    /// <summary>A workbook writes what XML cannot hold as _xHHHH_, so text that already looks like that has its underscore so written.</summary>
    private static string Escape(string value) => NeedsEscape().Replace(value, found => $"_x{(int)found.ValueSpan[0]:X4}_");

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=[xX][0-9A-Fa-f]{4})")]
    private static partial Regex NeedsEscape();
}
