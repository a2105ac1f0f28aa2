using System.Text.Json;

namespace MatchingService.Core.Rounds;

/// <summary>One object of a request while it is revised. Its values stay JSON, so that whatever is not changed is copied as it was.</summary>
/// <param name="json">An object, or nothing for a new one.</param>
/// <param name="shape">Its fields.</param>
internal sealed class RevisedObject(RawJson json, Shape shape)
{
    private readonly OrderedDictionary<string, RawJson> fields = json.Fields(shape);

    /// <summary>Setting no value, or a JSON null, removes it.</summary>
    public RawJson this[string field]
    {
        get => fields.GetValueOrDefault(field);
        set
        {
            if (value.IsNothing)
            {
                fields.Remove(field);
            }
            else
            {
                fields[field] = value;
            }
        }
    }

    public bool Has(string field) => fields.ContainsKey(field);

    public void Set<T>(string field, T value) => this[field] = RawJson.Of(value);

    /// <summary>Whoever leaves the request leaves every field that names her, except that a patch's own mention of one id is a fault to report.</summary>
    public void Apply(Patch? patch, RevisionDraft revision)
    {
        DropLeavers(FieldKind.Id, revision);
        foreach (var (field, value) in patch?.Fields ?? [])
        {
            this[field] = value;
        }

        DropLeavers(FieldKind.Ids, revision);
        if (Has(Field.Facts) && revision.Teams.Removed.Count > 0)
        {
            this[Field.Facts] = this[Field.Facts].WithEachValue(fact => fact.Without(revision.Teams.Removed.ContainsKey));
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
            if (field == Field.Preferences && list is { ChangesAnything: true } && value.IsArray)
            {
                list.Write(value, writer);
            }
            else
            {
                value.WriteTo(writer);
            }
        }

        writer.WriteEndObject();
    }

    private void DropLeavers(FieldKind kind, RevisionDraft revision)
    {
        foreach (var field in shape.Fields.Where(field => field.Kind == kind && field.Declared.Names is not null && Has(field.Key)))
        {
            var leaving = revision.SideOf(field.Declared.Names!).Removed;
            bool Leaves(RawJson value) => value.Id is { } id && leaving.ContainsKey(id);
            if (Leaves(this[field.Key]))
            {
                this[field.Key] = default;
            }
            else if (this[field.Key].Items().Exists(Leaves))
            {
                Set(field.Key, this[field.Key].Items().Where(value => !Leaves(value)).Select(value => value.Id));
            }
        }
    }
}
