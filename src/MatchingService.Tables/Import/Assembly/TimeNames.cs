using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Reads cells of times. A semicolon always divides them, and a comma does where a part is a time elsewhere: "Mon, 9:00" is one.</summary>
internal sealed class TimeNames(IEnumerable<Fact> all, Sheet sheet, ImportLog log)
{
    private const int MostParts = 100;

    // Cells match in any case, and a request's times only exactly. So the first spelling stands.
    private readonly Dictionary<string, string> spellings = all.Where(fact => fact.Role.Kind == RoleKind.Times)
        .SelectMany(fact => fact.Role.Argument is { } time ? [time] : Split(fact.Cell.Text, ';'))
        .DistinctBy(Ids.Key)
        .ToDictionary(Ids.Key);

    public IEnumerable<string> In(Fact fact) =>
        (fact.Role.Argument is { } time ? [time] : Split(fact.Cell.Text, ';').SelectMany(part => SplitAtCommas(part, fact.Cell)))
            .Where(name => !CellWords.IsNoAnswer(name))
            .Select(name => spellings.TryAdd(Ids.Key(name), name) ? name : spellings[Ids.Key(name)]);

    private static string[] Split(string text, char separator) =>
        text.Split(separator, MostParts, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private string[] SplitAtCommas(string text, Cell cell)
    {
        var parts = Split(text, ',');
        if (parts.Length < 2 || Array.Exists(parts, part => spellings.ContainsKey(Ids.Key(part))))
        {
            return parts;
        }

        log.Warn(
            "time-with-comma",
            "Times that have a comma, and were each read as one",
            "If one is meant as several, put semicolons between them.",
            $"{Wording.Quote(text)} in {sheet.Title}, {sheet.DescribeRow(cell.Row)}"
        );
        return [text];
    }
}
