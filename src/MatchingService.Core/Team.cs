using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>A school, hospital or project that takes participants.</summary>
/// <param name="Id">Non-empty text, unique among teams, compared exactly. In JSON, an integer is read as its digits.</param>
/// <param name="Quota">See <see cref="Quota"/>.</param>
/// <param name="Preferences">Tiers of participant ids, best first. A null in the last means "no better than an empty seat". Left out: indifferent among all.</param>
public sealed record Team(string Id, int? Quota = null, IReadOnlyList<IReadOnlyList<string?>>? Preferences = null)
{
    internal const int MostReserves = 20;

    /// <summary>The most members it takes; 0 is valid. With no quotas at all, everyone is placed and sizes differ by at most one.</summary>
    [Field("capacity", "cap", "seats", "places", "slots", "size", "positions", "max", "limit")]
    public int? Quota { get; init; } = Quota;

    /// <summary>For display only.</summary>
    [Field("label", "title")]
    public string? Name { get; init; }

    /// <summary>With quotas, ties everyone unlisted in one more tier instead of refusing them.</summary>
    public bool AcceptsUnlisted { get; init; }

    /// <summary>Seats for holders of a tag, handed out in this order.</summary>
    [Field(Rule = RuleKinds.Reserves, Most = MostReserves, IfTooMany = "Join some of their tags.", Entry = "this reserve")]
    public IReadOnlyList<Reserve>? Reserves { get; init; }

    /// <summary>The fewest members that it must have. People are drafted to it, unless it is optional.</summary>
    [Field("min", "lowerQuota", "minSize", "minCapacity", Rule = RuleKinds.Minimum)]
    public int? Minimum { get; init; }

    /// <summary>Short of its minimum, it closes.</summary>
    [Field(Rule = RuleKinds.Optional)]
    public bool Optional { get; init; }

    /// <summary>Where distances to it are measured.</summary>
    public Location? Location { get; init; }

    /// <summary>Up to 20 steps by which it ranks its applicants, after any preferences. They replace the options' criteria, and an empty array means none.</summary>
    [Field("policy", Entry = "this step", IsSetWhenEmpty = true)]
    public IReadOnlyList<Criterion>? Criteria { get; init; }

    /// <summary>Teams with one subject are its sections, and nobody is in two of them. In a participant's list, a subject stands for a tie of its teams.</summary>
    [Field("course", "activity", Kind = FieldKind.Id)]
    public string? Subject { get; init; }

    /// <summary>Names of the times that it takes up. Nobody is in two teams that share one.</summary>
    [Field("time", "periods", "sessions", Most = 50, IfTooMany = "Join those that always go together.")]
    public IReadOnlyList<string>? Times { get; init; }

    /// <summary>For best-fit: how many holders of a tag it has. It replaces the options' mix, and an empty array means none.</summary>
    [Field(Rule = RuleKinds.Mix, Most = Core.Mix.MostForATeam, IfTooMany = "Join some of their tags.", Entry = "this mix", IsSetWhenEmpty = true)]
    public IReadOnlyList<Mix>? Mix { get; init; }
}

/// <summary>Some of a team's seats, kept for participants who hold a tag. Those that no holder wants are open to all.</summary>
/// <param name="Tag">Whom they are for.</param>
/// <param name="Seats">How many.</param>
[Field(Example = """{"tag": "low income", "seats": 3}""")]
public sealed record Reserve(
    [property: Field(Kind = FieldKind.Id, IsShownAsText = true)] string Tag,
    [property: Field("quota", "count", IfMissing = "does not say how many seats it keeps")] int Seats
);
