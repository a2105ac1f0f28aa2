using System.Text;
using System.Text.Json;

namespace MatchingService.Core.Requests;

/// <summary>Finds the field that a name in JSON means. Any other name is a fault, because ignoring it could change who is placed.</summary>
internal static class FieldNames
{
    /// <summary>Reads a field's name and moves to its value. For an unknown or repeated field it skips the value, reports it, and gives null.</summary>
    /// <param name="shape">Of the object.</param>
    /// <param name="json">At a property name.</param>
    /// <param name="seen">A bit for each field that this object has had.</param>
    /// <param name="report">Takes the name and the message of a fault.</param>
    /// <param name="faults">Only consulted, to save wording a fault that would not be listed.</param>
    /// <param name="prefix">What comes before the name in a fault's path.</param>
    public static Field? ReadField(
        this Shape shape,
        ref Utf8JsonReader json,
        ref long seen,
        Action<string, string> report,
        FaultList faults,
        string prefix = ""
    )
    {
        var index = shape.IndexOf(ref json);
        var name = index >= 0 ? shape.Fields[index].Key : JsonValues.Excerpt(json.ValueSpan);
        json.Read();

        // A program that serializes the records sends both names of a field that has two, and null for one.
        var isSpare = index >= 0 && json.TokenType == JsonTokenType.Null && shape.PluralOf(shape.Fields[index]) is not null;
        if (index >= 0 && (seen & (1L << index)) == 0)
        {
            seen |= isSpare ? 0 : 1L << index;
            return shape.Fields[index];
        }

        if (isSpare)
        {
            return null;
        }

        json.Skip();
        report(
            prefix + name,
            index >= 0 ? $"\"{name}\" is given twice. Keep one." : $"\"{name}\" is not a field here. {(faults.IsFull ? "" : Advise(shape, name))}"
        );
        return null;
    }

    /// <summary>For the property name at which the tokenizer stands; -1 if it is unknown.</summary>
    public static int IndexOf(this Shape shape, ref Utf8JsonReader json)
    {
        var name = json.ValueSpan;
        if (json.ValueIsEscaped && name.Length < JsonValues.ExcerptBytes && JsonValues.ReadText(ref json, out var unescaped) is null)
        {
            name = Encoding.UTF8.GetBytes(unescaped!);
        }

        for (var index = 0; index < shape.Fields.Length; index++)
        {
            if (Ascii.EqualsIgnoreCase(name, shape.Fields[index].Key))
            {
                return index;
            }
        }

        // A typed client cannot put an array where text is promised, and so uses the other name.
        foreach (var plural in shape.WithPlurals)
        {
            if (Ascii.EqualsIgnoreCase(name, plural.Key))
            {
                return Array.FindIndex(shape.Fields, field => field.Key == plural.WrittenKey);
            }
        }

        return -1;
    }

    private static string Advise(Shape shape, string typed)
    {
        var names = Array.ConvertAll(shape.Fields, field => field.Key);
        var synonym = Shape
            .OfRequests.SelectMany(any => any.Fields)
            .FirstOrDefault(field => field.Declared.Synonyms.Contains(typed, StringComparer.OrdinalIgnoreCase))
            ?.Key;
        if ((names.Contains(synonym) ? synonym : NearestName.Among(names, typed)) is { } meant)
        {
            return $"Did you mean \"{meant}\"?";
        }

        var options = Array.ConvertAll(Shape.Options.Fields, field => field.Key);
        return shape == Shape.Request && (NearestName.Among(options, typed) ?? NearestName.Among(options, synonym ?? typed)) is { } option
            ? $"Put \"{option}\" inside \"{Field.Options}\"."
            : $"Remove it; the fields are {Wording.List(names.Select(name => $"\"{name}\""))}.";
    }
}
