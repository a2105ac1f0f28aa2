namespace MatchingService.Tables.Import.Reading;

/// <summary>A cell that holds a list. Programs write one as <c>['A', 'B']</c> or <c>{A} {B}</c>, and those marks are no part of a name.</summary>
internal static class ListCell
{
    public const string BetweenBraces = "} {";

    public static string[] Split(string text, string separator) =>
        IsBracketed(text, separator) ? Array.ConvertAll(text[1..^1].Split(separator), WithoutQuotes) : text.Split(separator);

    public static bool IsBracketed(string text, string separator) =>
        text is ['[', .., ']'] or ['{', .., '}'] && (separator == BetweenBraces || !text.AsSpan()[1..^1].ContainsAny("[]{}"));

    private static string WithoutQuotes(string part) => part.Trim() is ['\'', .., '\''] or ['"', .., '"'] ? part.Trim()[1..^1] : part;
}
