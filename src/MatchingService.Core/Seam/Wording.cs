using System.Globalization;
using System.Text;

namespace MatchingService.Core;

/// <summary>The small parts of messages. They never depend on the machine's culture, so that results are equal everywhere.</summary>
internal static class Wording
{
    private const int LongestQuote = 200;

    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text, int longest = LongestQuote) =>
        text.Length <= longest ? text : text[..(char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest)] + "…";

    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>With all its decimals.</summary>
    public static string Exact(decimal value) => value.ToString("#,0.############################", CultureInfo.InvariantCulture);

    /// <summary>"1 seat", "2 seats".</summary>
    public static string Count(long count, string one, string? many = null) => $"{Number(count)} {(count == 1 ? one : many ?? one + "s")}";

    public static string Capitalize(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Where an offset stands in a text, as an editor shows it.</summary>
    public static string Position(ReadOnlySpan<byte> utf8, int offset)
    {
        var before = utf8[..offset];
        return $"line {before.Count((byte)'\n') + 1}, column {Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1}";
    }

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToArray();
        return all.Length <= 1 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
