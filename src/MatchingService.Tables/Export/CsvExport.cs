using System.Data;
using System.Globalization;
using System.Text;
using MatchingService.Core;
using Sylvan.Data.Csv;

namespace MatchingService.Tables.Export;

/// <summary>The assignments as CSV for Excel, which needs a byte-order mark to read UTF-8. The file imports again as an allocation.</summary>
internal static class CsvExport
{
    private const int RowsAtOnce = 1_000;

    public static Task WriteAsync(MatchingResult result, Stream output, char delimiter, CancellationToken cancellation)
    {
        var teamNames = result.Teams.ToDictionary(team => team.Id, team => AsText(team.Name));
        var rows = result.Assignments.Select(row =>
            new object?[]
            {
                AsText(row.Participant),
                AsText(row.Team),
                row.Rank,
                row.Order,
                AsText(row.Name),
                row.Team is null ? null : teamNames[row.Team],
            }
        );
        return WriteRowsAsync(rows, output, delimiter, cancellation);
    }

    private static async Task WriteRowsAsync(IEnumerable<object?[]> rows, Stream output, char delimiter, CancellationToken cancellation)
    {
        using var table = new DataTable { Locale = CultureInfo.InvariantCulture };
        foreach (var heading in (string[])["participant", "team", "rank", "order", "participant name", "team name"])
        {
            table.Columns.Add(heading, heading is "rank" or "order" ? typeof(int) : typeof(string));
        }

        await using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), 1 << 16, leaveOpen: true);
        foreach (var (index, batch) in rows.Chunk(RowsAtOnce).Index())
        {
            table.Clear();
            Array.ForEach(batch, row => table.Rows.Add(row));

            // Always quoted: where Excel expects the other delimiter, an unquoted "a;=1+1" would start a formula.
            var options = new CsvDataWriterOptions
            {
                Delimiter = delimiter,
                NewLine = "\r\n",
                QuoteStrings = CsvStringQuoting.AlwaysQuoteNonEmpty,
                MaxBufferSize = int.MaxValue,
                WriteHeaders = index == 0,
            };
            await using var reader = table.CreateDataReader();

            // Disposing of this writer would close the text under it.
            await CsvDataWriter.Create(text, options).WriteAsync(reader, cancellation);
        }
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string? AsText(string? text) =>
        text?.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
}
