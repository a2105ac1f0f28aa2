using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Assembly;

/// <summary>Reads cells of times, which semicolons divide, and sometimes commas.</summary>
internal sealed class TimeNames(IEnumerable<Fact> all, Sheet sheet, ImportLog log)
{
    // Cells match in any case, and a request's times only exactly. So the first spelling stands.
    private readonly Dictionary<string, string> spellings = all.Where(fact => fact.Role.Kind == RoleKind.Times)
        .SelectMany(fact => fact.Role.Argument is { } time ? [time] : TimeCells.Split(fact.Cell.Text, ';'))
        .DistinctBy(Ids.Key)
        .ToDictionary(Ids.Key);

    public IEnumerable<string> In(Fact fact) =>
        (fact.Role.Argument is { } time ? [time] : TimeCells.Split(fact.Cell.Text, ';').SelectMany(part => SplitAtCommas(part, fact.Cell)))
            .Where(name => !CellWords.IsNoAnswer(name))
            .Select(name => spellings.TryAdd(Ids.Key(name), name) ? name : spellings[Ids.Key(name)]);

    private string[] SplitAtCommas(string text, Cell cell)
    {
        var parts = TimeCells.SplitAtCommas(text, spellings.ContainsKey);
        if (parts is not [var whole] || !whole.Contains(',', StringComparison.Ordinal))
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
