using System.Text.Json;
using MatchingService.Core.Instances;
using MatchingService.Core.Requests;

namespace MatchingService.Core.Rounds;

/// <summary>The fields that a revision gives for one party, or for the options. A JSON null removes one.</summary>
/// <param name="Path">Where it stands in the revision.</param>
/// <param name="Fields">By their usual spelling.</param>
internal sealed record Patch(string Path, OrderedDictionary<string, RawJson> Fields)
{
    public List<string> AlsoAccepts { get; set; } = [];

    /// <summary>The team in which it pins her, or has her hold a seat.</summary>
    public string? PlaceGiven => Fields.GetValueOrDefault(Field.Pinned).Id ?? Fields.GetValueOrDefault(Field.Current).Id;

    public bool Sets(string field) => Fields.GetValueOrDefault(field).IsSet;
}

/// <summary>What a revision does to the participants, the teams or the caps.</summary>
/// <param name="Kind">Which of them.</param>
/// <param name="Shape">Of each.</param>
/// <param name="RemovalField">The field that lists those who leave.</param>
internal sealed record SideRevision(SideKind Kind, Shape Shape, string RemovalField)
{
    /// <summary>Each with its position in that field.</summary>
    public Dictionary<string, int> Removed { get; } = [];

    public OrderedDictionary<string, Patch> Patches { get; } = [];
}

/// <summary>A revision as it was read. Only its own shape is checked here; the values are checked as part of the merged request.</summary>
internal sealed class RevisionDraft
{
    private readonly RawJson text;
    private readonly ReadingTally tally;

    public RevisionDraft(ArraySegment<byte> utf8, byte[]? moreReplies)
    {
        (text, tally) = (new RawJson(utf8), new ReadingTally(new InstanceDraft(), Faults, guard: null));
        if (utf8.AsSpan().Trim(" \t\r\n"u8) is not [(byte)'{', ..])
        {
            throw BadInput.At(BadInput.Root, """A revision is a JSON object, such as {"keepPlaces": true, "withdraw": ["ana"]}.""");
        }

        JsonSyntax.ReadWhole(utf8, ReadFields);
        if (moreReplies is not null)
        {
            var unanswered = Fields.Unanswered;
            JsonSyntax.ReadWhole(moreReplies, ReadFields);
            if (unanswered is not null && unanswered != Fields.Unanswered)
            {
                Faults.Add("unanswered", "The revision gives another reply for those who have not answered. Keep one of the two.");
            }
        }

        if (KeepsPlaces && Fields.ReleasePlaces)
        {
            Faults.Add(
                "releasePlaces",
                "Places cannot be both kept and released, and replies and offerEmptySeats keep them too. Remove one of the two."
            );
        }

        Faults.ThrowIfAny();
    }

    /// <summary>Its plain fields.</summary>
    public RevisionFields Fields { get; } = new();

    public OrderedDictionary<string, Reply> Replies { get; } = [];

    /// <summary>Whether it speaks of replies at all, if only to say that there is none.</summary>
    public bool HasReplies => Fields.Replies is not null || Fields.Unanswered is not null;

    public bool KeepsPlaces => Fields.KeepPlaces || HasReplies || Fields.OfferEmptySeats;

    public bool GivesSeveralPlaces =>
        Participants
            .Patches.Values.Append(Options)
            .Any(patch => int.TryParse(patch?.Fields.GetValueOrDefault(Field.Places).Id, out var places) && places > 1);

    public SideRevision Participants { get; } = new(SideKind.Participants, Shape.Of(typeof(Participant)), "withdraw");

    public SideRevision Teams { get; } = new(SideKind.Teams, Shape.Of(typeof(Team)), "removeTeams");

    public SideRevision Caps { get; } = new(SideKind.Caps, Shape.Of(typeof(Cap)), "removeCaps");

    public Patch? Options { get; private set; }

    /// <summary>The links that it adds.</summary>
    public List<RawJson> Linked { get; private set; } = [];

    /// <summary>Their members.</summary>
    public HashSet<string?> Joining =>
        field ??= [
            .. Linked
                .SelectMany(link => link.Fields(Shape.Of(typeof(Link))).GetValueOrDefault(Field.Participants).Items())
                .Select(member => member.Id),
        ];

    public FaultList Faults { get; } = new();

