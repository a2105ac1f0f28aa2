using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>The sheets of an import's files, so that trying an answer does not parse them again.</summary>
internal sealed record OpenedFiles
{
    private const int MostCellsOnTrial = 60_000;
    private const int FewestRowsOnTrial = 5;

    private readonly List<(Upload File, List<Sheet> Sheets)> opened = [];

    /// <summary>It gives only the top of a large sheet.</summary>
    public bool IsOnTrial { get; init; }

    /// <param name="file">The file.</param>
    /// <param name="delimiter">For a text file; null for whichever it was first read with.</param>
    /// <param name="parse">Reads it, the first time.</param>
    public List<Sheet> Get(Upload file, char? delimiter, Func<List<Sheet>> parse)
    {
        var sheets = opened
            .Find(known => known.File == file && (delimiter is null || known.Sheets is not [{ Delimiter: { } its }] || its == delimiter))
            .Sheets;
        if (sheets is null)
        {
            opened.Add((file, sheets = parse()));
        }

        return IsOnTrial ? sheets.ConvertAll(TopOf) : sheets;
    }

    private static Sheet TopOf(Sheet sheet)
    {
        long cells = 0;
        var rows = sheet
            .Rows.TakeWhile((row, index) => (cells += row.Texts.Sum(text => 1 + (text.Length / 20))) <= MostCellsOnTrial || index < FewestRowsOnTrial)
            .ToList();
        return rows.Count == sheet.Rows.Count
            ? sheet
            : sheet with
            {
                Rows = rows,
                DistinctTexts = rows.SelectMany(row => row.Texts).ToHashSet(),
                IsCut = true,
            };
    }
}
