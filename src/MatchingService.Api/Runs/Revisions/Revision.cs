using System.Text;
using System.Text.Json;
using MatchingService.Api.Errors;
using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Runs.Revisions;

/// <summary>The fields that a revision gives for one party, or for the options. A JSON null removes one.</summary>
/// <param name="Path">Where it stands in the revision.</param>
/// <param name="Fields">By their usual spelling.</param>
internal sealed record Patch(string Path, OrderedDictionary<string, JsonElement> Fields)
{
    public List<string> AlsoAccepts { get; set; } = [];

    public bool Sets(string field) => Fields.TryGetValue(field, out var value) && value.ValueKind is not (JsonValueKind.Null or JsonValueKind.False);
}

/// <summary>What a revision does to the participants, the teams or the caps.</summary>
/// <param name="Kind">Which of them.</param>
/// <param name="RemovalField">The field that lists those who leave.</param>
internal sealed record SideRevision(SideKind Kind, string RemovalField)
{
    /// <summary>Each with its position in that field.</summary>
    public Dictionary<string, int> Removed { get; } = [];

    public OrderedDictionary<string, Patch> Patches { get; } = [];
}

/// <summary>A revision as it was read. Only its own shape is checked here; the values are checked as part of the merged request.</summary>
internal sealed class Revision
{
    private const int LongestNote = 2_000;

    private readonly JsonValues values = new(Capacity.Limits.LongestIdEver);

    public string? Note { get; private set; }

    public bool KeepsPlaces { get; private set; }

    public bool ReleasesPlaces { get; private set; }

    public SideRevision Participants { get; } = new(SideKind.Participants, Field.Withdraw);

    public SideRevision Teams { get; } = new(SideKind.Teams, Field.RemoveTeams);

    public SideRevision Caps { get; } = new(SideKind.Caps, Field.RemoveCaps);

    public Patch? Options { get; private set; }

    /// <summary>The links that it adds.</summary>
    public JsonElement Linked { get; private set; }

    public FaultList Faults { get; } = new();

    public SideRevision[] Sides => [Teams, Participants, Caps];

    public static Revision Read(ReadOnlySpan<byte> utf8)
    {
        var revision = new Revision();
        var json = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = JsonSyntax.MaxDepth });
        try
        {
            if (utf8.Trim(" \t\r\n"u8) is not [(byte)'{', ..])
            {
                throw BadInput.At(BadInput.Root, """A revision is a JSON object, such as {"keepPlaces": true, "withdraw": ["ana"]}.""");
            }

            json.Read();
            revision.ReadFields(ref json);
            json.Read();
        }
        catch (JsonException)
        {
            throw JsonSyntax.Describe(utf8);
        }

        if (revision is { KeepsPlaces: true, ReleasesPlaces: true })
        {
            revision.Faults.Add(Field.ReleasePlaces, "Places cannot be both kept and released. Remove one of the two.");
        }

        InvalidInputException.ThrowIfAny(revision.Faults);
        return revision;
    }

    private void ReadFields(ref Utf8JsonReader json)
    {
        var seen = 0;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = FieldSet.Revision.Read(ref json, ref seen, out var fault, Faults);
            if (
                (fault ?? (json.TokenType != JsonTokenType.Null && ReadField(ref json, field) is { } wrong ? $"\"{field}\" {wrong}" : null)) is
                { } message
            )
            {
                Faults.Add(field, message);
            }
        }
    }

    private string? ReadField(ref Utf8JsonReader json, string field)
    {
        string? fault;
        switch (field)
        {
            case Field.Note:
                fault = JsonValues.ReadText(ref json, out var note);
                Note = note;
                return fault
                    ?? (
                        note!.Length > LongestNote || note.Contains('\0', StringComparison.Ordinal)
                            ? $"must be plain text of at most {Wording.Number(LongestNote)} characters. Shorten it."
                            : null
                    );
            case Field.KeepPlaces or Field.ReleasePlaces:
                fault = JsonValues.ReadFlag(ref json, out var isSet);
                (KeepsPlaces, ReleasesPlaces) = field == Field.KeepPlaces ? (isSet, ReleasesPlaces) : (KeepsPlaces, isSet);
                return fault;
            case Field.Options:
                Options = ReadPatch(ref json, field, FieldSet.Options, out _);
                return null;
            case var _ when Array.Find(Sides, side => side.RemovalField == field) is { } side:
                foreach (var (position, id) in ReadIds(ref json, field).Index())
                {
                    side.Removed.TryAdd(id, position);
                }

                return null;
            case var _ when json.TokenType != JsonTokenType.StartArray:
                return $"is {JsonValues.DescribeAndSkip(ref json)}. Give an array, such as [{{\"id\": \"a\"}}].";
            case Field.Linked:
                Linked = JsonElement.ParseValue(ref json);
                return null;
            default:
                ReadPatches(ref json, Array.Find(Sides, side => side.Kind.Field == field)!);
                return null;
        }
    }

    private void ReadPatches(ref Utf8JsonReader json, SideRevision side)
    {
        var fields = side == Participants ? FieldSet.Participant : FieldSet.Of(side.Kind).With(Field.AlsoAccepts);
        for (var row = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; row++)
        {
            var (path, faultsBefore) = ($"{side.Kind.Field}[{row}]", Faults.Total);
            var patch = ReadPatch(ref json, path, fields, out var id);
            if (Faults.Total == faultsBefore && (id is null || !side.Patches.TryAdd(id, patch)))
            {
                Faults.Add(
                    $"{path}.id",
                    id is null
                        ? $"This {side.Kind.Noun} has no id. Say whom it changes or adds."
                        : $"{Wording.Quote(id)} is already changed by {side.Patches[id].Path}. Join the two."
                );
            }
        }
    }

    private Patch ReadPatch(ref Utf8JsonReader json, string path, FieldSet fields, out string? id)
    {
        var (patch, seen) = (new Patch(path, []), 0);
        id = null;
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Faults.Add(path, $"This is {JsonValues.DescribeAndSkip(ref json)}. Give an object with the fields that change.");
            return patch;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var field = fields.Read(ref json, ref seen, out var fault, Faults);
            if (fault is not null)
            {
                Faults.Add($"{path}.{field}", fault);
            }
            else if (field == Field.Id)
            {
                id = ReadId(ref json, $"{path}.{field}");
            }
            else if (field == Field.AlsoAccepts)
            {
                patch.AlsoAccepts = json.TokenType == JsonTokenType.Null ? [] : ReadIds(ref json, $"{path}.{field}");
            }
            else
            {
                patch.Fields[field] = JsonElement.ParseValue(ref json);
            }
        }

        return patch;
    }

    private List<string> ReadIds(ref Utf8JsonReader json, string path)
    {
        var ids = new List<string>();
        if (json.TokenType != JsonTokenType.StartArray)
        {
            Faults.Add(path, $"This is {JsonValues.DescribeAndSkip(ref json)}. Give an array of ids, such as [\"a\"].");
            return ids;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            ids.Add(ReadId(ref json, $"{path}[{ids.Count}]") ?? "");
        }

        return ids;
    }

    private string? ReadId(ref Utf8JsonReader json, string path)
    {
        if (values.ReadId(ref json, out var id) is not { } fault)
        {
            return Encoding.UTF8.GetString(id);
        }

        Faults.Add(path, $"This id {fault}");
        return null;
    }
}
