using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>What differs between two rounds.</summary>
public sealed record RoundChanges
{
    /// <summary>How many people each effect has.</summary>
    public required ChangeCounts Counts { get; init; }

    /// <summary>Everyone whose place differs, or who is in only one of the two. With several places, one for each that differs.</summary>
    public required IReadOnlyList<PlaceChange> Changes { get; init; }

    /// <summary>What differs in the requests.</summary>
    public required IReadOnlyList<DataChange> Data { get; init; }
}

/// <summary>People, by what a change means for them.</summary>
public sealed record ChangeCounts
{
    /// <summary>Moved to what they prefer.</summary>
    public required int Better { get; init; }

    /// <summary>Moved to what they like less.</summary>
    public required int Worse { get; init; }

    /// <summary>Moved to what they like equally.</summary>
    public required int Equal { get; init; }

    /// <summary>Only in the newer run.</summary>
    public required int Added { get; init; }

    /// <summary>Only in the older run.</summary>
    public required int Removed { get; init; }

    /// <summary>In both, with the same outcome.</summary>
    public required int Unchanged { get; init; }
}

/// <summary>What a change of place means for her.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Effect>))]
public enum Effect
{
    /// <summary>She prefers her new place.</summary>
    [JsonStringEnumMemberName("better")]
    Better,

    /// <summary>She preferred her old one.</summary>
    [JsonStringEnumMemberName("worse")]
    Worse,

    /// <summary>She likes them equally.</summary>
    [JsonStringEnumMemberName("equal")]
    Equal,

    /// <summary>She is only in the newer round.</summary>
    [JsonStringEnumMemberName("added")]
    Added,

    /// <summary>She is only in the older round.</summary>
    [JsonStringEnumMemberName("removed")]
    Removed,
}

/// <summary>Someone whose place differs between two runs, or who is in only one.</summary>
public sealed record PlaceChange
{
    /// <summary>Her id.</summary>
    public required string Participant { get; init; }

    /// <summary>Her display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>Her team before; null when she had none.</summary>
    public required string? From { get; init; }

    /// <summary>Her team now; null when she has none.</summary>
    public required string? To { get; init; }

    /// <summary>By her newer list or, where the team that she had is gone, by her older one. With several places it is of her whole timetable: more places are better, and then a lower sum of ranks.</summary>
    public required Effect Effect { get; init; }
}

/// <summary>One kind of difference between two requests.</summary>
public sealed record DataChange
{
    /// <summary>participants, teams, caps or options.</summary>
    public required string Part { get; init; }

    /// <summary>The field that differs; or added, removed, or order for the order of the rows.</summary>
    public required string Field { get; init; }

    /// <summary>For how many it differs.</summary>
    public required int Count { get; init; }

    /// <summary>The first 100 of them.</summary>
    public required IReadOnlyList<FieldChange> Items { get; init; }
}

/// <summary>One party's value before and after, as text. A list's values are not given.</summary>
public sealed record FieldChange
{
    /// <summary>Whose it is; null for an option.</summary>
    public required string? Id { get; init; }

    /// <summary>Null when it had none.</summary>
    public required string? From { get; init; }

    /// <summary>Null when it has none.</summary>
    public required string? To { get; init; }
}
