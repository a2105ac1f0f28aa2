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

    /// <summary>"'book.xlsx', sheet 'Teams'".</summary>
    public string Title => Wording.Quote(File.Name) + (Name is null ? "" : $", sheet {Wording.Quote(Name)}");
}
