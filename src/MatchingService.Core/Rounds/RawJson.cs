using System.Text;
using System.Text.Json;
using MatchingService.Core.Requests;

namespace MatchingService.Core.Rounds;

/// <summary>A well-formed JSON value where it stands in a text. Unlike a parsed document, it takes no memory. The default is no value.</summary>
internal readonly struct RawJson(ReadOnlyMemory<byte> utf8)
{
    private readonly ReadOnlyMemory<byte> utf8 = utf8;

    public bool IsNothing => utf8.Span is [] or [(byte)'n', ..];

    public bool IsArray => utf8.Span is [(byte)'[', ..];

    public bool IsTrue => utf8.Span is [(byte)'t', ..];

    public bool IsSet => !IsNothing && utf8.Span[0] != 'f';

    /// <summary>Null for whatever is no id. Validation has the last word on those.</summary>
    public string? Id
    {
        get
        {
            var json = new Utf8JsonReader(utf8.Span);
            return !IsNothing && json.Read() && JsonValues.ReadText(ref json, out var text) is null ? text : null;
        }
    }

    public static RawJson Of<T>(T value) => new(JsonSerializer.SerializeToUtf8Bytes(value, RequestWriter.Options));

    /// <summary>The value at which the tokenizer stands in this text. It is skipped.</summary>
    public RawJson Take(ref Utf8JsonReader json)
    {
        var start = (int)json.TokenStartIndex;
        json.Skip();
        return new(utf8[start..(int)json.BytesConsumed]);
    }

    /// <summary>None unless it is an array.</summary>
    public List<RawJson> Items()
    {
        var items = new List<RawJson>();
        var json = new Utf8JsonReader(utf8.Span);
        while (IsArray && (json.TokenType != JsonTokenType.None || json.Read()) && json.Read() && json.CurrentDepth > 0)
        {
            items.Add(Take(ref json));
        }

        return items;
    }

    /// <summary>Those of this shape, by their usual spelling; none unless it is an object.</summary>
    public OrderedDictionary<string, RawJson> Fields(Shape shape)
    {
        var fields = new OrderedDictionary<string, RawJson>();
        var json = new Utf8JsonReader(utf8.Span);
        var isObject = !IsNothing && json.Read() && json.TokenType == JsonTokenType.StartObject;
        while (isObject && json.Read() && json.CurrentDepth > 0)
        {
            var index = shape.IndexOf(ref json);
            json.Read();
            if (Take(ref json) is { IsNothing: false } value && index >= 0)
            {
                fields[shape.Fields[index].Key] = value;
            }
        }

        return fields;
    }

    /// <summary>An array without these ids, or an object without them as its keys. Anything else stays as it is.</summary>
    public RawJson Without(Func<string, bool> isDropped)
    {
        bool IsKept(RawJson id) => id.Id is not { } text || !isDropped(text);
        return IsArray
            ? Joined('[', Items().Where(IsKept).Select(item => item.Text), ']')
            : Rebuilt(members => members.Where(member => IsKept(member.Key)));
    }

    /// <summary>An object with each of its values changed. Anything else stays as it is.</summary>
    public RawJson WithEachValue(Func<RawJson, RawJson> change) => Rebuilt(members => members.Select(member => (member.Key, change(member.Value))));

    /// <summary>As it was written, without the white space between its tokens.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        var json = new Utf8JsonReader(utf8.Span);
        if (utf8.Span[0] == '"' || !utf8.Span.ContainsAny(" \t\r\n"u8))
        {
            writer.WriteRawValue(utf8.Span, skipInputValidation: true);
            return;
        }

        var compact = new System.Buffers.ArrayBufferWriter<byte>();
        var end = 0;
        while (json.Read())
        {
            var token = (int)json.TokenStartIndex;
            System.Buffers.BuffersExtensions.Write(compact, utf8.Span[end..token].Trim(" \t\r\n"u8));
            end = token + json.ValueSpan.Length + (json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? 2 : 0);
            System.Buffers.BuffersExtensions.Write(compact, utf8.Span[token..end]);
        }

        writer.WriteRawValue(compact.WrittenSpan, skipInputValidation: true);
    }

    private string Text => Encoding.UTF8.GetString(utf8.Span);

    private static RawJson Joined(char open, IEnumerable<string> parts, char close) =>
        new(Encoding.UTF8.GetBytes($"{open}{string.Join(',', parts)}{close}"));

    private RawJson Rebuilt(Func<List<(RawJson Key, RawJson Value)>, IEnumerable<(RawJson Key, RawJson Value)>> change)
    {
        var members = new List<(RawJson, RawJson)>();
        var json = new Utf8JsonReader(utf8.Span);
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
        {
            return this;
        }

        while (json.Read() && json.CurrentDepth > 0)
        {
            var key = new RawJson(utf8.Slice((int)json.TokenStartIndex, json.ValueSpan.Length + 2));
            json.Read();
            members.Add((key, Take(ref json)));
        }

        return Joined('{', change(members).Select(member => $"{member.Key.Text}:{member.Value.Text}"), '}');
    }
}
