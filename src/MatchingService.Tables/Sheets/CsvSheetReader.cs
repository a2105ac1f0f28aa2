using System.Text.RegularExpressions;
using MatchingService.Tables.Import;
using Sylvan.Data.Csv;

namespace MatchingService.Tables.Sheets;

/// <summary>Reads delimited text.</summary>
internal static partial class CsvSheetReader
{
    // In order of preference: a comma is the likeliest to stand inside a cell.
    private const string Delimiters = "\t;|,";
    private const int RecordsSampled = 200;

    public static Sheet Read(Upload file, string text, char? givenDelimiter, ImportBudget budget, ImportLog log)
    {
        // Excel's "sep=;" line is blanked and not cut, so that row numbers stay those of the file.
        if (text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, '\n', ..] && Delimiters.Contains(declared, StringComparison.Ordinal))
        {
            (text, givenDelimiter) = (text[5..], givenDelimiter ?? declared);
        }

        var delimiter = givenDelimiter ?? Sniff(text);
        var isIndented = delimiter == ' ' && IndentedHeadings().IsMatch(text);
        if (delimiter == ' ')
        {
            // Several spaces are one gap, and only line the columns up.
            text = Gap()
                .Replace(text, found => found.Groups["quoted"].Success ? found.Value
                    : found.Groups["edge"].Success ? ""
                    : " ");
        }

        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            Comment = '\0',
            MaxBufferSize = Math.Max(1 << 16, 2 * text.Length),
        };
        budget.Charge(BytesForLargestRecord(text, delimiter));
        var builder = new SheetBuilder(budget);
        var row = 0;
        try
        {
            // The last line end makes an unclosed quote on the last row an error like any other.
            using var csv = CsvDataReader.Create(
                new StringReader((delimiter == ' ' ? text : WithoutSpaceAroundQuotes(text, delimiter)) + "\n"),
                options
            );
            while (csv.Read())
            {
                for (var column = 0; column < csv.RowFieldCount; column++)
                {
                    builder.AddCell(csv.GetFieldSpan(column));
                }

                builder.EndRow(++row);
            }
        }
        catch (CsvFormatException error)
        {
            throw log.Stop(
                builder.Build(file, "csv"),
                new Cell("", row + 1, Math.Max(0, error.FieldOrdinal)),
                "A double quote is not closed, or text follows its end. Put the whole cell in quotes, and write a quote inside it twice."
            );
        }

        var sheet = builder.Build(file, delimiter == '\t' ? "tsv" : "csv") with { Delimiter = delimiter };
        return isIndented ? WithBlankCorner(sheet) : sheet;
    }

    /// <summary>Between spaces, the blank corner of a grid shows only as an indent before headings that are one too few.</summary>
    private static Sheet WithBlankCorner(Sheet sheet) =>
        sheet.Rows is [var top, _, ..] && sheet.Rows.Skip(1).All(row => row.Texts.Length == top.Texts.Length + 1)
            ? sheet with
            {
                Rows = [top with { Texts = ["", .. top.Texts] }, .. sheet.Rows.Skip(1)],
            }
            : sheet;

    /// <summary>The parser takes in a whole record, and notes every field of it, before it hands over the first.</summary>
    private static long BytesForLargestRecord(string text, char delimiter)
    {
        const int BytesPerField = 64,
            BytesPerCharacter = 8;
        long largest = 0,
            record = 0;
        var (isQuoted, canOpenQuote) = (false, true);
        foreach (var letter in text)
        {
            var isBreak = !isQuoted && (letter == delimiter || letter == '\n');
            record = isBreak && letter == '\n' ? 0 : record + (isBreak ? BytesPerField : BytesPerCharacter);
            largest = Math.Max(largest, record);

            // A quote opens at the start of a field, or straight after one that closed: that is how it is written inside.
            var isMark = letter == '"' && (isQuoted || canOpenQuote);
            (isQuoted, canOpenQuote) = (isQuoted ^ isMark, isBreak || isMark || (canOpenQuote && letter == ' '));
        }

        return largest;
    }

    /// <summary>The delimiter is on the most rows, and the most evenly. Decimal commas and ranking cells are missing from the header.</summary>
    private static char Sniff(string text)
    {
        var records = new List<int[]> { new int[Delimiters.Length] };
        var isQuoted = false;
        for (var k = 0; k < text.Length && records.Count <= RecordsSampled; k++)
        {
            if (text[k] == '"')
            {
                isQuoted = !isQuoted && (k == 0 || !char.IsLetterOrDigit(text[k - 1]));
            }
            else if (!isQuoted && text[k] == '\n')
            {
                records.Add(new int[Delimiters.Length]);
            }
            else if (!isQuoted && Delimiters.IndexOf(text[k], StringComparison.Ordinal) is var which and >= 0 && !IsPadding(text, k))
            {
                records[^1][which]++;
            }
        }

        int Score(int which)
        {
            var counts = records.Select(record => record[which]).Where(count => count > 0).ToArray();
            return counts.Length == 0 ? 0 : (2 * counts.Length) + counts.CountBy(count => count).Max(same => same.Value);
        }

        var best = Enumerable.Range(0, Delimiters.Length).MaxBy(Score);
        return Score(best) == 0 ? ',' : Delimiters[best];
    }

    // A tab beside another delimiter only lines the columns up.
    private static bool IsPadding(string text, int k) =>
        text[k] == '\t' && ((k > 0 && text[k - 1] is ',' or ';') || (k + 1 < text.Length && text[k + 1] is ',' or ';'));

    /// <summary>People type <c>a, "b, c"</c>. Left alone, those quotes would count as text and the comma would split the cell.</summary>
    private static string WithoutSpaceAroundQuotes(string text, char delimiter)
    {
        if (!text.Contains(" \"", StringComparison.Ordinal) && !text.Contains("\" ", StringComparison.Ordinal))
        {
            return text;
        }

        var edge = Regex.Escape(delimiter.ToString());
        return Regex.Replace(text, $"(?<=^|{edge})(?> *)(\"(?>(?:[^\"]+|\"\")*)\")(?> *)(?={edge}|$)", "$1", RegexOptions.Multiline);
    }

    [GeneratedRegex(@"\A\n*[ \t]+\S.*\n\S")]
    private static partial Regex IndentedHeadings();

    [GeneratedRegex("""(?<quoted>"[^"]*")|(?<edge>^[ \t]+|(?>[ \t]+)$)|[ \t]+""", RegexOptions.Multiline)]
    private static partial Regex Gap();
}