    public SideRevision[] Sides => [Teams, Participants, Caps];

    public SideRevision SideOf(string field) => Sides.Single(side => side.Kind.Field == field);

    private void ReadFields(ref Utf8JsonReader json)
    {
        var seen = 0L;
        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            if (Shape.Revision.ReadField(ref json, ref seen, Faults.Add, Faults) is { } field && json.TokenType != JsonTokenType.Null)
            {
                ReadField(ref json, field);
            }
        }
    }

    private void ReadField(ref Utf8JsonReader json, Field field)
    {
        switch (field.Kind)
        {
            case FieldKind.Ids when Array.Find(Sides, side => side.RemovalField == field.Key) is { } side:
                foreach (var (position, id) in ReadIds(ref json, field.Key).Index())
                {
                    side.Removed.TryAdd(id, position);
                }

                break;
            case FieldKind.Map:
                ReadReplies(ref json, field);
                field.Property.SetValue(Fields, Replies);
                break;
            case FieldKind.Record:
                Options = ReadPatch(ref json, field.Key, Shape.Options, out _);
                break;
            case FieldKind.Records when json.TokenType != JsonTokenType.StartArray:
                Faults.Add(field.Key, $"\"{field.Key}\" is {JsonValues.DescribeAndSkip(ref json)}. Give an array, such as [{{\"id\": \"a\"}}].");
                break;
            case FieldKind.Records when field.Key == Field.Linked:
                Linked = text.Take(ref json).Items();
                break;
            case FieldKind.Records:
                ReadPatches(ref json, SideOf(field.Key));
                break;
            default:
                field.Property.SetValue(Fields, new ValueReader(tally, Faults.Add).Read(ref json, field));
                if (
                    field.Declared.Most > 0
                    && field.In(Fields) is string own
                    && (own.Length > field.Declared.Most || own.Contains('\0', StringComparison.Ordinal))
                )
                {
                    Faults.Add(
                        field.Key,
                        $"\"{field.Key}\" must be plain text of at most {Wording.Number(field.Declared.Most)} characters. Shorten it."
                    );
                }

                break;
        }
    }

    private void ReadReplies(ref Utf8JsonReader json, Field field)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Faults.Add(field.Key, $"\"{field.Key}\" is {JsonValues.DescribeAndSkip(ref json)}. Give an object, such as {field.Declared.Example}.");
            return;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            var id = ReadId(ref json, field.Key);
            json.Read();
            var fault = JsonValues.ReadChoice(ref json, field.Words, out var reply);
            if (id is not null && (fault ?? (Replies.TryAdd(id, (Reply)reply) ? null : "is given twice. Keep one.")) is { } found)
            {
                Faults.Add($"{field.Key}.{id}", $"The reply of {Wording.Quote(id)} {found}");
            }
        }
    }

    private void ReadPatches(ref Utf8JsonReader json, SideRevision side)
    {
        for (var row = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; row++)
        {
            var (path, faultsBefore) = ($"{side.Kind.Field}[{row}]", Faults.Total);
            var patch = ReadPatch(ref json, path, side.Shape.Revised, out var id);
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

    private Patch ReadPatch(ref Utf8JsonReader json, string path, Shape shape, out string? id)
    {
        var (patch, seen) = (new Patch(path, []), 0L);
        id = null;
        if (json.TokenType != JsonTokenType.StartObject)
        {
            Faults.Add(path, $"This is {JsonValues.DescribeAndSkip(ref json)}. Give an object with the fields that change.");
            return patch;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndObject)
        {
            switch (shape.ReadField(ref json, ref seen, (name, fault) => Faults.Add($"{path}.{name}", fault), Faults)?.Key)
            {
                case Field.Id:
                    id = ReadId(ref json, $"{path}.{Field.Id}");
                    break;
                case Field.AlsoAccepts:
                    patch.AlsoAccepts = json.TokenType == JsonTokenType.Null ? [] : ReadIds(ref json, $"{path}.{Field.AlsoAccepts}");
                    break;
                case { } field:
                    patch.Fields[field] = text.Take(ref json);
                    break;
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
        if (tally.Values.ReadId(ref json, out var id) is not { } fault)
        {
            return tally.Keep(id);
        }

        Faults.Add(path, $"This id {fault}");
        return null;
    }
}
