using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>How one reserve was used.</summary>
public sealed record ReserveResult
{
    /// <summary>Whom it is for.</summary>
    public required string Tag { get; init; }

    /// <summary>How many seats it keeps.</summary>
    public required int Seats { get; init; }

    /// <summary>How many of them went to holders of the tag. The others were open to all.</summary>
    public required int Filled { get; init; }

    /// <summary>Where its last newcomer stands; null unless it is full and took one. An explanation gives it only to a holder of the tag.</summary>
    public required Cutoff? Cutoff { get; init; }
}

/// <summary>One cap's load.</summary>
public sealed record CapResult
{
    /// <summary>The cap's id.</summary>
    public required string Id { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The ids of its teams, in the team order.</summary>
    public required IReadOnlyList<string> Teams { get; init; }

    /// <summary>The most that they may take together.</summary>
    public required int Quota { get; init; }

    /// <summary>How many they took.</summary>
    public required int Placed { get; init; }

    /// <summary>The fewest that they should take, if it has a minimum.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Minimum { get; init; }

    /// <summary>How many of them may have members, if that is limited.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? MostTeams { get; init; }
}

/// <summary>Why an optional team does not run.</summary>
public sealed record Closure
{
    /// <summary>Its members when it was closed. For best-fit, or an allocation made elsewhere: those who would rather be in it.</summary>
    public required int Had { get; init; }

    /// <summary>Its minimum.</summary>
    public required int Needed { get; init; }

    /// <summary>Where a mechanism left it empty only because its cap is full: how many would rather be in it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? KeptOutByCap { get; init; }

    /// <summary>The same in a sentence.</summary>
    public required string Message { get; init; }
}

/// <summary>What some linked people got.</summary>
public sealed record LinkResult
{
    /// <summary>Their ids.</summary>
    public required IReadOnlyList<string> Participants { get; init; }

    /// <summary>Which of their choices they have, from 1; null for none. It is also the rank in their assignments.</summary>
    public required int? Choice { get; init; }
}
