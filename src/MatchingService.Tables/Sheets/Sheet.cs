using MatchingService.Core;

namespace MatchingService.Tables.Sheets;

/// <summary>A file as it was uploaded.</summary>
/// <param name="Field">The form field that carried it.</param>
/// <param name="Name">Its name, for messages only: the format is told from the bytes.</param>
/// <param name="Bytes">Its contents.</param>
internal sealed record Upload(string Field, string Name, byte[] Bytes);

/// <summary>A cell's trimmed text, with its row (from 1) and column (from 0) as a spreadsheet program shows them.</summary>
internal readonly record struct Cell(string Text, int Row, int Column)
{
    public bool IsBlank => Text.Length == 0;

    public static string ColumnName(int column) => (column >= 26 ? ColumnName((column / 26) - 1) : "") + (char)('A' + (column % 26));

    /// <summary>Null unless it is one to five letters.</summary>
    public static int? ColumnNamed(string letters) =>
        letters.Length is > 0 and <= 5 && letters.All(char.IsAsciiLetter)
            ? letters.Aggregate(0, (sum, letter) => (26 * sum) + (letter & 31)) - 1
            : null;
}

/// <summary>A row that is not empty. It ends at its last cell that is not blank.</summary>
internal readonly record struct Row(int Number, string[] Texts)
{
    public Cell this[int column] => new(column < Texts.Length ? Texts[column] : "", Number, column);

    public IEnumerable<Cell> Filled
    {
        get
        {
            var number = Number;
            return Texts.Select((text, column) => new Cell(text, number, column)).Where(cell => !cell.IsBlank);
        }
    }
}

/// <summary>A text file or one sheet of a workbook, as rows of text.</summary>
internal sealed record Sheet(Upload File, string Format, IReadOnlyList<Row> Rows, IReadOnlyCollection<string> DistinctTexts)
{
    /// <summary>Null for a text file.</summary>
    public string? Name { get; init; }

    public string? Encoding { get; init; }

    public char? Delimiter { get; init; }

    /// <summary>Its rows are the file's columns. Messages still name places as the file has them.</summary>
    public bool IsTransposed { get; private init; }

    /// <summary>It has only the first rows of the file.</summary>
    public bool IsCut { get; init; }

    /// <summary>The names of all the sheets in its workbook.</summary>
    public IReadOnlyList<string> Siblings { get; init; } = [];

    /// <summary>"'book.xlsx', sheet 'Teams'".</summary>
    public string Title => Wording.Quote(File.Name) + (Name is null ? "" : $", sheet {Wording.Quote(Name)}");

    public int Width => Rows.Count == 0 ? 0 : Rows.Max(row => row.Texts.Length);

    public Cell InFile(Cell cell) => IsTransposed ? cell with { Row = cell.Column + 1, Column = cell.Row - 1 } : cell;

    public string DescribeRow(int number) => IsTransposed ? $"column {Cell.ColumnName(number - 1)}" : $"row {number}";

    public string DescribeColumn(int index) => IsTransposed ? $"row {index + 1}" : $"column {Cell.ColumnName(index)}";

    /// <param name="charge">Is told the bytes first: a ragged sheet can be far larger this way round.</param>
    public Sheet Transpose(Action<long> charge)
    {
        var lengths = new int[Width];
        foreach (var cell in Rows.SelectMany(row => row.Filled))
        {
            lengths[cell.Column] = cell.Row;
        }

        charge(lengths.Sum(length => 8L * length));
        var columns = Array.ConvertAll(lengths, length => Enumerable.Repeat("", length).ToArray());
        foreach (var cell in Rows.SelectMany(row => row.Filled))
        {
            columns[cell.Column][cell.Row - 1] = cell.Text;
        }

        return this with
        {
            IsTransposed = true,
            Rows = [.. columns.Select((texts, index) => new Row(index + 1, texts)).Where(row => row.Texts.Length > 0)],
        };
    }
}
