using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Proposes what a sheet's numbers mean: by the form's field, else by the cells' own words, else by their heading. Otherwise it asks.</summary>
internal static class NumberMeaning
{
    public static void Propose(SheetContext side, IEnumerable<Cell> cells, Heading heading)
    {
        var distinct = cells.DistinctBy<Cell, string>(cell => cell.Text, ReferenceEqualityComparer.Instance).Where(cell => !cell.IsBlank).ToList();
        var numerals = distinct.FindAll(cell => Numerals.IsOne(cell.Text)).ConvertAll(cell => cell.Text);
        var worded =
            numerals.Count == distinct.Count ? [] : distinct.FindAll(cell => !Numerals.IsOne(cell.Text) && Column.RankInWords(cell.Text) is not null);
        var separator = side.Options["decimalSeparator"] ?? FindDecimalSeparator(side, numerals);
        double? Parse(string text) => Numerals.Parse(text, separator == "comma" ? ',' : '.') ?? Column.RankInWords(text);

        // "1 (best)" is a scale of the survey's own, which its heading does not settle.
        var areLabelled = worded.Count > 0 || numerals.Exists(text => text[^1] == ')' || char.IsLetter(text[^1]));
        var areOrdinals = worded.Count + numerals.Count > 0 && numerals.TrueForAll(text => Column.RankInWords(text) is not null);
        var meaning = side.Hint("Cells")
            ?? (
                areOrdinals ? Meanings.Ranks
                : areLabelled ? null
                : heading.CellsMeaning
            ) switch
            {
                null => Ask(side, $"What do the numbers in {side.Sheet.Title} mean?", Meanings.All),
                Meanings.Scores when numerals.Exists(text => Parse(text) == 0) => Ask(
                    side,
                    $"What does a score of 0 mean in {side.Sheet.Title}?",
                    Meanings.All[1..]
                ),
                var stated => stated,
            };
        if (worded.Count > 0 && meaning != Meanings.Ranks)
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
            Scale = worded.Count == 0 ? null : [.. ranks.Select(same => string.Join(" = ", same.DistinctBy(Ids.Key)))],
        };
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
            side.Proposal.Ask(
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

    private static string Ask(SheetContext side, string question, string[] meanings)
    {
        side.Proposal.Ask(side.Field("Cells"), question, meanings.Select(meaning => (meaning, Describe(meaning))));
        return meanings[0];
    }

    private static string Describe(string meaning) =>
        meaning switch
        {
            Meanings.Ranks => "ranks: 1 is the best",
            Meanings.Scores => "scores: higher is better, and 0 is just a low score",
            _ => "scores: higher is better, and 0 means \"never\"",
        };
}
