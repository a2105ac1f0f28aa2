using System.Text;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Instances;

namespace MatchingService.Api.Requests;

/// <summary>The fields of one kind of JSON object. Any other field is a fault, because ignoring it could change who is placed.</summary>
internal sealed class FieldSet(params string[] names)
{
    public static readonly FieldSet Request = new(Field.Teams, Field.Participants, Field.Options, Field.Allocation, Field.Caps, Field.Linked);
    public static readonly FieldSet Options = new(Field.Mechanism, Field.LotterySeed, Field.Explain, Field.Reserves, Field.Compare);
    public static readonly FieldSet Team = new(
        Field.Id,
        Field.Preferences,
        Field.Quota,
        Field.Name,
        Field.AcceptsUnlisted,
        Field.Reserves,
        Field.Minimum,
        Field.Optional
    );
    public static readonly FieldSet Participant = new(
        Field.Id,
        Field.Preferences,
        Field.Name,
        Field.AcceptsUnlisted,
        Field.Tags,
        Field.Pinned,
        Field.Current,
        Field.Late
    );
    public static readonly FieldSet Cap = new(
        Field.Id,
        Field.Teams,
        Field.Quota,
        Field.Sharing,
        Field.Preferences,
        Field.Name,
        Field.AcceptsUnlisted
    );
    public static readonly FieldSet Link = new(Field.Participants, Field.Choices);
    public static readonly FieldSet Reserve = new(Field.Tag, Field.Seats);

    public static readonly FieldSet Revision = new(
        Field.Note,
        Field.KeepPlaces,
        Field.ReleasePlaces,
        Field.Withdraw,
        Field.RemoveTeams,
        Field.RemoveCaps,
        Field.Participants,
        Field.Teams,
        Field.Caps,
        Field.Linked,
        Field.Options
    );

    // What other matching tools call these fields.
    private static readonly (string Field, string[] Synonyms)[] Synonyms =
    [
        (Field.Quota, ["capacity", "cap", "seats", "places", "slots", "size", "positions", "max", "limit"]),
        (Field.Preferences, ["prefs", "choices", "ranking", "rankings", "ranks", "priorities", "list"]),
        (Field.Participants, ["students", "residents", "applicants", "candidates", "doctors", "people"]),
        (Field.Teams, ["schools", "hospitals", "projects", "programs", "programmes", "groups"]),
        (Field.LotterySeed, ["seed", "lottery"]),
        (Field.Mechanism, ["algorithm", "method"]),
        (Field.Allocation, ["assignments", "matching", "placements"]),
        (Field.Name, ["label", "title"]),
        (Field.Minimum, ["min", "lowerQuota", "minSize", "minCapacity"]),
        (Field.Caps, ["supervisors", "lecturers", "regions"]),
        (Field.Linked, ["couples", "pairs", "siblings", "links"]),
        (Field.Pinned, ["fixed", "locked", "preassigned"]),
        (Field.Tags, ["categories", "types"]),
        (Field.Seats, ["quota", "count"]),
    ];

    public static FieldSet Of(SideKind side) =>
        side == SideKind.Teams ? Team
        : side == SideKind.Caps ? Cap
        : Participant;

    public FieldSet With(string name) => new([.. names, name]);

    /// <summary>As it is spelt here.</summary>
    public string Find(string name) => Array.Find(names, known => Ascii.EqualsIgnoreCase(known, name)) ?? name;

    /// <summary>Reads a field's name and moves to its value. For an unknown or repeated field it skips the value and gives a fault.</summary>
    /// <param name="json">At a property name.</param>
    /// <param name="seen">A bit for each field that this object has had.</param>
    /// <param name="fault">What is wrong with the field, if anything.</param>
    /// <param name="faults">Only consulted, to save wording a fault that would not be listed.</param>
    public string Read(ref Utf8JsonReader json, ref int seen, out string? fault, FaultList faults)
    {
        var index = IndexOf(ref json);
        var name = index >= 0 ? names[index] : JsonValues.Excerpt(json.ValueSpan);
        fault =
            index < 0 ? (faults.IsFull ? "" : $"\"{name}\" is not a field here. {Advise(name)}")
            : (seen & (1 << index)) != 0 ? $"\"{name}\" is given twice. Keep one."
            : null;
        seen |= index < 0 ? 0 : 1 << index;
        json.Read();
        if (fault is not null)
        {
            json.Skip();
        }

        return name;
    }

    private int IndexOf(ref Utf8JsonReader json)
    {
        var name = json.ValueSpan;
        if (json.ValueIsEscaped && name.Length < JsonValues.ExcerptBytes && JsonValues.ReadText(ref json, out var unescaped) is null)
        {
            name = Encoding.UTF8.GetBytes(unescaped!);
        }

        for (var index = 0; index < names.Length; index++)
        {
            if (Ascii.EqualsIgnoreCase(name, names[index]))
            {
                return index;
            }
        }

        return -1;
    }

    private string Advise(string typed)
    {
        var synonym = Synonyms.FirstOrDefault(field => field.Synonyms.Contains(typed, StringComparer.OrdinalIgnoreCase)).Field;
        if ((names.Contains(synonym) ? synonym : NearestName.Among(names, typed)) is { } meant)
        {
            return $"Did you mean \"{meant}\"?";
        }

        return this == Request && NearestName.Among(Options.Names, synonym ?? typed) is { } option
            ? $"Put \"{option}\" inside \"{Field.Options}\"."
            : $"Remove it; the fields are {Wording.List(names.Select(name => $"\"{name}\""))}.";
    }

    private string[] Names => names;
}

/// <summary>The names of a request's fields.</summary>
internal static class Field
{
    public const string Teams = "teams";
    public const string Participants = "participants";
    public const string Options = "options";
    public const string Allocation = "allocation";
    public const string Mechanism = "mechanism";
    public const string LotterySeed = "lotterySeed";
    public const string Explain = "explain";
    public const string Id = "id";
    public const string Name = "name";
    public const string Quota = "quota";
    public const string Preferences = "preferences";
    public const string AcceptsUnlisted = "acceptsUnlisted";
    public const string Tags = "tags";
    public const string Pinned = "pinned";
    public const string Current = "current";
    public const string Late = "late";
    public const string Reserves = "reserves";
    public const string Tag = "tag";
    public const string Seats = "seats";
    public const string Minimum = "minimum";
    public const string Optional = "optional";
    public const string Caps = "caps";
    public const string Sharing = "sharing";
    public const string Compare = "compare";
    public const string Linked = "linked";
    public const string Choices = "choices";
    public const string Note = "note";
    public const string KeepPlaces = "keepPlaces";
    public const string ReleasePlaces = "releasePlaces";
    public const string Withdraw = "withdraw";
    public const string RemoveTeams = "removeTeams";
    public const string RemoveCaps = "removeCaps";
    public const string AlsoAccepts = "alsoAccepts";
}
