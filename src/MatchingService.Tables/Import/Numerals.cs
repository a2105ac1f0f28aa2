using System.Globalization;
using System.Text.RegularExpressions;

namespace MatchingService.Tables.Import;

/// <summary>How people write a number in a cell.</summary>
internal static partial class Numerals
{
    public static bool IsOne(string text) => Numeral().IsMatch(InLatinDigits(text));

    /// <summary>As a date, a duration or a network address has, and no name or class.</summary>
    public static bool HasSeveral(string text) => !text.Contains('@', StringComparison.Ordinal) && Digits().Count(text) > 1;

    /// <summary>The number without its percent sign or label.</summary>
    public static string Bare(string text) =>
        char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1]) ? text : Numeral().Match(InLatinDigits(text)).Groups["number"].Value;

    /// <summary>Either a thousand and more, or a number with three decimals.</summary>
    public static bool IsAmbiguous(string bare) => Ambiguous().IsMatch(bare);

    /// <summary>The digits of any script, and the decimal marks that go with some.</summary>
    public static string InLatinDigits(string text) =>
        !text.AsSpan().ContainsAnyExceptInRange('\0', '\u00FF')
            ? text
            : string.Concat(
                text.Select(letter =>
                    char.IsDigit(letter) ? (char)('0' + (int)char.GetNumericValue(letter))
                    : letter is '\u066B' or '\uFF0E' ? '.'
                    : letter
                )
            );

    public static double? Parse(string text, char decimalSeparator)
    {
        // Nearly every cell is this plain, and there may be millions.
        var style = decimalSeparator == '.' ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
        if (double.TryParse(text, style, CultureInfo.InvariantCulture, out var plain) && double.IsFinite(plain))
        {
            return plain;
        }

        if (Numeral().Match(InLatinDigits(text)) is not { Success: true } match)
        {
            return null;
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

    /// <summary>A whole number, 0 or more. A point only beside an exponent: "1.000" may be one seat or a thousand.</summary>
    public static int? Seats(string text)
    {
        var style = text.AsSpan().ContainsAny('e', 'E') ? NumberStyles.AllowExponent | NumberStyles.AllowDecimalPoint : NumberStyles.None;
        return int.TryParse(Ids.Clean(InLatinDigits(text)), style, CultureInfo.InvariantCulture, out var seats) ? seats : null;
    }

    [GeneratedRegex("[0-9]+")]
    public static partial Regex Digits();

    // A number, perhaps with a percent sign or a label: "3", "0,5", "1e-3", "85%", "1 (best)", "5 - worst".
    [GeneratedRegex(
        @"^(?<number>[-+−]?(?:[0-9]+(?:[.,\u00A0\u202F][0-9]+)*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\.?\s?(?<percent>%)?(?:\s*\([^0-9]*\)|\s+[-–]\s+[^0-9]+)?$"
    )]
    private static partial Regex Numeral();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[^0-9])[0-9]{3}(?:\k<mark>[0-9]{3})*(?:[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
