using System.Globalization;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Sheets;

/// <summary>Collects a sheet's cells within the limits. Equal texts share one string, since ids repeat on most rows.</summary>
internal sealed class SheetBuilder(ImportBudget budget)
{
    private readonly HashSet<string> texts = [];
    private readonly List<Row> rows = [];
    private readonly List<string> cells = [];

    public void AddCell(ReadOnlySpan<char> raw)
    {
        var text = Trim(raw);
        budget.CountCell(text);
        var known = "";
        if (!text.IsEmpty && !texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out known))
        {
            budget.CountText(text.Length);
            texts.Add(known = text.ToString());
        }

        cells.Add(known);
    }

    public void EndRow(int number)
    {
        var length = cells.FindLastIndex(text => text.Length > 0) + 1;
        if (length > 0)
        {
            budget.CountRow(length);
            rows.Add(new Row(number, [.. cells[..length]]));
        }

        cells.Clear();
    }

    public Sheet Build(Upload file, string format) => new(file, format, rows, texts);

    /// <summary>Also drops the invisible characters that come along when text is pasted.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        static bool IsBlank(char c) => char.IsWhiteSpace(c) || (c > 127 && char.GetUnicodeCategory(c) == UnicodeCategory.Format);
        while (!text.IsEmpty && IsBlank(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsBlank(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }
}
