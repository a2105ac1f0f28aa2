using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>A column that has a heading or any value.</summary>
/// <param name="Heading">Its cell in the header row; blank when there is none.</param>
/// <param name="Sample">Its first few hundred values that are not blank.</param>
internal sealed record Column(Cell Heading, IReadOnlyList<string> Sample)
{
    public int Index => Heading.Column;

    public string Title => Heading.Text;

    public bool NamesAnId { get; } = Vocabulary.NamesAnId(Heading.Text);

    /// <summary>For a column of ids, whose they are.</summary>
    public SideKind? Side => NamesAnId ? Vocabulary.SideOf(Title) : null;

    /// <summary>Most values are numbers. One slip must not hide a column; it becomes a fault instead.</summary>
    public bool IsNumeric => Sample.Count > 0 && 2 * Sample.Count(text => Numbers.LooksLikeOne(text) || Vocabulary.IsNoAnswer(text)) >= Sample.Count;

    public string Label => Heading.IsBlank ? $"column {Cell.ColumnName(Index)}" : $"{Wording.Quote(Title)} (column {Cell.ColumnName(Index)})";
}

/// <summary>A sheet from its header down, without titles, empty columns or repeats of the header.</summary>
internal sealed class Table
{
    private const int MostTitleRows = 20;
    private const int SampleSize = 300;

    /// <summary>The first of the rows is the header, if there is one.</summary>
    public Table(Sheet sheet, IReadOnlyList<Row> rows, bool hasHeader)
    {
        Sheet = sheet;
        var (header, headerRows) = hasHeader ? HeaderOf(rows) : (new Row(rows[0].Number, []), 0);
        HeaderRow = hasHeader ? header.Number : null;
        Rows = [.. rows.Skip(headerRows).Where(row => !row.Texts.AsSpan().SequenceEqual(header.Texts) || IsAllNumbers(row))];
        var samples = new List<string>?[rows.Max(row => row.Texts.Length)];
        foreach (var row in Rows)
        {
            for (var column = 0; column < row.Texts.Length; column++)
            {
                if (row.Texts[column].Length > 0 && (samples[column] ??= []).Count < SampleSize)
                {
                    samples[column]!.Add(row.Texts[column]);
                }
            }
        }

        Columns =
        [
            .. samples
                .Index()
                .Where(column => column.Item is not null || !header[column.Index].IsBlank)
                .Select(column => new Column(header[column.Index], column.Item ?? [])),
        ];
        Time = Columns.Where(column => Vocabulary.TimePreference(column.Title) >= 0).MinBy(column => Vocabulary.TimePreference(column.Title))
            ?? Columns.FirstOrDefault(column =>
                Vocabulary.Words(column.Title) is ["date" or "time"] && column is { IsNumeric: false, Sample.Count: > 0 }
            );
    }

    public Sheet Sheet { get; }

    public int? HeaderRow { get; }

    public IReadOnlyList<Row> Rows { get; }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>When each row was submitted, in a survey tool's export.</summary>
    public Column? Time { get; }

    /// <summary>Whether a survey tool added the column.</summary>
    public bool IsBookkeeping(Column column) => column == Time || Vocabulary.IsBookkeeping(column.Title, isSurvey: Time is not null);

    /// <summary>How many rows at the top are titles or notes: a lone text, a comment, or "Exported: date".</summary>
    public static int CountTitles(IReadOnlyList<Row> rows)
    {
        var top = rows.Take(MostTitleRows).Select(row => row.Filled.Select(cell => cell.Text).ToArray()).ToArray();
        static bool IsNote(string[] texts) => texts.Length == 1 || texts[0].EndsWith(':') || texts[0].StartsWith("# ", StringComparison.Ordinal);
        var notes = top.TakeWhile(IsNote).Count();
        var recognised = top.Index().MaxBy(row => row.Item.Count(IsHeading)).Index;
        if (
            recognised > 0
            && top[..recognised].All(texts => IsNote(texts) || texts.Length < top[recognised].Length || texts.Distinct().Count() == 1)
            && top[recognised].Count(IsHeading) > 1
        )
        {
            return recognised;
        }

        // A sheet of one column has no wider row to tell a title by.
        return notes < top.Length ? notes : Math.Max(0, Array.FindIndex(top, texts => Vocabulary.NamesAnId(texts[0])));
    }

    public static bool IsHeading(string text) =>
        Vocabulary.NamesAnId(text)
        || Vocabulary.TimePreference(text) >= 0
        || Vocabulary.NamesAQuota(text)
        || Vocabulary.NamesAValue(text)
        || Vocabulary.GridPart(text) is not null
        || Vocabulary.ChoiceNumber(text) is not null;

    /// <summary>Reports the rows above the table, so that none is dropped unseen.</summary>
    public void ReportTitles(ImportLog log)
    {
        var first = HeaderRow ?? Rows[0].Number;
        foreach (var row in Sheet.Rows.TakeWhile(row => row.Number < first))
        {
            log.Warn(
                "title-skipped",
                "Rows above a table that were taken for titles",
                "Check that none is data.",
                $"{Wording.Quote(row.Filled.First().Text)} in {Sheet.Title}, row {row.Number}"
            );
        }
    }

    /// <summary>Reports every column with values that is not among these, apart from what survey tools add.</summary>
    public void ReportUnused(ImportLog log, IEnumerable<Column?> used)
    {
        var read = used.OfType<Column>().Select(column => column.Index).ToHashSet();
        foreach (var column in Columns.Where(column => !read.Contains(column.Index) && column.Sample.Count > 0))
        {
            if (!IsBookkeeping(column) && !(column.NamesAnId && column.Side is null && !column.IsNumeric))
            {
                log.Warn(
                    "column-ignored",
                    "Columns that were not used",
                    "Check that none holds preferences or quotas.",
                    $"{column.Label} in {Sheet.Title}"
                );
            }
        }
    }

    private static bool IsAllNumbers(Row row) => row.Filled.All(cell => Numbers.LooksLikeOne(cell.Text));

    /// <summary>Qualtrics writes codes, then the questions, and in CSV then a row of JSON. Its "Question - Option" becomes "Question [Option]".</summary>
    private static (Row Header, int Rows) HeaderOf(IReadOnlyList<Row> rows)
    {
        var hasJson = rows.Count > 2 && rows[2].Filled.First().Text.Contains("\"ImportId\"", StringComparison.OrdinalIgnoreCase);
        if (
            !hasJson
            && !(rows.Count > 1 && Ids.Key(rows[0].Filled.First().Text) == "startdate" && Ids.Key(rows[1].Filled.First().Text) == "start date")
        )
        {
            return (rows[0], 1);
        }

        // The columns of one question share the code before the underscore, and the text up to a dash.
        var headings = Array.ConvertAll(rows[1].Texts, text => text.Replace(" – ", " - ", StringComparison.Ordinal));
        foreach (
            var question in new Row(0, headings)
                .Filled.Where(cell => cell.Text.Contains(" - ", StringComparison.Ordinal))
                .GroupBy(cell => rows[0][cell.Column].Text.Split('_')[0])
        )
        {
            var first = question.First().Text;
            var dash = first[..question.Min(cell => first.AsSpan().CommonPrefixLength(cell.Text))].LastIndexOf(" - ", StringComparison.Ordinal);
            foreach (var cell in dash < 0 ? Enumerable.Empty<Cell>() : question)
            {
                headings[cell.Column] = $"{cell.Text[..dash].Replace('[', '(')} [{cell.Text[(dash + 3)..]}]";
            }
        }

        return (new Row(rows[0].Number, headings), hasJson ? 3 : 2);
    }
}
