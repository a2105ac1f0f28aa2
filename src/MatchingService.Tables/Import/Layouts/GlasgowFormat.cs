using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Layouts;

/// <summary>
/// The hospitals/residents-with-ties text format: the two counts, a line "id list" for each resident, and a line
/// "id capacity list" for each hospital, with ties in round brackets. A word's place on its line stands for its column.
/// </summary>
internal static partial class GlasgowFormat
{
    public const string Name = "glasgow";

    /// <summary>It starts with counts alone on their lines, and later lines hold words but no delimiters.</summary>
    public static bool Recognises(string text) =>
        Start().IsMatch(text)
        && !text.AsSpan().ContainsAny(",;|")
        && text.Trim().Split('\n', StringSplitOptions.TrimEntries)[^1].AsSpan().ContainsAny(' ', '\t')
        && !(
            text.AsSpan().TrimStart().IndexOfAny('\t', ' ', '\n') is var gap
            && text.TrimStart()[gap] == '\t'
            && !text.Contains('(', StringComparison.Ordinal)
        );

    public static Sheet ToSheet(Upload file, string text, ImportBudget budget)
    {
        var builder = new SheetBuilder(budget);
        var number = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            foreach (var word in Word().EnumerateMatches(line))
            {
                builder.AddCell(line.Slice(word.Index, word.Length));
            }

            builder.EndRow(++number);
        }

        return builder.Build(file, Name);
    }

    public static (RawSide Participants, RawSide Teams) Read(Sheet sheet, ImportLog log)
    {
        var (countRows, residents) = ReadCounts(sheet, log);
        RawSide Side(List<Row> rows, bool hasCapacity) =>
            new(
                new Table(sheet, rows, hasHeader: false),
                Name,
                rows.ConvertAll(row => new RawList(row[0], ReadList(sheet, row, hasCapacity ? 2 : 1, log)) { Quota = hasCapacity ? row[1] : null })
            );
        return (
            Side([.. sheet.Rows.Skip(countRows).Take(residents)], hasCapacity: false),
            Side([.. sheet.Rows.Skip(countRows + residents)], hasCapacity: true)
        );
    }

    /// <summary>The counts share a line or have one each. Some files add a 0, for couples.</summary>
    private static (int Rows, int Residents) ReadCounts(Sheet sheet, ImportLog log)
    {
        for (var rows = 1; rows <= Math.Min(3, sheet.Rows.Count); rows++)
        {
            var counts = sheet
                .Rows.Take(rows)
                .SelectMany(row => row.Texts)
                .Select(text => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : -1);
            if (
                counts.Where(count => count != 0).ToArray() is [> 0 and var residents, > 0 and var hospitals]
                && rows + (long)residents + hospitals == sheet.Rows.Count
            )
            {
                return (rows, residents);
            }
        }

        throw log.Stop(
            sheet,
            sheet.Rows[0][0],
            $"The counts of residents and hospitals do not agree with the file's {Wording.Count(sheet.Rows.Count, "line")}. "
                + "Give the two counts and then one line for each. Couples are not supported."
        );
    }

    private static List<RawChoice> ReadList(Sheet sheet, Row row, int firstColumn, ImportLog log)
    {
        var choices = new List<RawChoice>();
        Cell? opening = null;
        foreach (var word in row.Filled.Skip(firstColumn))
        {
            if (word.Text is not ("(" or ")"))
            {
                choices.Add(new RawChoice(word, (opening ?? word).Column));
            }
            else if (word.Text == "(" == opening is null)
            {
                opening = opening is null ? word : null;
            }
            else
            {
                log.Fault(sheet, word, "This bracket has no partner. Write a tie as (2 5), with no tie inside it.");
            }
        }

        if (opening is { } unclosed)
        {
            log.Fault(sheet, unclosed, "This tie is not closed. Add its \")\".");
        }

        return choices;
    }

    [GeneratedRegex(@"\A\s*[0-9]+(?:[ \t]+[0-9]+[ \t]*\n|[ \t]*\n\s*[0-9]+[ \t]*\n)")]
    private static partial Regex Start();

    [GeneratedRegex(@"[()]|[^\s():]+")]
    private static partial Regex Word();
}
