using MatchingService.Core;

namespace MatchingService.Tables.Export;

/// <summary>Notes what of an export Excel cannot show whole, while its rows are read.</summary>
/// <param name="isWorkbook">A workbook goes on in further sheets, and shortens long cells. A CSV file is written whole.</param>
internal sealed class ExcelLimits(bool isWorkbook)
{
    /// <summary>Below the headings.</summary>
    public const int MostRows = 1_048_575;
    public const int LongestInWorkbook = 32_000;

    private const int LongestCell = 32_767;

    private long mostRows;
    private long longCells;
    private long firstLongRow;

    /// <summary>They hold no text of the user's, and only ASCII.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (mostRows > MostRows && !isWorkbook)
            {
                yield return $"The file has {Wording.Number(mostRows + 1)} rows, and Excel opens only the first {Wording.Number(MostRows + 1)}. "
                    + "Ask for xlsx, which goes on in further sheets.";
            }

            if (longCells > 0)
            {
                yield return $"{Wording.Count(longCells, "cell is", "cells are")} longer than Excel holds, the first in row {Wording.Number(firstLongRow)}. "
                    + (isWorkbook ? "The workbook has only the start of each. Ask for csv to have all." : "Read the file with another program.");
            }
        }
    }

    public ExportTable Watch(ExportTable table) => table with { Rows = table.Rows.Select((row, index) => Note(row, index + 1)) };

    private object?[] Note(object?[] row, long number)
    {
        var tooLong = row.Count(cell => cell is string text && text.Length > (isWorkbook ? LongestInWorkbook : LongestCell));
        firstLongRow = longCells == 0 ? number + 1 : firstLongRow;
        (mostRows, longCells) = (Math.Max(mostRows, number), longCells + tooLong);
        return row;
    }
}
