using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>How many holders of a tag a team has, if it has any members. Only best-fit takes it.</summary>
/// <param name="Tag">Whom it counts.</param>
[Field(Example = """{"tag": "girl", "atLeast": 2, "atMost": 5}""")]
public sealed record Mix([property: Field(Kind = FieldKind.Id, IsShownAsText = true, IfMissing = "does not say whom it counts")] string Tag)
{
    internal const int MostForATeam = 20;

    /// <summary>The fewest.</summary>
    [Field(Unit = "people")]
    public int? AtLeast { get; init; }

    /// <summary>The most.</summary>
    [Field(Unit = "people")]
    public int? AtMost { get; init; }
}

/// <summary>What best-fit makes of the ranks, once it has filled all the places that it can.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Goal>))]
public enum Goal
{
    /// <summary>The least sum.</summary>
    [JsonStringEnumMemberName("rank-sum")]
    RankSum,

    /// <summary>The most first choices, then second, and so on.</summary>
    [JsonStringEnumMemberName("most-first-choices")]
    MostFirstChoices,

    /// <summary>The fewest last choices, then next to last, and so on.</summary>
    [JsonStringEnumMemberName("fewest-last-choices")]
    FewestLastChoices,
}
