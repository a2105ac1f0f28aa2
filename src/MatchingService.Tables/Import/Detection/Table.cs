using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A sheet from its header down, without titles, empty columns or repeats of the header.</summary>
internal sealed class Table
{
    public const int SampleSize = 300;

    /// <summary>The first of the rows is the header, if there is one.</summary>
    public Table(IReadOnlyList<Row> rows, bool hasHeader)
    {
        (Header, var headerRows) = !hasHeader ? (new Row(0, []), 0) : QualtricsHeader.In(rows) ?? (rows[0], 1);
        HeaderRows = [.. rows.Take(headerRows).Select(row => row.Number)];
        Rows =
        [
            .. rows.Skip(headerRows)
                .Where(row => !row.Texts.AsSpan().SequenceEqual(Header.Texts) || row.Filled.All(cell => Numerals.IsOne(cell.Text))),
        ];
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
                .Where(column => column.Item is not null || !Header[column.Index].IsBlank)
                .Select(column => new Column(Header[column.Index], column.Item ?? [])),
        ];
        Time = Columns.Where(column => column.Heading.TimePreference is not null).MinBy(column => column.Heading.TimePreference)
            ?? Columns.Find(column => column.Heading.Is(Meaning.Date) && column is { IsNumeric: false, IsFilled: true })
            ?? Columns.FindLast(column => column.HoldsMoments);
    }

    /// <summary>Its number is 0 when there is none.</summary>
    public Row Header { get; }

    /// <summary>A survey tool may write several.</summary>
    public int[] HeaderRows { get; }

    public bool HasHeader => Header.Number > 0;

    public IReadOnlyList<Row> Rows { get; }

    public List<Column> Columns { get; }

    /// <summary>When each row was submitted, in a survey tool's export.</summary>
    public Column? Time { get; }

    /// <summary>Whether a survey tool added the column.</summary>
    public bool IsBookkeeping(Column column) =>
        column == Time
        || column.Heading.Is(Meaning.Time | Meaning.Survey)
        || (Time is not null && (column.Heading.Is(Meaning.PlainSurvey) || column.HoldsMoments));

    /// <summary>By its heading, or else by its letter.</summary>
    public Column? Named(string name) =>
        Columns.Find(column => Ids.Key(column.Title) == Ids.Key(name))
        ?? Columns.Find(column => column.Letter.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The share of the first rows in which these columns hold one value twice. A list does not; a grid of words does.</summary>
    public double ShareOfRowsThatRepeat(List<Column> columns) =>
        Rows.Take(SampleSize)
            .Select(row => columns.Select(column => row[column.Index].Text).Where(text => text.Length > 0 && !CellWords.IsNoAnswer(text)).ToArray())
            .Average(texts => texts.Distinct().Count() < texts.Length ? 1.0 : 0);
}
