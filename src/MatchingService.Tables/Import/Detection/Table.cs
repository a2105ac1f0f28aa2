using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A sheet from its header down, without titles, empty columns, notes in the margin or repeats of the header.</summary>
internal sealed record Table
{
    public const int SampleSize = 300;

    /// <summary>The first of the rows is the header, if there is one.</summary>
    public Table(IReadOnlyList<Row> rows, bool hasHeader)
    {
        (Header, var headerRows) = !hasHeader ? (new Row(0, []), 0) : SurveyHeader.In(rows) ?? (rows[0], 1);
        HeaderRows = [.. rows.Take(headerRows).Select(row => row.Number)];
        Rows =
        [
            .. rows.Skip(headerRows)
                .Where(row => !row.Texts.AsSpan().SequenceEqual(Header.Texts) || row.Filled.All(cell => Numerals.IsOne(cell.Text)))
                .Where(row => !hasHeader || !row[0].IsBlank || row.Filled.First().Column < Header.Texts.Length),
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

    public IReadOnlyList<Row> Rows { get; private init; }

    public List<Column> Columns { get; }

    /// <summary>When each row was submitted, in a survey tool's export.</summary>
    public Column? Time { get; }

    /// <summary>The columns, and then the pairs and threes of neighbours, that are filled and tell nearly all rows apart.</summary>
    public IEnumerable<List<Column>> IdCandidates(Proposal proposal)
    {
        var (rows, unique) = (Rows.Take(SampleSize).ToList(), new List<List<Column>>());
        bool IsFree(Column column) =>
            column.ChoiceNumber is null
            && proposal.Roles.GetValueOrDefault(column.Index).Kind is RoleKind.Id or RoleKind.Name or RoleKind.Time or RoleKind.Ignore;
        var filled = Columns
            .Where(column => column.Sample.Count >= 0.9 * rows.Count && IsFree(column))
            .OrderBy(column => column.HoldsDates)
            .Take(12)
            .ToList();
        foreach (var id in Enumerable.Range(1, 3).SelectMany(size => filled.SkipLast(size - 1).Select((_, first) => filled.GetRange(first, size))))
        {
            var distinct = rows.DistinctBy(row => string.Join('\n', id.Select(column => row[column.Index].Text))).Count();
            if (distinct >= 0.8 * rows.Count && !unique.Exists(shorter => shorter.TrueForAll(id.Contains)))
            {
                unique.AddRange(distinct == rows.Count ? [id] : []);
                yield return id;
            }
        }
    }

    /// <summary>With its first rows alone.</summary>
    public Table Sample() => this with { Rows = [.. Rows.Take(Math.Clamp(30_000 / Math.Max(1, Columns.Count), 5, SampleSize))] };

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

    /// <summary>The share of rows in which a blank comes before a value. A list has no such gaps.</summary>
    public double ShareOfRowsWithGaps(List<Column> columns) =>
        Rows.Average(row => columns.SkipWhile(column => !row[column.Index].IsBlank).Any(column => !row[column.Index].IsBlank) ? 1.0 : 0);
}
