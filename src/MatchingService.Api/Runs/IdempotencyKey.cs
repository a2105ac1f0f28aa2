using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Api.Runs;

/// <summary>The header's draft standard writes a key in double quotes, and most clients leave them off. Both are one key.</summary>
internal static partial class IdempotencyKey
{
    public const string Header = "Idempotency-Key";

    /// <summary>Null when the header is absent. An empty one is refused: its sender believes that a retry is safe.</summary>
    /// <param name="request">Tells an empty header from none.</param>
    /// <param name="bound">The header as the route was given it.</param>
    public static string? Of(HttpRequest request, string? bound)
    {
        if (!request.Headers.TryGetValue(Header, out var given))
        {
            return null;
        }

        var key = given.Count == 1 ? Unquote(bound ?? "") : "";
        return key.Length is > 0 and <= 200 && !key.Any(letter => letter is < ' ' or '\x7F') && !string.IsNullOrWhiteSpace(key)
            ? key
            : throw BadInput.At(Header, "Give one key of 1 to 200 characters, with no control characters, or leave the header out.");
    }

    public static string Quote(string key) => $"\"{Escapable().Replace(key, @"\$0")}\"";

    private static string Unquote(string text) =>
        Quoted().Match(text) is { Success: true } quoted ? Escape().Replace(quoted.Groups[1].Value, "$1") : text;

    [GeneratedRegex("""^"((?:[^"\\]|\\["\\])*)"$""")]
    private static partial Regex Quoted();

    [GeneratedRegex("""["\\]""")]
    private static partial Regex Escapable();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
