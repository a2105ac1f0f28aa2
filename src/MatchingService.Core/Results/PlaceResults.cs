using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Where people have several places: the numbers of places, as against those of people.</summary>
public sealed record PlaceCounts
{
    /// <summary>Everyone's places together.</summary>
    public required int Wanted { get; init; }

    /// <summary>How many of them have a team.</summary>
    public required int Filled { get; init; }

    /// <summary>Those in a team that is not on their holder's list, if she gave one.</summary>
    public required int OffList { get; init; }

    /// <summary>Participants who have fewer than their places, the unplaced among them.</summary>
    public required int PeopleShort { get; init; }
}

/// <summary>Someone who has fewer teams than places, and what stands in the way of each other team that she accepts. A team counts once, by the first of these that applies.</summary>
public sealed record Shortfall
{
    /// <summary>Her id.</summary>
    public required string Participant { get; init; }

    /// <summary>Her display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The most teams that she may have.</summary>
    public required int Places { get; init; }

    /// <summary>How many she has.</summary>
    public required int Filled { get; init; }

    /// <summary>Teams that share a time or the subject with one of hers.</summary>
    public required int Clashing { get; init; }

    /// <summary>Teams that do not accept her.</summary>
    public required int Refusing { get; init; }

    /// <summary>Teams that do not run.</summary>
    public required int Closed { get; init; }

    /// <summary>Teams that are full, or whose cap is.</summary>
    public required int Full { get; init; }

    /// <summary>Teams that have a free seat. The draft leaves none that she prefers to no place.</summary>
    public required int Free { get; init; }

    /// <summary>The same in a sentence.</summary>
    public required string Message { get; init; }
}

/// <summary>One place in a participant's timetable.</summary>
public sealed record TimetablePlace
{
    /// <summary>The team's id.</summary>
    public required string Team { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TeamName { get; init; }

    /// <summary>Its subject, if it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Subject { get; init; }

    /// <summary>The times that it takes up.</summary>
    public required IReadOnlyList<string> Times { get; init; }

    /// <summary>Which of her places it is, from 1.</summary>
    public required int Pick { get; init; }

    /// <summary>The tier of her list that it is in, from 1; null when she does not accept it.</summary>
    public required int? Rank { get; init; }

    /// <summary>Whether her list does not name it.</summary>
    public required bool IsUnranked { get; init; }

    /// <summary>Whether it was fixed before the round.</summary>
    public required bool IsPinned { get; init; }
}

/// <summary>A place of hers that rules another team out.</summary>
public sealed record ClashFacts
{
    /// <summary>That place's team.</summary>
    public required string Team { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TeamName { get; init; }

    /// <summary>Their subject, if they have the same.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Subject { get; init; }

    /// <summary>The times that they share.</summary>
    public required IReadOnlyList<string> Times { get; init; }
}
