using System.Data;
using System.Globalization;
using System.Text;
using MatchingService.Core;
using Sylvan.Data.Csv;

namespace MatchingService.Tables.Export;

/// <summary>The assignments as CSV for Excel, which needs a byte-order mark to read UTF-8. The file imports again as an allocation.</summary>
internal static class CsvExport
{
    public static void Write(MatchingResult result, Stream output, char delimiter)
    {
        using var table = new DataTable { Locale = CultureInfo.InvariantCulture };
        foreach (var heading in (string[])["participant", "team", "rank", "order", "participant name", "team name"])
        {
            table.Columns.Add(heading, heading is "rank" or "order" ? typeof(int) : typeof(string));
        }

        var teamNames = result.Teams.ToDictionary(team => team.Id, team => team.Name);
        foreach (var row in result.Assignments)
        {
            table.Rows.Add(
                AsText(row.Participant),
                AsText(row.Team),
                row.Rank,
                row.Order,
                AsText(row.Name),
                AsText(row.Team is null ? null : teamNames[row.Team])
            );
        }

        using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), leaveOpen: true);

        // Always quoted: where Excel expects the other delimiter, an unquoted "a;=1+1" would start a formula.
        var options = new CsvDataWriterOptions
        {
            Delimiter = delimiter,
            NewLine = "\r\n",
            QuoteStrings = CsvStringQuoting.AlwaysQuoteNonEmpty,
            MaxBufferSize = int.MaxValue,
        };
        using var csv = CsvDataWriter.Create(text, options);
        using var rows = table.CreateDataReader();
        csv.Write(rows);
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    private static string? AsText(string? text) =>
        text?.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
}
