using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Where one person stands at one step of a team's criteria.</summary>
public sealed record StepValue
{
    /// <summary>The step's number, from 1.</summary>
    public required int Step { get; init; }

    /// <summary>The step's name, if it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>What the step does.</summary>
    public required StepKind Kind { get; init; }

    /// <summary>Under first: her category's number, from 1. Those who meet no condition have the number after the last.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Category { get; init; }

    /// <summary>In words: what is required, or her category's condition if she meets one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Condition { get; init; }

    /// <summary>The one fact that the step orders by or sets bounds on. Absent for points.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Fact { get; init; }

    /// <summary>Her value of that fact, or her points. Absent when she lacks the fact.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Value { get; init; }

    /// <summary>Whether the value is a distance that was measured between two locations.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInMetres { get; init; }
}

/// <summary>What a step of a team's criteria does.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<StepKind>))]
public enum StepKind
{
    /// <summary>It says who is accepted.</summary>
    [JsonStringEnumMemberName("require")]
    Require,

    /// <summary>It orders by category.</summary>
    [JsonStringEnumMemberName("first")]
    First,

    /// <summary>The highest value comes first.</summary>
    [JsonStringEnumMemberName("highest")]
    Highest,

    /// <summary>The lowest value comes first.</summary>
    [JsonStringEnumMemberName("lowest")]
    Lowest,
}

/// <summary>One participant against the lowest ranked of those who got some seats, by the team's criteria.</summary>
public sealed record CriteriaComparison
{
    /// <summary>Where she stands at each step that orders, as far as the one that decided.</summary>
    public required IReadOnlyList<StepValue> Own { get; init; }

    /// <summary>Where the other person stands at those steps. Nothing is told of later ones.</summary>
    public required IReadOnlyList<StepValue> Last { get; init; }

    /// <summary>The number of the step that decided. Absent when they are level at all of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? DecidingStep { get; init; }
}

/// <summary>A team's members in one category of its criteria.</summary>
public sealed record CategoryResult
{
    /// <summary>The number of the step that has the categories, from 1.</summary>
    public required int Step { get; init; }

    /// <summary>The category's number, from 1. The last is for those who meet no condition.</summary>
    public required int Category { get; init; }

    /// <summary>Its condition in words; null for the last.</summary>
    public required string? Condition { get; init; }

    /// <summary>How many members are in it, however they got their seats.</summary>
    public required int Admitted { get; init; }
}

/// <summary>One applicant in a list that a team's criteria, or its own lottery, gave.</summary>
public sealed record RankedApplicant
{
    /// <summary>The team's id.</summary>
    public required string Team { get; init; }

    /// <summary>Its rank of her, from 1, whether she is late or not.</summary>
    public required int Rank { get; init; }

    /// <summary>Her id.</summary>
    public required string Participant { get; init; }

    /// <summary>Where she stands at each step that orders.</summary>
    public required IReadOnlyList<StepValue> Steps { get; init; }

    /// <summary>Her values there of the facts that its criteria name, as far as she has them. Yes is 1, and no is 0.</summary>
    public required IReadOnlyDictionary<string, decimal> Facts { get; init; }
}

/// <summary>Both ends of one team's computed list.</summary>
public sealed record RankingEnds
{
    /// <summary>How many applicants it accepts.</summary>
    public required int Applicants { get; init; }

    /// <summary>Up to three, from the best.</summary>
    public required IReadOnlyList<RankedApplicant> First { get; init; }

    /// <summary>Up to three more, down to the last.</summary>
    public required IReadOnlyList<RankedApplicant> Last { get; init; }
}
