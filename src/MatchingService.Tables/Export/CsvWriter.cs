using System.Globalization;
using System.Text;

namespace MatchingService.Tables.Export;

/// <summary>A table as CSV for Excel, which needs a byte-order mark to read UTF-8. It is written row by row, and never held whole.</summary>
internal static class CsvWriter
{
    public static async Task WriteAsync(ExportTable table, Stream output, char delimiter, CancellationToken cancellation)
    {
        await using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), 1 << 16, leaveOpen: true);
        object?[] headings = [.. table.Columns.Select(column => table.KeepsCase ? column.Heading : column.Heading.ToLowerInvariant())];
        foreach (var row in table.Rows.Prepend(headings))
        {
            var line = string.Join(delimiter, headings.Select((_, column) => ToField(row.ElementAtOrDefault(column))));
            await text.WriteAsync($"{line}\r\n".AsMemory(), cancellation);
        }
    }

    // Text is always quoted: where Excel expects the other delimiter, an unquoted "a;=1+1" would start a formula.
    private static string? ToField(object? value) =>
        value is string { Length: > 0 } text
            ? $"\"{AsText(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>A leading apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string AsText(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
}
