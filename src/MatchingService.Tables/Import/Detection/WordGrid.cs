using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A grid whose cells are ticks or a handful of words, such as Keen, Fine and Clash.</summary>
internal static class WordGrid
{
    private const int MostWords = 9;
    private const int MostWordsPermuted = 3;

    /// <summary>Its columns; none when the sheet is no such grid.</summary>
    public static List<Column> Among(Table table, SheetContext side, List<Column> columns)
    {
        var worded = columns.FindAll(column =>
            !column.IsNumeric && !column.Top.IsBlank && column.Sample.Distinct().Count() <= MostWords && !column.Holds(side.KnownOptions)
        );
        var ofOptions = worded.FindAll(column => side.IsKnown(column.Heading.Option));
        if (ofOptions.Count > 0 || !side.KnownOptions.IsEmpty || columns.Exists(side.IsHeadedByAnId))
        {
            return ofOptions.Count(column => column.IsFilled) > columns.Count(side.IsHeadedByAnId) ? ofOptions : [];
        }

        var related = worded.FindAll(column => !column.IsFilled || worded.Exists(column.SharesValuesWith));
        var isGrid =
            related.Count(column => column.IsFilled) > Math.Max(1, columns.Count(column => column.IsNumeric))
            && WordsIn(related.SelectMany(column => column.Sample)).Length <= MostWords;
        return isGrid && (related.TrueForAll(column => column.HoldsYesOrNo || !column.IsFilled) || table.ShareOfRowsThatRepeat(related) >= 0.25)
            ? related
            : [];
    }

    /// <summary>Ticks have one sensible reading. Other words have an order that only their author knows.</summary>
    public static SheetMapping ProposeScale(SheetContext side, List<Column> columns, IEnumerable<string> cells)
    {
        var (words, settings) = (WordsIn(cells), side.Proposal.Settings);
        var scale = side.Hint("Scale");
        if (scale is null && Array.TrueForAll(words, word => CellWords.YesOrNo(word) is not null))
        {
            side.Proposal.Assume(
                columns,
                "ticks-assumed",
                "Grids in which a tick or a yes was taken to mean \"acceptable\", with all of those tied",
                $"If it means \"not this one\", give the words' order in \"{side.Field("Scale")}\"."
            );
            return settings with
            {
                Scale = [string.Join(" = ", words.Where(word => CellWords.YesOrNo(word) == true).DefaultIfEmpty("yes"))],
                Never = [.. words.Where(word => CellWords.YesOrNo(word) == false)],
            };
        }

        if (scale is null)
        {
            var orders = words.Length <= MostWordsPermuted ? Permutations(words) : [words, [.. words.Reverse()]];
            side.Proposal.Ask(
                side.Field("Scale"),
                $"In {side.Sheet.Title}, how do the words {Wording.List(words.Take(MostWords).Select(Wording.Quote))} run from best to worst, and which mean \"never\"?",
                orders.SelectMany(Answers)
            );
        }

        string[] Split(string text) => text.Split(['>', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var parts = (scale ?? string.Join(" > ", words)).Split('|', 2);
        return settings with { Scale = Split(parts[0]), Never = parts is [_, var never] ? Split(never) : null };
    }

    /// <summary>The commonest first.</summary>
    private static string[] WordsIn(IEnumerable<string> cells) =>
        [
            .. cells
                .Where(text => text.Length > 0 && !CellWords.IsNoAnswer(text))
                .CountBy(text => text)
                .OrderByDescending(word => word.Value)
                .Select(word => word.Key)
                .DistinctBy(Ids.Key)
                .Take(5 * MostWords),
        ];

    private static IEnumerable<(string, string)> Answers(string[] order) =>
        order.Length < 2
            ? [(order[0], $"{order[0]} is acceptable")]
            :
            [
                (string.Join(" > ", order), string.Join(", then ", order)),
                ($"{string.Join(" > ", order[..^1])} | {order[^1]}", $"{string.Join(", then ", order[..^1])}; {order[^1]} means never"),
            ];

    private static IEnumerable<string[]> Permutations(string[] words) =>
        words.Length < 2
            ? [words]
            : words.SelectMany(first => Permutations([.. words.Where(word => word != first)]).Select(rest => (string[])[first, .. rest]));
}
