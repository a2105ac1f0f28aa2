using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Those whom a team accepts and whom a later round could move there, by its rank of them and then by order. With several places, those who have fewer come first.</summary>
public sealed record TeamWaitingList
{
    /// <summary>The team's id.</summary>
    public required string Id { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }

    /// <summary>The same for each reserve, among the holders of its tag. Absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveWaitingList>? Reserves { get; init; }
}

/// <summary>Who waits for one reserve.</summary>
public sealed record ReserveWaitingList
{
    /// <summary>Whom it is for.</summary>
    public required string Tag { get; init; }

    /// <summary>Their ids.</summary>
    public required IEnumerable<string> Waiting { get; init; }
}

/// <summary>One participant's position on one team's waiting list.</summary>
public sealed record WaitingPlace
{
    /// <summary>The team's id.</summary>
    public required string Team { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TeamName { get; init; }

    /// <summary>From 1.</summary>
    public required int Position { get; init; }

    /// <summary>Her positions for the reserves whose tags she holds.</summary>
    public required IReadOnlyList<ReservePosition> Reserves { get; init; }

    /// <summary>Why number 1 may not get the next seat. With none, she does in a round that keeps places.</summary>
    public required IReadOnlyList<WaitingCaveat> Caveats { get; init; }

    /// <summary>The same in plain words, addressed to her.</summary>
    public required string Message { get; init; }
}

/// <summary>A position on one reserve's waiting list.</summary>
public sealed record ReservePosition
{
    /// <summary>Whom the reserve is for.</summary>
    public required string Tag { get; init; }

    /// <summary>From 1.</summary>
    public required int Position { get; init; }
}

/// <summary>What makes a position on a waiting list no promise.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<WaitingCaveat>))]
public enum WaitingCaveat
{
    /// <summary>The mechanism need not give a free seat to the first who waits for it.</summary>
    [JsonStringEnumMemberName("mechanism")]
    Mechanism,

    /// <summary>The team is in a cap, so a place that comes free may go to another of its teams.</summary>
    [JsonStringEnumMemberName("cap")]
    Cap,

    /// <summary>A seat that comes free may be one that is reserved for a tag.</summary>
    [JsonStringEnumMemberName("reserves")]
    Reserves,

    /// <summary>Some team has a minimum, which may keep her back, draft her or close this one.</summary>
    [JsonStringEnumMemberName("minimums")]
    Minimums,

    /// <summary>She moves only together with those linked with her.</summary>
    [JsonStringEnumMemberName("own-link")]
    OwnLink,

    /// <summary>She is tied with the next who waits, and linked people can change how ties are settled.</summary>
    [JsonStringEnumMemberName("other-links")]
    OtherLinks,

    /// <summary>She likes the team no better than staying unplaced, so someone ranked level who prefers it may come first.</summary>
    [JsonStringEnumMemberName("indifferent")]
    Indifferent,
}
