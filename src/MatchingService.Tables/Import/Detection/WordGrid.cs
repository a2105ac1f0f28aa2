using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>A grid whose cells are ticks or a handful of words, such as Keen, Fine and Clash.</summary>
internal static class WordGrid
{
    private const int MostWords = 9;

    public static bool IsOne(List<Column> columns) =>
        columns.Count(column => column.IsFilled && !column.IsNumeric) > columns.Count(column => column.IsNumeric);

    /// <summary>It has no columns when none could be such a grid's.</summary>
    public static Candidate CandidateAmong(Table table, SheetContext side, List<Column> columns)
    {
        var worded = columns.FindAll(column =>
            !column.IsNumeric && !column.Top.IsBlank && column.Distinct.Count <= MostWords && !column.Holds(side.KnownOptions)
        );
        // The other file may not have been read rightly yet, and still names them.
        var ofOptions = worded.FindAll(column =>
            side.IsKnown(column.Heading.Option)
            || (side.Elsewhere.Has(column.Title) && !side.HoldsOptions(column) && worded.Exists(column.SharesValuesWith))
        );
        if (ofOptions.Count > 0 || !side.KnownOptions.IsEmpty || columns.Exists(side.IsHeadedByAnId))
        {
            var isGrid = ofOptions.Count(column => column.IsFilled) > columns.Count(side.IsHeadedByAnId);
            return new Candidate(Layout.Matrix, isGrid ? ofOptions : [], Candidate.Worded);
        }

        // Lists neither repeat a word nor leave gaps.
        var related = worded.FindAll(column => !column.IsFilled || worded.Exists(column.SharesValuesWith));
        var filled = related.Count(column => column.IsFilled);
        var isUnlikeLists = related.TrueForAll(column => column.HoldsYesOrNo || !column.IsFilled) || table.ShareOfRowsThatRepeat(related) >= 0.25;
        var sign =
            filled <= columns.Count(column => column.IsNumeric) || related.TrueForAll(column => column is { IsUnique: true, HoldsYesOrNo: false })
                ? Candidate.Remote
            : isUnlikeLists ? Candidate.Worded
            : filled > 1 && table.ShareOfRowsWithGaps(related) >= 0.5 ? Candidate.Likely
            : Candidate.Remote;
        return new Candidate(
            Layout.Matrix,
            filled > 1 && WordsIn(related.SelectMany(column => column.Sample)).Length <= MostWords ? related : [],
            sign
        );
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
            side.Proposal.AskAboutValues(
                side.Field("Scale"),
                $"In {side.Sheet.Title}, how do the words {Wording.List(words.Take(MostWords).Select(Wording.Quote))} run from best to worst, and which mean \"never\"?",
                ScaleWords.Answers(words)
            );
        }

        var parts = (scale ?? ScaleWords.Answers(words).First().Value).Split('|', 2);
        return settings with { Scale = Split(parts[0]), Never = parts is [_, var never] ? Split(never) : null };
    }

    public static string[] Split(string words) => words.Split(['>', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The commonest first.</summary>
    private static string[] WordsIn(IEnumerable<string> cells) =>
        [
            .. cells
                .Where(text => text.Length > 0 && (!CellWords.IsNoAnswer(text) || CellWords.IsIndifference(text)))
                .CountBy(text => text)
                .OrderByDescending(word => word.Value)
                .Select(word => word.Key)
                .DistinctBy(Ids.Key)
                .Take(5 * MostWords),
        ];
}
