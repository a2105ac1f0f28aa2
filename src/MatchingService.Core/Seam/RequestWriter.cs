using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MatchingService.Core;

/// <summary>Has the serializer write a request's records as a person would: with no field that says nothing, and no brackets around a lone id.</summary>
internal static class RequestWriter
{
    private static readonly string[] Last = [Field.Name, Field.Preferences, Field.AcceptsUnlisted];

    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // Text full of \u0027 is unreadable. Responses are served as JSON with nosniff, and never put into HTML.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Describe } };
        return options;
    }

    private static void Describe(JsonTypeInfo type)
    {
        foreach (var (shape, field) in Shape.OfRequests.Where(shape => shape.Type == type.Type).SelectMany(shape => shape.Fields, ValueTuple.Create))
        {
            var property = type.Properties.Single(own => own.Name == field.Key);
            if (shape.PluralOf(field) is { } plural)
            {
                type.Properties.Remove(type.Properties.Single(own => own.Name == plural.Key));
                property = type.Properties[type.Properties.IndexOf(property)] = type.CreateJsonPropertyInfo(typeof(object), field.Key);
                property.Get = record => plural.In(record) ?? field.In(record);
            }

            (property.Order, property.ShouldSerialize) = (Array.IndexOf(Last, field.Key), (_, value) => Field.IsSet(value));
            property.CustomConverter = field.Key == Field.Preferences ? new TiersWriter() : null;
        }
    }

    private sealed class TiersWriter : JsonConverter<IReadOnlyList<IReadOnlyList<string?>>>
    {
        public override IReadOnlyList<IReadOnlyList<string?>> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Read requests with MatchRequest.FromJson.");

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<IReadOnlyList<string?>> value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var tier in value)
            {
                if (tier is [var only])
                {
                    writer.WriteStringValue(only);
                }
                else
                {
                    JsonSerializer.Serialize(writer, tier, options);
                }
            }

            writer.WriteEndArray();
        }
    }
}
