using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Who goes where, with the certificate for it. It holds no time or random id: equal inputs give equal results.</summary>
public sealed record MatchingResult
{
    /// <summary>The mechanism that made the allocation. Absent for one made elsewhere.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Mechanism { get; init; }

    /// <summary>Whether the teams have quotas.</summary>
    public required Setting Setting { get; init; }

    /// <summary>The seed that drew the two orders. Absent when they are as submitted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LotterySeed { get; init; }

    /// <summary>One for each participant, in submitted order. With several places, one for each that she has, or one with no team.</summary>
    public required IReadOnlyList<Assignment> Assignments { get; init; }

    /// <summary>One for each team, in submitted order.</summary>
    public required IReadOnlyList<TeamResult> Teams { get; init; }

    /// <summary>One for each cap, in submitted order. Absent when there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CapResult>? Caps { get; init; }

    /// <summary>One for each link, in submitted order. Absent when there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LinkResult>? Linked { get; init; }

    /// <summary>With several places: everyone who has fewer than hers, in submitted order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Shortfall>? Shortfalls { get; init; }

    /// <summary>The headline numbers.</summary>
    public required Summary Summary { get; init; }

    /// <summary>For best-fit: whether it is the best there is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Optimality? Optimality { get; init; }

    /// <summary>Which properties hold, checked from the instance and the allocation alone.</summary>
    public required Certificate Certificate { get; init; }

    /// <summary>One for each participant whose explanation was asked for.</summary>
    public required IReadOnlyList<Explanation> Explanations { get; init; }

    /// <summary>Signs of wrong input data, which no certificate can detect.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }
}

/// <summary>How the teams' sizes are decided.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Setting>))]
public enum Setting
{
    /// <summary>No team has a quota. Everyone is placed, and sizes differ by at most one.</summary>
    [JsonStringEnumMemberName("balanced")]
    Balanced,

    /// <summary>Every team has a quota, and either side may refuse the other.</summary>
    [JsonStringEnumMemberName("quota")]
    Quota,
}

/// <summary>One participant's place.</summary>
public sealed record Assignment
{
    /// <summary>Her id.</summary>
    public required string Participant { get; init; }

    /// <summary>Her display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>Her team's id; null when she is unplaced.</summary>
    public required string? Team { get; init; }

    /// <summary>The tier of her list that her team is in, from 1; null when she is unplaced or does not accept the team.</summary>
    public required int? Rank { get; init; }

    /// <summary>Her place in the participant order, from 1. With a seed, this is her lottery number.</summary>
    public required int Order { get; init; }

    /// <summary>With rules: on what ground she has her seat. Absent when she is unplaced.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Basis? Basis { get; init; }

    /// <summary>When the basis is a reserve: its tag.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tag { get; init; }

    /// <summary>With several places: which of hers this is, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Pick { get; init; }
}

/// <summary>On what ground a participant has her seat.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Basis>))]
public enum Basis
{
    /// <summary>It was open to all.</summary>
    [JsonStringEnumMemberName("open")]
    Open,

    /// <summary>It was reserved for a tag that she holds.</summary>
    [JsonStringEnumMemberName("reserve")]
    Reserve,

    /// <summary>She was pinned there.</summary>
    [JsonStringEnumMemberName("pinned")]
    Pinned,

    /// <summary>She held it already.</summary>
    [JsonStringEnumMemberName("current")]
    Current,

    /// <summary>She could have had a team that she prefers, but this one needs her to reach its minimum.</summary>
    [JsonStringEnumMemberName("minimum")]
    Minimum,

    /// <summary>The match left it empty, and it was offered to her.</summary>
    [JsonStringEnumMemberName("empty-seat")]
    EmptySeat,
}

/// <summary>The headline numbers of an allocation.</summary>
public sealed record Summary
{
    /// <summary>Participants who have a team.</summary>
    public required int Placed { get; init; }

    /// <summary>Participants who have none.</summary>
    public required int Unplaced { get; init; }

    /// <summary>Seats left free, over all teams.</summary>
    public required long EmptySeats { get; init; }

    /// <summary>How many got their first tier, their second, and so on to the worst that anyone got.</summary>
    public required IReadOnlyList<int> RankCounts { get; init; }

    /// <summary>Participants with a justified claim on a team, or placed in one that they do not accept.</summary>
    public required int WrongedParticipants { get; init; }

    /// <summary>Ordered pairs of teams that break team-justified SD-EF1. With several places, a pair counts in each pick.</summary>
    public required long EnviousTeamPairs { get; init; }

    /// <summary>With several places: how many were wanted and filled. The rank counts are then of places too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PlaceCounts? Places { get; init; }
}

/// <summary>One kind of suspicious input.</summary>
public sealed record DataWarning
{
    /// <summary>A fixed name for the kind, such as <c>empty-list</c>.</summary>
    public required string Code { get; init; }

    /// <summary>What was found and what to check.</summary>
    public required string Message { get; init; }

    /// <summary>How often it was found.</summary>
    public required long Count { get; init; }

    /// <summary>The first few ids involved.</summary>
    public required IReadOnlyList<string> Ids { get; init; }
}
