using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>Reads the ranks or scores of one sheet as positions, in which lower is better. Where their meaning is open, it asks.</summary>
internal sealed partial class Numbers
{
    private readonly SideContext side;
    private readonly char decimalSeparator;

    /// <summary>Settles what the cells mean, from the form's field, else from the cells' own words, else from their heading.</summary>
    public Numbers(SideContext side, IEnumerable<Cell> cells, string heading)
    {
        this.side = side;
        var distinct = cells
            .DistinctBy<Cell, string>(cell => cell.Text, ReferenceEqualityComparer.Instance)
            .Where(cell => LooksLikeOne(cell.Text))
            .ToList();
        decimalSeparator = side.Options.DecimalSeparator ?? FindDecimalSeparator(distinct);
        var areOrdinals = distinct.Count > 0 && distinct.TrueForAll(cell => Vocabulary.ChoiceNumber(cell.Text) is not null);
        bool HasZero() => distinct.Exists(cell => Parse(cell.Text) == 0);

        // "1 (best)" is a scale of the survey's own, which its heading does not settle.
        var areLabelled = distinct.Exists(cell => cell.Text[^1] == ')' || char.IsLetter(cell.Text[^1]));
        Meaning = side.Option("Cells")
            ?? (
                areOrdinals ? Meanings.Ranks
                : areLabelled ? null
                : Vocabulary.MeaningOf(heading)
            ) switch
            {
                null => throw AskMeaning(
                    $"What do the numbers in {side.Sheet.Title} mean?",
                    [Meanings.Ranks, Meanings.Scores, Meanings.ScoresZeroUnacceptable]
                ),
                Meanings.Scores when HasZero() => throw AskMeaning(
                    $"What does a score of 0 mean in {side.Sheet.Title}?",
                    [Meanings.Scores, Meanings.ScoresZeroUnacceptable]
                ),
                var stated => stated,
            };
        if (areOrdinals && Meaning != Meanings.Ranks)
        {
            throw side.Log.Stop(
                side.Sheet,
                distinct[0],
                $"{Wording.Quote(distinct[0].Text)} is a rank, but \"{side.Field("Cells")}\" says scores. Remove that field."
            );
        }
    }

    public string Meaning { get; }

    public static bool LooksLikeOne(string text) =>
        Numeral().IsMatch(text) || (text.Length < 30 && Vocabulary.Words(text).Length <= 3 && Vocabulary.ChoiceNumber(text) is not null);

    /// <summary>Null for a cell that lists nothing, or is a fault.</summary>
    public double? PositionOf(Cell cell)
    {
        if (cell.IsBlank || side.SkipsAsNoAnswer(cell))
        {
            return null;
        }

        var value = Parse(cell.Text);
        var fault = (value, Meaning) switch
        {
            (null, _) => "is not a number. Give a rank or score, or leave the cell blank.",
            (_, Meanings.Ranks) when value <= 0 =>
                "cannot be a rank: it could mean the best or \"never\". Start ranks at 1, and leave a cell blank for \"never\".",
            (_, Meanings.ScoresZeroUnacceptable) when value < 0 => "is below 0, which already means \"never\". Give 0 or more.",
            _ => null,
        };
        if (fault is not null)
        {
            side.Log.Fault(side.Sheet, cell, $"{Wording.Quote(cell.Text)} {fault}");
            return null;
        }

        return Meaning == Meanings.Ranks ? value
            : value == 0 && Meaning == Meanings.ScoresZeroUnacceptable ? null
            : -value;
    }

    // A number, perhaps with a percent sign or a label: "3", "0,5", "1e-3", "85%", "1 (best)", "5 - worst".
    [GeneratedRegex(
        @"^(?<number>[-+−]?(?:[0-9]+(?:[.,\u00A0\u202F][0-9]+)*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\.?\s?(?<percent>%)?(?:\s*\([^0-9]*\)|\s+[-–]\s+[^0-9]+)?$"
    )]
    private static partial Regex Numeral();

    // Either a thousand and more, or a number with three decimals.
    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[^0-9])[0-9]{3}(?:\k<mark>[0-9]{3})*(?:[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    private double? Parse(string text)
    {
        // Nearly every cell is this plain, and there may be millions.
        if (
            double.TryParse(
                text,
                decimalSeparator == '.' ? NumberStyles.AllowDecimalPoint : NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var plain
            ) && double.IsFinite(plain)
        )
        {
            return plain;
        }

        if (Numeral().Match(text) is not { Success: true } match)
        {
            return LooksLikeOne(text) ? Vocabulary.ChoiceNumber(text) : null;
        }

        var number = match.Groups["number"].Value.Replace('−', '-');
        if (Grouped().Match(number).Groups["mark"].Value is [var mark] && mark != decimalSeparator)
        {
            number = number.Replace(mark.ToString(), "", StringComparison.Ordinal);
        }

        return double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value / (match.Groups["percent"].Success ? 100 : 1)
            : null;
    }

    private char FindDecimalSeparator(List<Cell> cells)
    {
        var numbers = cells.ConvertAll(cell =>
            char.IsAsciiDigit(cell.Text[^1]) && char.IsAsciiDigit(cell.Text[0]) ? cell.Text : Numeral().Match(cell.Text).Groups["number"].Value
        );
        var doubtful = numbers.FindAll(Ambiguous().IsMatch);
        var shown = numbers
            .Where(number => number.AsSpan().ContainsAny('.', ',') && !Ambiguous().IsMatch(number))
            .Select(DecimalSeparatorIn)
            .Distinct()
            .ToArray();
        if (shown is [var only])
        {
            return only;
        }

        // If all are written alike, both readings give the same order. A point is a decimal point unless the file is from a land of decimal commas.
        var marks = doubtful.Select(number => number[^4]).Distinct().ToArray();
        if (marks is [] || (marks is [_] && doubtful.Count == numbers.Count) || (marks is ['.'] && shown is [] && side.Sheet.Delimiter != ';'))
        {
            return marks is [] ? '.' : marks[0];
        }

        throw side.Log.Ask(
            "decimalSeparator",
            $"Is {Wording.Quote(doubtful[0])} in {side.Sheet.Title} a number with decimals, or one in the thousands?",
            [("point", "decimals follow a point, as in 1,234.5"), ("comma", "decimals follow a comma, as in 1.234,5")]
        );
    }

    // The last mark, unless it repeats: then it groups thousands, and the other one is for decimals.
    private static char DecimalSeparatorIn(string number)
    {
        var last = number[number.AsSpan().LastIndexOfAny('.', ',')];
        return number.Count(mark => mark == last) == 1 ? last
            : last == '.' ? ','
            : '.';
    }

    private FileStoppedException AskMeaning(string question, string[] meanings) =>
        side.Log.Ask(
            side.Field("Cells"),
            question,
            meanings.Select(meaning =>
                (
                    meaning,
                    meaning switch
                    {
                        Meanings.Ranks => "ranks: 1 is the best",
                        Meanings.Scores => "scores: higher is better, and 0 is just a low score",
                        _ => "scores: higher is better, and 0 means \"never\"",
                    }
                )
            )
        );
}
