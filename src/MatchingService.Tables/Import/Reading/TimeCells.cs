using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Reading;

/// <summary>Joins several columns of times into one cell: "Mon; Tue" beside "AM" gives "Mon AM; Tue AM".</summary>
internal sealed class TimeCells(MappedSheet sheet)
{
    public const int MostParts = 100;

    private readonly (int Index, HashSet<string> Whole)[] columns = Array.ConvertAll(sheet.IndexesOf(RoleKind.Times), column =>
        (column, sheet.Rows.SelectMany(row => Split(row[column].Text, ';')).Select(Ids.Key).ToHashSet())
    );

    public static string[] Split(string text, char separator) =>
        text.Split(separator, MostParts, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A comma divides times where a part is a time elsewhere. "Mon, 9:00" is one.</summary>
    public static string[] SplitAtCommas(string text, Func<string, bool> isATime) =>
        Split(text, ',') is var parts && (parts.Length < 2 || Array.Exists(parts, part => isATime(Ids.Key(part)))) ? parts : [text];

    public Cell In(Row row)
    {
        string[] times = [""];
        foreach (var (index, whole) in columns)
        {
            var parts = Split(row[index].Text, ';')
                .SelectMany(part => SplitAtCommas(part, whole.Contains))
                .Where(part => !CellWords.IsNoAnswer(part));
            times = [.. times.SelectMany(_ => parts.DefaultIfEmpty(""), (time, part) => $"{time} {part}".Trim()).Take(MostParts * MostParts)];
        }

        return columns is [var only] ? row[only.Index] : row[columns[0].Index] with { Text = string.Join("; ", times) };
    }
}
