using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Which properties an allocation has, tied by two hashes to the data that was checked.</summary>
public sealed record Certificate
{
    /// <summary>SHA-256, in hex, of the instance's canonical form.</summary>
    public required string InstanceSha256 { get; init; }

    /// <summary>SHA-256, in hex, of the allocation's canonical form.</summary>
    public required string AllocationSha256 { get; init; }

    /// <summary>A verdict for each property of the setting, by name, such as <c>paretoOptimal</c>.</summary>
    public required IReadOnlyDictionary<string, Verdict> Properties { get; init; }
}

/// <summary>Whether one property holds.</summary>
public sealed record Verdict
{
    /// <summary>Null when the property has no meaning for this allocation; the reason then says why.</summary>
    public required bool? Holds { get; init; }

    /// <summary>Whether the mechanism promises it. Always false for an allocation made elsewhere.</summary>
    public required bool Guaranteed { get; init; }

    /// <summary>Why it was not judged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    /// <summary>When it fails, up to 20 cases that show it.</summary>
    public required IReadOnlyList<Witness> Witnesses { get; init; }
}

/// <summary>One case in which a property fails. Only the fields that bear on the case are present.</summary>
public sealed record Witness
{
    /// <summary>The case in a plain sentence.</summary>
    public required string Message { get; init; }

    /// <summary>The participant who envies, has a claim or is wrongly matched.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Participant { get; init; }

    /// <summary>The team that she wants, or the team that envies or has the wrong size.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Team { get; init; }

    /// <summary>The member over whom she has a claim.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OtherParticipant { get; init; }

    /// <summary>The team that is envied, or that is too much smaller.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OtherTeam { get; init; }

    /// <summary>The envious team's rank at or above which the other team holds at least two more people than it does; or the choice that linked people prefer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Rank { get; init; }

    /// <summary>The tag of the reserve on which she has a claim.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tag { get; init; }

    /// <summary>The cap that is exceeded.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cap { get; init; }

    /// <summary>With several places: the pick in which it happens, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Pick { get; init; }

    /// <summary>Moves that, made together, help someone and hurt no one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Move>? Moves { get; init; }
}

/// <summary>One participant changing place.</summary>
public sealed record Move
{
    /// <summary>Who moves.</summary>
    public required string Participant { get; init; }

    /// <summary>Her team now; null when she is unplaced.</summary>
    public required string? From { get; init; }

    /// <summary>Her team afterwards; null when she becomes unplaced.</summary>
    public required string? To { get; init; }
}
