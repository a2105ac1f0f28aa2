using MatchingService.Core;
using MatchingService.Tables.Import.Words;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes what a sheet's numbers mean: by the form's field, else by the cells' own words, else by their heading. Otherwise it asks.</summary>
internal static class NumberMeaning
{
    private const int MostWords = 10_000;

    public static void Propose(SheetContext side, IEnumerable<Cell> cells, Heading heading)
    {
        var distinct = cells.DistinctBy<Cell, string>(cell => cell.Text, ReferenceEqualityComparer.Instance).Where(cell => !cell.IsBlank).ToList();
        var numerals = distinct.FindAll(cell => Numerals.IsOne(cell.Text)).ConvertAll(cell => cell.Text);
        var worded =
            numerals.Count == distinct.Count
                ? []
                : distinct.Where(cell => !Numerals.IsOne(cell.Text)).Take(MostWords).Where(cell => Heading.RankIn(cell.Text) is not null).ToList();
        var separator = side.Options["decimalSeparator"] ?? FindDecimalSeparator(side, numerals);
        double? Parse(string text) => Numerals.Parse(text, separator == "comma" ? ',' : '.') ?? Heading.RankIn(text);

        // "1 (best)" is a scale of the survey's own, which its heading does not settle.
        var areLabelled = worded.Count > 0 || numerals.Exists(text => text[^1] == ')' || char.IsLetter(text[^1]));
        var areOrdinals = worded.Count + numerals.Count > 0 && numerals.TrueForAll(text => Heading.RankIn(text) is not null);
        var stated =
            areOrdinals ? Meanings.Ranks
            : areLabelled ? null
            : heading.CellsMeaning;
        var meaning = side.Hint("Cells") ?? Settle(side, stated, numerals.ConvertAll(Parse));
        if (worded.Count > 0 && !Meanings.AreRanks(meaning))
        {
            side.Proposal.Object(
                worded[0],
                $"{Wording.Quote(worded[0].Text)} is a rank, but \"{side.Field("Cells")}\" says scores. Remove that field."
            );
        }

        // Reading knows no words, so ranks in words become a scale.
        var ranks = worded.Select(cell => cell.Text).Concat(numerals).Where(text => Parse(text) > 0).GroupBy(Parse).OrderBy(same => same.Key);
        side.Proposal.Settings = side.Proposal.Settings with
        {
            Cells = meaning,
            DecimalSeparator = separator,
            Never = numerals.Count + worded.Count == distinct.Count ? null : WordsForNever(side, cells),
            Scale = worded.Count == 0 ? null : [.. ranks.Select(same => string.Join(" = ", same.DistinctBy(Ids.Key)))],
        };
    }

    /// <summary>A word that stands again and again among the numbers is no slip.</summary>
    private static string[]? WordsForNever(SheetContext side, IEnumerable<Cell> cells)
    {
        var words = cells
            .CountBy(cell => cell.Text)
            .Where(word =>
                word is { Value: > 2, Key.Length: > 0 }
                && !Column.IsNumber(word.Key)
                && !CellWords.IsNoAnswer(word.Key)
                && !CellWords.IsFormulaError(word.Key)
            )
            .Select(word => word.Key)
            .Take(4)
            .ToList();
        if (side.Hint("Scale") is null && words.Count > 0)
        {
            var question = $"In {side.Sheet.Title}, does {Wording.List(words.Select(Wording.Quote), "or")} among the numbers mean \"never\"?";
            side.Proposal.AskAboutValues(side.Field("Scale"), question, [($"| {string.Join(" > ", words)}", "yes, it is not listed")]);
        }

        return side.Hint("Scale") is ['|', .. var never] ? WordGrid.Split(never) : null;
    }

    /// <summary>Null when no number has decimals.</summary>
    private static string? FindDecimalSeparator(SheetContext side, List<string> numerals)
    {
        var numbers = numerals.ConvertAll(Numerals.Bare);
        var doubtful = numbers.FindAll(Numerals.IsAmbiguous);
        var shown = numbers
            .Where(number => number.AsSpan().ContainsAny('.', ',') && !Numerals.IsAmbiguous(number))
            .Select(DecimalSeparatorIn)
            .Distinct()
            .ToArray();
        var marks = doubtful.Select(number => number[^4]).Distinct().ToArray();

        // If all are written alike, both readings give the same order. A point is a decimal point unless the file is from a land of decimal commas.
        var isHarmless =
            marks is [] || (marks is [_] && doubtful.Count == numbers.Count) || (marks is ['.'] && shown is [] && side.Sheet.Delimiter != ';');
        if (shown is not [_] && !isHarmless)
        {
            side.Proposal.AskAboutValues(
                "decimalSeparator",
                $"Is {Wording.Quote(doubtful[0])} in {side.Sheet.Title} a number with decimals, or one in the thousands?",
                [("point", "decimals follow a point, as in 1,234.5"), ("comma", "decimals follow a comma, as in 1.234,5")]
            );
        }

        return (shown is [var only] ? only : marks.FirstOrDefault()) switch
        {
            ',' => "comma",
            '.' => "point",
            _ => null,
        };
    }

    // The last mark, unless it repeats: then it groups thousands, and the other one is for decimals.
    private static char DecimalSeparatorIn(string number)
    {
        var last = number[number.AsSpan().LastIndexOfAny('.', ',')];
        return number.Count(mark => mark == last) == 1 ? last
            : last == '.' ? ','
            : '.';
    }

    /// <summary>A 0 may be the best, the worst or "never". Fractions are likelier scores.</summary>
    private static string Settle(SheetContext side, string? stated, List<double?> numbers)
    {
        string[] ranks = numbers.Contains(0) ? [Meanings.RanksZeroUnacceptable, Meanings.RanksFromZero] : [Meanings.Ranks];
        string[] scores = numbers.Contains(0) ? [Meanings.Scores, Meanings.ScoresZeroUnacceptable] : [Meanings.Scores];
        string[] meanings = stated switch
        {
            Meanings.Ranks => ranks,
            Meanings.Scores => scores,
            _ => numbers.Exists(number => number < 0 || number % 1 > 0) ? [.. scores, .. ranks] : [.. ranks, .. scores],
        };
        if (meanings.Length > 1)
        {
            var question = stated is null
                ? $"What do the numbers in {side.Sheet.Title} mean?"
                : $"What does a {stated[..^1]} of 0 mean in {side.Sheet.Title}?";
            side.Proposal.AreCellsAssumed = true;
            side.Proposal.AskAboutValues(side.Field("Cells"), question, meanings.Select(meaning => (meaning, Meanings.Labels[meaning])));
        }

        return meanings[0];
    }
}
