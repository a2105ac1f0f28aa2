using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>One team's members and cutoff.</summary>
public sealed record TeamResult
{
    /// <summary>The team's id.</summary>
    public required string Id { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>Its quota or, in the balanced setting, its share of the participants.</summary>
    public required int Seats { get; init; }

    /// <summary>Its place in the team order, from 1.</summary>
    public required int Order { get; init; }

    /// <summary>Its members' ids, by the team's rank of them and then by participant order.</summary>
    public required IReadOnlyList<string> Members { get; init; }

    /// <summary>Where its last member stands; null when it has room or no seats. With rules, only open seats count.</summary>
    public required Cutoff? Cutoff { get; init; }

    /// <summary>Why seats stayed empty. Absent when none did.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Vacancy? Vacancy { get; init; }

    /// <summary>The fewest members that it must have, if it has a minimum.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Minimum { get; init; }

    /// <summary>With rules: whether it is optional and does not run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Closed { get; init; }

    /// <summary>When it is closed: how many it had and needed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Closure? Closure { get; init; }

    /// <summary>With rules: its reserves, in the order in which they were handed out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveResult>? Reserves { get; init; }

    /// <summary>With criteria: how many it admitted in each category.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CategoryResult>? Categories { get; init; }

    /// <summary>With criteria: where the member at its cutoff stands at each step that orders. With no cutoff, its lowest ranked member who neither held a place nor was offered an empty seat.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StepValue>? LastAdmitted { get; init; }

    /// <summary>With several places: its subject, if it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Subject { get; init; }

    /// <summary>With several places: the times that it takes up.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Times { get; init; }

    /// <summary>With several places: the pick in which its last seat went. Its cutoff is of that pick alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FilledInPick { get; init; }
}

/// <summary>The standing of a full team's last member.</summary>
public sealed record Cutoff
{
    /// <summary>The team's rank of that member, from 1. A member whom it does not accept ranks just after its last tier.</summary>
    public required int Rank { get; init; }

    /// <summary>That member's place in the participant order, from 1.</summary>
    public required int Order { get; init; }
}

/// <summary>Why a team has empty seats: what became of everyone who would accept it.</summary>
public sealed record Vacancy
{
    /// <summary>How many seats are empty.</summary>
    public required int EmptySeats { get; init; }

    /// <summary>Participants who accept the team, members included.</summary>
    public required int Applicants { get; init; }

    /// <summary>Applicants whom the team does not accept.</summary>
    public required int Refused { get; init; }

    /// <summary>Accepted applicants who got something that they like at least as well.</summary>
    public required int ContentElsewhere { get; init; }

    /// <summary>Accepted applicants who would rather be here, and have a claim. Always 0 in a stable allocation.</summary>
    public required int Claimants { get; init; }

    /// <summary>Accepted applicants who would rather be here, but whom a rule keeps out. Absent when there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? KeptOut { get; init; }

    /// <summary>Participants who have given the team up, and are not among its applicants. Absent when there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Declined { get; init; }

    /// <summary>The same in a sentence.</summary>
    public required string Message { get; init; }
}
