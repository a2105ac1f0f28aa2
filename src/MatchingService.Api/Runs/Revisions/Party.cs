using System.Runtime.InteropServices;
using System.Text.Json;
using MatchingService.Api.Requests;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>One object of a request while it is revised. Its values stay JSON, so that whatever is not changed is copied as it was.</summary>
internal sealed class Party
{
    private readonly OrderedDictionary<string, JsonElement> fields = [];

    /// <param name="json">An object, or nothing for a new one.</param>
    /// <param name="names">Gives each field its usual spelling.</param>
    public Party(JsonElement json, FieldSet names)
    {
        foreach (var field in json.ValueKind == JsonValueKind.Object ? json.EnumerateObject() : Enumerable.Empty<JsonProperty>())
        {
            this[names.Find(field.Name)] = field.Value;
        }
    }

    /// <summary>One that is absent is Undefined. Setting that, or a JSON null, removes it.</summary>
    public JsonElement this[string field]
    {
        get => fields.GetValueOrDefault(field);
        set
        {
            if (value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined)
            {
                fields.Remove(field);
            }
            else
            {
                fields[field] = value;
            }
        }
    }

    /// <summary>Null for whatever is no id. Validation has the last word on those.</summary>
    public static string? IdOf(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.String => value.GetString(),
                JsonValueKind.Number => value.GetRawText(),
                _ => null,
            };
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public static IEnumerable<JsonElement> ItemsOf(JsonElement array) =>
        array.ValueKind == JsonValueKind.Array ? array.EnumerateArray() : Enumerable.Empty<JsonElement>();

    public static void Copy(JsonElement value, Utf8JsonWriter writer) =>
        writer.WriteRawValue(JsonMarshal.GetRawUtf8Value(value), skipInputValidation: true);

    public bool Has(string field) => fields.ContainsKey(field);

    public void Set<T>(string field, T value) => this[field] = JsonSerializer.SerializeToElement(value, Hosting.ApiJson.Options);

    public void Apply(Patch? patch)
    {
        foreach (var (field, value) in patch?.Fields ?? [])
        {
            this[field] = value;
        }
    }

    /// <summary>Takes these ids out of a field, which is one id or an array of them.</summary>
    public void Drop(string field, Dictionary<string, int> ids)
    {
        bool Leaves(JsonElement value) => ids.Count > 0 && IdOf(value) is { } id && ids.ContainsKey(id);
        if (Leaves(this[field]))
        {
            this[field] = default;
        }
        else if (ItemsOf(this[field]).Any(Leaves))
        {
            Set(field, ItemsOf(this[field]).Where(value => !Leaves(value)).Select(IdOf));
        }
    }

    /// <param name="writer">Takes the object.</param>
    /// <param name="list">Edits its preferences on the way.</param>
    public void WriteTo(Utf8JsonWriter writer, ListEdit? list = null)
    {
        writer.WriteStartObject();
        foreach (var (field, value) in fields)
        {
            writer.WritePropertyName(field);
            if (field == Field.Preferences && list is { ChangesAnything: true } && value.ValueKind == JsonValueKind.Array)
            {
                list.Write(value, writer);
            }
            else
            {
                Copy(value, writer);
            }
        }

        writer.WriteEndObject();
    }
}
