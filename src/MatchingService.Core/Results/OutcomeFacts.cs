using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>What is true of one participant's own outcome.</summary>
public sealed record OutcomeFacts
{
    /// <summary>Her team's display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TeamName { get; init; }

    /// <summary>The mechanism that made the allocation. Absent for one made elsewhere.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Mechanism { get; init; }

    /// <summary>Whether a lottery drew the participant order. If not, it is the order of submission.</summary>
    public required bool ByLottery { get; init; }

    /// <summary>Whether her team is one that her list does not name.</summary>
    public required bool IsUnranked { get; init; }

    /// <summary>Whether she answered late or never.</summary>
    public required bool IsLate { get; init; }

    /// <summary>With rules: on what ground she has her seat.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Basis? Basis { get; init; }

    /// <summary>When the basis is a reserve: its tag.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tag { get; init; }

    /// <summary>When the basis is a minimum: her team's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Minimum { get; init; }

    /// <summary>How many entries passedOver has in her full explanation.</summary>
    public required int TeamsPassedOver { get; init; }

    /// <summary>The numbers of her better choices that are empty in this round, as when their teams were removed.</summary>
    public required IReadOnlyList<int> UnavailableChoices { get; init; }

    /// <summary>With several places: the most teams that she may have.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Places { get; init; }

    /// <summary>When she is linked.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LinkFacts? Link { get; init; }
}

/// <summary>What some linked people got, as one of them is told it.</summary>
public sealed record LinkFacts
{
    /// <summary>How many they are.</summary>
    public required int People { get; init; }

    /// <summary>Which of their joint choices they have, from 1. Absent when they have none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Choice { get; init; }

    /// <summary>Their better choices that give her no place, and that failed on a partner's seat.</summary>
    public required int FailedWithoutHer { get; init; }

    /// <summary>Their better choices that give her no place, and whose teams would keep all the others.</summary>
    public required int ClaimedWithoutHer { get; init; }
}
