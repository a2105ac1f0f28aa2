using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>
/// The Glasgow text formats: the counts, a line "id list" for each resident, and a line "id capacity list" for each
/// hospital, with ties in round brackets. With three counts, a project's line ends in its lecturer, and each lecturer has
/// a line "id capacity list". A lower quota may stand before a capacity. A word's place on its line stands for its column.
/// </summary>
internal static partial class GlasgowFormat
{
    public const string Name = "glasgow";

    /// <summary>It starts with counts alone on their lines, and later lines hold words but no delimiters, as far as any notes.</summary>
    public static bool Recognises(string text) =>
        Start().IsMatch(text) && (HoldsOnlyWords(text) || (Notes().Match(text) is { Success: true } notes && HoldsOnlyWords(text[..notes.Index])));

    private static bool HoldsOnlyWords(string text) =>
        !text.AsSpan().ContainsAny(",;|")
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

    /// <summary>The lines of the residents, the hospitals and the lecturers; null when they do not agree with the counts.</summary>
    public static List<Row>[]? Sections(Sheet sheet) =>
        Sections(sheet, end => end == sheet.Rows.Count) ?? Sections(sheet, end => end < sheet.Rows.Count && StartsNotes(sheet, (int)end));

    // A note follows a blank line, and does not start with a party's number.
    private static bool StartsNotes(Sheet sheet, int row) =>
        sheet.Rows[row].Number > sheet.Rows[row - 1].Number + 1
        && !sheet.Rows[row][0].Text.Any(char.IsDigit)
        && sheet.Rows[row - 1][0].Text.Any(char.IsDigit);

    private static List<Row>[]? Sections(Sheet sheet, Func<long, bool> mayEndAt)
    {
        // The counts share a line or have one each. Some files add a 0, for couples.
        for (var lines = 1; lines <= Math.Min(3, sheet.Rows.Count); lines++)
        {
            var counts = sheet
                .Rows.Take(lines)
                .SelectMany(row => row.Texts)
                .Select(text => Numerals.Seats(text) ?? -1)
                .Where(count => count != 0)
                .ToArray();
            if (counts.Length is 2 or 3 && counts.Min() > 0 && mayEndAt(lines + counts.Sum(count => (long)count)))
            {
                return
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(section => sheet.Rows.Skip(lines + counts.Take(section).Sum()).Take(counts.ElementAtOrDefault(section)).ToList()),
                ];
            }
        }

        return null;
    }

    public static Dictionary<string, RawSide> Read(Sheet sheet, SheetMapping mapping, ImportLog log)
    {
        if (Sections(sheet) is not [var residents, var hospitals, var lecturers])
        {
            throw log.Stop(
                sheet,
                sheet.Rows[0][0],
                $"The counts of residents and hospitals do not agree with the file's {Wording.Count(sheet.Rows.Count, "line")}. "
                    + "Give the counts and then one line for each. The Glasgow format with couples is not read."
            );
        }

        var lastLine = lecturers.LastOrDefault(hospitals[^1]).Number;
        foreach (var note in sheet.Rows.Where(row => row.Number > lastLine))
        {
            LeftOut.WarnOfRow(sheet, note, log);
        }

        var hasLowerQuotas = mapping.Format == Layout.GlasgowLowerQuotas;
        RoleKind[] numbers =
            hasLowerQuotas ? [RoleKind.Minimum, RoleKind.Quota]
            : mapping.Format == Layout.GlasgowOneToOne ? []
            : [RoleKind.Quota];
        RawList ReadLine(Row row, RoleKind[] facts) =>
            new(row[0], ReadList(sheet, row, 1 + facts.Length, log)) { Facts = [.. facts.Select((kind, k) => new Fact(kind, row[k + 1]))] };
        RawList ReadHospital(Row row) =>
            numbers.Length > 0 ? ReadLine(row, numbers) : ReadLine(row, []) with { Facts = [new Fact(RoleKind.Quota, row[0] with { Text = "1" })] };
        RawList ReadProject(Row row) =>
            ReadLine(row, [.. numbers, RoleKind.Cap]) is { Choices: [] } project
                ? project with
                {
                    Choices = null,
                }
                : throw log.Stop(
                    sheet,
                    row[0],
                    "With three counts, this line should be a project: its id, its capacity and its lecturer. The Glasgow format with couples is not read."
                );
        RawList ReadLecturer(Row row) => ReadLine(row, hasLowerQuotas ? [RoleKind.Minimum, RoleKind.Ignore, RoleKind.Quota] : [RoleKind.Quota]);

        var sides = new Dictionary<string, RawSide>
        {
            [Form.Participants] = new(sheet, mapping, Name, residents.ConvertAll(row => ReadLine(row, []))),
            [Form.Teams] = new(sheet, mapping, Name, hospitals.ConvertAll<RawList>(lecturers.Count > 0 ? ReadProject : ReadHospital)),
        };
        if (lecturers.Count > 0)
        {
            sides[Form.Caps] = new(sheet, mapping, Name, lecturers.ConvertAll(ReadLecturer));
        }

        if (lecturers.Count > 0 && hasLowerQuotas)
        {
            LeftOut.WarnOfColumn($"the lecturers' targets in {sheet.Title}", log);
        }

        return sides;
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

    [GeneratedRegex(@"\A\s*[0-9]+(?:(?:[ \t]+[0-9]+){1,2}[ \t]*\n|[ \t]*\n\s*[0-9]+[ \t]*\n)")]
    private static partial Regex Start();

    [GeneratedRegex(@"\n[ \t]*\n[ \t]*[^\s0-9]+(?:\s|$)")]
    private static partial Regex Notes();

    [GeneratedRegex(@"[()]|[^\s():]+")]
    private static partial Regex Word();
}
