using System.Globalization;

namespace MatchingService.Core.Criteria;

/// <summary>Facts are decimals, so that 0.1 + 0.2 ties with 0.3. A decimal keeps 28 digits, and would round beyond them.</summary>
internal static class ExactNumber
{
    public const int MostDigits = 28;

    /// <summary>Without zeros at the end of its fraction.</summary>
    public static decimal Trimmed(decimal value) => value.Scale == 0 ? value : value / 1.0000000000000000000000000000m;

    /// <summary>The same text for equal numbers.</summary>
    public static string TextOf(decimal value) =>
        value.Scale > 0 ? value.ToString(CultureInfo.InvariantCulture).TrimEnd('0').TrimEnd('.')
        : value == 0 ? "0"
        : value == 1 ? "1"
        : value.ToString(CultureInfo.InvariantCulture);
}
