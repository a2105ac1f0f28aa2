using System.Text;
using System.Text.Json;

namespace MatchingService.Core.Requests;

/// <summary>Words a JSON syntax error for the person who wrote the file. The parser's own messages are for programmers.</summary>
internal static class JsonSyntax
{
    private const int MaxDepth = 64;

    private static ReadOnlySpan<byte> WhiteSpace => " \t\r\n"u8;

    public delegate void ReadValue(ref Utf8JsonReader json);

    /// <summary>Has the one value that a text must be read.</summary>
    public static void ReadWhole(ReadOnlySpan<byte> utf8, ReadValue read)
    {
        var json = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = MaxDepth });
        try
        {
            json.Read();
            read(ref json);

            // Throws if anything but white space follows.
            json.Read();
        }
        catch (JsonException)
        {
            throw Describe(utf8);
        }
    }

    private static InvalidInputException Describe(ReadOnlySpan<byte> json)
    {
        if (!json.ContainsAnyExcept(WhiteSpace))
        {
            return BadInput.At(BadInput.Root, "The body is empty. Send a JSON object with \"teams\" and \"participants\".");
        }

        var (path, depth, error) = Replay(json);
        var offset = error is null ? json.Length : OffsetOf(json, error);
        var cause = error is null ? "The JSON ends before everything is closed. Check that the whole file was sent." : CauseAt(json, offset, depth);
        return BadInput.At(path, $"The body is not valid JSON at {Wording.Position(json, offset)}. {cause}");
    }

    private static string CauseAt(ReadOnlySpan<byte> json, int offset, int depth)
    {
        var previous = json[..offset].TrimEnd(WhiteSpace) is [.., var last] ? (char)last : '\0';
        Rune.DecodeFromUtf8(json[offset..], out var found, out _);
        return found.Value switch
        {
            _ when depth == 0 && previous is '}' or ']' => "Something follows the end of the request. Send one JSON object.",
            '[' or '{' when depth >= MaxDepth => $"It is nested more than {MaxDepth} levels deep. A list holds ids, and arrays of ids for ties.",
            ']' or '}' when previous == ',' => "A comma stands before a closing bracket. Remove it.",
            '/' or '#' => "JSON has no comments. Remove it.",
            '\'' or '\u201c' or '\u201d' => "Text must stand in straight double quotes.",
            < ' ' => "A line break or control character stands inside text. Close the quotes, or write it as an escape such as \\n.",
            _ when previous == '\\' => "A backslash inside text must be written twice.",
            _ => $"{Wording.Quote(found.ToString())} is not expected there. Look for a missing comma, colon, quote or bracket just before it.",
        };
    }

    private static int OffsetOf(ReadOnlySpan<byte> json, JsonException error)
    {
        var lineStart = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            lineStart += json[lineStart..].IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(json.Length, lineStart + (error.BytePositionInLine ?? 0));
    }

    /// <summary>Reads again as if more might follow: if that finds no error, the text was only cut short.</summary>
    private static (string Path, int Depth, JsonException? Error) Replay(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, isFinalBlock: false, new JsonReaderState(new JsonReaderOptions { MaxDepth = MaxDepth }));
        var levels = new List<(bool IsArray, int Index, Range Name)>();
        JsonException? error = null;
        try
        {
            while (reader.Read())
            {
                if (reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject)
                {
                    levels.RemoveAt(levels.Count - 1);
                }
                else if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    var start = (int)reader.TokenStartIndex + 1;
                    levels[^1] = (false, 0, start..(start + reader.ValueSpan.Length));
                }
                else if (levels is [.., { IsArray: true } array])
                {
                    levels[^1] = array with { Index = array.Index + 1 };
                }

                if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
                {
                    levels.Add((reader.TokenType == JsonTokenType.StartArray, -1, default));
                }
            }
        }
        catch (JsonException met)
        {
            error = met;
        }

        var path = new StringBuilder();
        foreach (var (isArray, index, name) in levels.Where(level => level.Index >= 0).Take(5))
        {
            path.Append(isArray ? $"[{index}]" : $".{JsonValues.Excerpt(json[name])}");
        }

        return (path.Length == 0 ? BadInput.Root : path.ToString().TrimStart('.'), levels.Count, error);
    }
}
