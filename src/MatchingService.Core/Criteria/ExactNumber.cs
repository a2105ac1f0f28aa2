using System.Globalization;
using System.Text;

namespace MatchingService.Core.Criteria;

/// <summary>Facts are decimals, so that 0.1 + 0.2 ties with 0.3. A decimal keeps 28 digits, and would round beyond them.</summary>
internal static class ExactNumber
{
    public const int MostDigits = 28;
    public const int LongestText = 32;

    /// <summary>Without zeros at the end of its fraction.</summary>
    public static decimal Trimmed(decimal value) => value.Scale == 0 ? value : value / 1.0000000000000000000000000000m;

    /// <summary>The same text for equal numbers.</summary>
    public static string TextOf(decimal value)
    {
        Span<byte> text = stackalloc byte[LongestText];
        return Encoding.UTF8.GetString(text[..Write(value, text)]);
    }

    /// <summary>That text, and its length.</summary>
    public static int Write(decimal value, Span<byte> utf8)
    {
        // Yes and no are most of all facts.
        if (value is 0 or 1)
        {
            utf8[0] = (byte)(value == 0 ? '0' : '1');
            return 1;
        }

        value.TryFormat(utf8, out var length, provider: CultureInfo.InvariantCulture);
        return value.Scale == 0 ? length : utf8[..length].TrimEnd((byte)'0').TrimEnd((byte)'.').Length;
    }
}
