using System.Text.Json.Serialization;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>The rules that belong to no single team or participant.</summary>
public sealed record MatchRules
{
    /// <summary>Limits that several teams share. A team is in at most one.</summary>
    public IReadOnlyList<Cap>? Caps { get; init; }

    /// <summary>People who rank outcomes together. They have no lists of their own, and cannot be combined with caps or minimums.</summary>
    public IReadOnlyList<Link>? Linked { get; init; }

    /// <summary>Whether reserved seats or open ones are handed out first.</summary>
    public ReservePolicy Reserves { get; init; }
}

/// <summary>A limit on what some teams take together: a supervisor's projects, or a region's hospitals.</summary>
/// <param name="Id">Non-empty text, unique among caps. In JSON, an integer is read as its digits.</param>
/// <param name="Teams">The ids of its teams. A team is in at most one cap, except for best-fit.</param>
/// <param name="Quota">The most that they take together.</param>
public sealed record Cap(string Id, [property: Field(Names = Field.Teams)] IReadOnlyList<string> Teams, int Quota)
{
    /// <summary>Who decides when the cap is reached. By ranking unless given.</summary>
    public CapSharing Sharing { get; init; }

    /// <summary>When shared by ranking: tiers of participant ids, best first. Without them the participant order decides.</summary>
    public IReadOnlyList<IReadOnlyList<string?>>? Preferences { get; init; }

    /// <summary>For display only.</summary>
    public string? Name { get; init; }

    /// <summary>Ties everyone unlisted in one more tier instead of refusing them.</summary>
    public bool AcceptsUnlisted { get; init; }

    /// <summary>For best-fit: how many of its teams may have members.</summary>
    [Field(Rule = RuleKinds.CapMostTeams, Unit = "teams", IsSetWhenEmpty = true)]
    public int? MostTeams { get; init; }

    /// <summary>For best-fit: the fewest that its teams should take together.</summary>
    [Field(Rule = RuleKinds.CapMinimum)]
    public int? Minimum { get; init; }
}

/// <summary>A couple, siblings or friends. They get one of their choices, or all stay unplaced.</summary>
/// <param name="Participants">The ids of two to six people.</param>
/// <param name="Choices">Up to 2,000, best first. Each has a team id, or null for no place, for each of them in turn. An empty one only keeps its number.</param>
[Field(Example = """{"participants": ["ana", "ben"], "choices": [["north", "north"], ["north", null]]}""")]
public sealed record Link([property: Field(IsShownAsText = true)] IReadOnlyList<string> Participants, IReadOnlyList<IReadOnlyList<string?>> Choices);

/// <summary>How a cap's places are divided among its teams.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<CapSharing>))]
public enum CapSharing
{
    /// <summary>A supervisor: the cap's own ranking decides who stays, and a team's list only says who is eligible.</summary>
    [JsonStringEnumMemberName("by-ranking")]
    ByRanking,

    /// <summary>A region: teams keep their rankings, and take turns until the cap is reached.</summary>
    [JsonStringEnumMemberName("by-turns")]
    ByTurns,
}

/// <summary>What a reserve promises.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ReservePolicy>))]
public enum ReservePolicy
{
    /// <summary>Reserved seats go first, so a reserve is a floor.</summary>
    [JsonStringEnumMemberName("minimum")]
    Minimum,

    /// <summary>Open seats go first, so a reserve comes on top of what its holders win anyway.</summary>
    [JsonStringEnumMemberName("additional")]
    Additional,
}
