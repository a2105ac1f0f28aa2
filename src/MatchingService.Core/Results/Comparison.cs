using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Several mechanisms, run on one instance and one order.</summary>
public sealed record Comparison
{
    /// <summary>Whether the teams have quotas.</summary>
    public required Setting Setting { get; init; }

    /// <summary>The seed that drew the two orders. Absent when they are as submitted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LotterySeed { get; init; }

    /// <summary>One for each mechanism, the default first.</summary>
    public required IReadOnlyList<MechanismOutcome> Results { get; init; }

    /// <summary>Signs of wrong input data.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }
}

/// <summary>How one mechanism did, and how that differs from the default.</summary>
public sealed record MechanismOutcome
{
    /// <summary>The mechanism's name.</summary>
    public required string Mechanism { get; init; }

    /// <summary>The headline numbers.</summary>
    public required Summary Summary { get; init; }

    /// <summary>For best-fit: whether it is the best there is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Optimality? Optimality { get; init; }

    /// <summary>Which properties hold.</summary>
    public required Certificate Certificate { get; init; }

    /// <summary>Participants who prefer their place here to their place under the default.</summary>
    public required ParticipantGroup BetterOff { get; init; }

    /// <summary>Participants who prefer their place under the default.</summary>
    public required ParticipantGroup WorseOff { get; init; }

    /// <summary>The pairs that break team-justified SD-EF1, up to 2,500; the summary counts them all.</summary>
    public required IReadOnlyList<TeamEnvy> TeamEnvy { get; init; }
}

/// <summary>Some of the participants.</summary>
public sealed record ParticipantGroup
{
    /// <summary>How many.</summary>
    public required int Count { get; init; }

    /// <summary>Their ids, in submitted order.</summary>
    public required IReadOnlyList<string> Participants { get; init; }
}

/// <summary>One team's justified envy of another, by more than one member.</summary>
public sealed record TeamEnvy
{
    /// <summary>The envious team's id.</summary>
    public required string Team { get; init; }

    /// <summary>The envied team's id.</summary>
    public required string Envies { get; init; }
}
