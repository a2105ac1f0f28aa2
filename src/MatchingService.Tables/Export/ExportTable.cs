namespace MatchingService.Tables.Export;

/// <summary>Rows of text and numbers, for either format. The rows are made as they are written.</summary>
/// <param name="Name">Its sheet's name.</param>
/// <param name="Columns">A workbook wraps the text in those wider than 50.</param>
/// <param name="Rows">A row may be shorter or longer than the columns.</param>
internal sealed record ExportTable(string Name, (string Heading, int Width)[] Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Its headings are users' words, which a CSV does not put in lower case.</summary>
    public bool KeepsCase { get; init; }

    public bool HasFilter { get; init; } = true;
}
