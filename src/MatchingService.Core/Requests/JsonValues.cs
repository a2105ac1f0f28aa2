using System.Text;
using System.Text.Json;
using MatchingService.Core.Criteria;

namespace MatchingService.Core.Requests;

/// <summary>Reads single JSON values. A failure comes back as the end of a sentence about the value: "is a number…".</summary>
internal sealed class JsonValues(int maxIdLength)
{
    public const int ExcerptBytes = 1_000;

    private const string BrokenEscape = "has half of a \\u escape pair. Write the whole character.";

    // A character takes at most two escapes of six bytes.
    private readonly byte[] unescaped = new byte[12 * maxIdLength];

    /// <summary>The start of a value of any length, for a message.</summary>
    public static string Excerpt(ReadOnlySpan<byte> utf8) => Wording.Shorten(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, ExcerptBytes)]));

    /// <summary>What the current value is, for a message. It is skipped.</summary>
    public static string DescribeAndSkip(ref Utf8JsonReader json)
    {
        var description = json.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "an array",
            JsonTokenType.String => $"the text \"{Excerpt(json.ValueSpan)}\"",
            _ => Excerpt(json.ValueSpan),
        };
        json.Skip();
        return description;
    }

    /// <summary>Text of any length, or an integer as its digits; null for JSON null.</summary>
    public static string? ReadText(ref Utf8JsonReader json, out string? text)
    {
        text = null;
        if (IsInteger(ref json))
        {
            text = Encoding.UTF8.GetString(json.ValueSpan);
            return null;
        }

        if (json.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName or JsonTokenType.Null))
        {
            return $"is {DescribeAndSkip(ref json)}. Give text in double quotes.";
        }

        try
        {
            text = json.GetString();
            return null;
        }
        catch (InvalidOperationException)
        {
            return BrokenEscape;
        }
    }

    /// <summary>After a fault it is 0: a quota must still select the quota setting, so that no false faults follow.</summary>
    public static string? ReadSeats(ref Utf8JsonReader json, out int? seats, string? unit = null)
    {
        // 2.0 is a whole number, and is how some languages write one.
        if (
            json.TokenType == JsonTokenType.Number
            && json.TryGetDouble(out var number)
            && double.IsInteger(number)
            && Math.Abs(number) <= int.MaxValue
        )
        {
            seats = (int)number;
            return null;
        }

        seats = unit is null ? 0 : null;
        return $"is {DescribeAndSkip(ref json)}. Give a whole number of {unit ?? $"seats from 0 to {Wording.Number(int.MaxValue)}"}, without quotes.";
    }

    /// <summary>One that would have to be rounded is a fault.</summary>
    public static string? ReadNumber(ref Utf8JsonReader json, out decimal? number)
    {
        number = null;
        if (json.TokenType != JsonTokenType.Number)
        {
            return $"is {DescribeAndSkip(ref json)}. Give a number, without quotes.";
        }

        var digits = json.ValueSpan[..(json.ValueSpan.IndexOfAny("eE"u8) is var exponent and >= 0 ? exponent : ^0)].Trim("-0."u8);
        var isShort = digits.Length - digits.Count((byte)'.') <= ExactNumber.MostDigits;
        if (isShort && json.TryGetDecimal(out var value) && value.Scale < ExactNumber.MostDigits && (value != 0 || digits.IsEmpty))
        {
            number = value;
            return null;
        }

        return $"is {Excerpt(json.ValueSpan)}, which needs {ExactNumber.MostDigits} digits or more. Round it.";
    }

    public static string? ReadFlag(ref Utf8JsonReader json, out bool isSet)
    {
        isSet = json.TokenType == JsonTokenType.True;
        return json.TokenType is JsonTokenType.True or JsonTokenType.False ? null : $"is {DescribeAndSkip(ref json)}. Give true or false.";
    }

    /// <summary>One of some fixed words, as its position among them.</summary>
    public static string? ReadChoice(ref Utf8JsonReader json, string[] words, out int position)
    {
        var isShortText = json.TokenType == JsonTokenType.String && json.ValueSpan.Length < ExcerptBytes;
        var found = isShortText && ReadText(ref json, out var text) is null ? Array.IndexOf(words, text) : -1;
        position = Math.Max(0, found);
        return found >= 0 ? null : $"is {DescribeAndSkip(ref json)}. Give {Wording.List(words.Select(word => $"\"{word}\""), "or")}.";
    }

    /// <summary>The id, in UTF-8, is good only until the next call.</summary>
    public string? ReadId(scoped ref Utf8JsonReader json, out ReadOnlySpan<byte> id)
    {
        id = json.ValueSpan;
        return json.TokenType == JsonTokenType.String && !json.ValueIsEscaped && id.Length <= maxIdLength ? null : ReadUnusualId(ref json, out id);
    }

    private string? ReadUnusualId(scoped ref Utf8JsonReader json, out ReadOnlySpan<byte> id)
    {
        id = json.ValueSpan;
        if (json.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName) && !IsInteger(ref json))
        {
            return $"is {DescribeAndSkip(ref json)}. An id is text in double quotes, or a whole number.";
        }

        if (id.Length > unescaped.Length)
        {
            return TooLong();
        }

        try
        {
            id = json.ValueIsEscaped ? unescaped.AsSpan(0, json.CopyString(unescaped)) : id;
        }
        catch (InvalidOperationException)
        {
            return BrokenEscape;
        }

        return id.Length > maxIdLength && Encoding.UTF8.GetString(id).EnumerateRunes().Count() > maxIdLength ? TooLong() : null;
    }

    private static bool IsInteger(ref Utf8JsonReader json) => json.TokenType == JsonTokenType.Number && !json.ValueSpan.ContainsAny(".eE"u8);

    private string TooLong() => $"is longer than {maxIdLength} characters (Limits:MaxIdLength). Use a shorter id, and \"name\" for display.";
}
