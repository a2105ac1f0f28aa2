using System.Text.Json.Serialization;
using MatchingService.Core.Criteria;

namespace MatchingService.Core;

/// <summary>One step of a policy. It breaks the ties that the steps before it left, and has exactly one of require, first, highest and lowest.</summary>
[Field(Example = """{"lowest": "distance"}""")]
public sealed record Criterion
{
    internal const int MostSteps = 20;

    /// <summary>What letters call it.</summary>
    [Field("label", "title")]
    public string? Name { get; init; }

    /// <summary>The team accepts only those who meet this. It needs quotas.</summary>
    public Condition? Require { get; init; }

    /// <summary>Categories, best first. She is in the first whose condition she meets, or after all of them.</summary>
    public IReadOnlyList<Condition>? First { get; init; }

    /// <summary>The highest value comes first.</summary>
    public Measure? Highest { get; init; }

    /// <summary>The lowest value comes first.</summary>
    public Measure? Lowest { get; init; }

    internal IEnumerable<Condition> Conditions => Require is null ? First ?? [] : [Require];

    internal Measure? Measure => Highest ?? Lowest;
}

/// <summary>A fact's name, which must say yes; bounds on a fact; or an array of conditions that must all hold.</summary>
[JsonConverter(typeof(CriteriaWriter<Condition>))]
public sealed class Condition
{
    private Condition() { }

    /// <summary>The fact that it asks about; null when it is made of parts.</summary>
    public string? Fact { get; private init; }

    /// <summary>Null unless it asks for a number.</summary>
    public Bounds? Bounds { get; private init; }

    /// <summary>The conditions that must all hold.</summary>
    public IReadOnlyList<Condition> Parts { get; private init; } = [];

    /// <summary>The same as <see cref="Yes"/>.</summary>
    public static implicit operator Condition(string fact) => Yes(fact);

    /// <summary>The fact is true, or a number other than 0.</summary>
    public static Condition Yes(string fact) => new() { Fact = fact ?? "" };

    /// <summary>She has the fact, and it is within whichever bounds are given.</summary>
    public static Condition Within(string fact, decimal? atLeast = null, decimal? atMost = null) =>
        new() { Fact = fact ?? "", Bounds = new Bounds(fact ?? "", atLeast, atMost) };

    /// <summary>Each of these holds.</summary>
    public static Condition All(params IEnumerable<Condition> parts) => new() { Parts = [.. parts.Select(part => part ?? Yes(""))] };

    /// <summary>In a letter's words: "catchment and age at least 4".</summary>
    public override string ToString() =>
        Bounds switch
        {
            null => Fact ?? (Parts.Count == 0 ? "everyone" : string.Join(" and ", Parts)),
            { AtLeast: { } least, AtMost: { } most } => $"{Fact} from {Wording.Exact(least)} to {Wording.Exact(most)}",
            { AtLeast: { } least } => $"{Fact} at least {Wording.Exact(least)}",
            { AtMost: { } most } => $"{Fact} at most {Wording.Exact(most)}",
            _ => $"{Fact} given",
        };

    /// <summary>Those within it that ask about a fact.</summary>
    internal IEnumerable<Condition> Leaves() => Fact is null ? Parts.SelectMany(part => part.Leaves()) : [this];
}

/// <summary>A condition on a number. Whoever lacks the fact does not meet it.</summary>
/// <param name="Fact">The fact's name.</param>
/// <param name="AtLeast">The lowest value that meets it.</param>
/// <param name="AtMost">The highest value that meets it.</param>
[Field(Example = """{"fact": "age", "atLeast": 4}""")]
public sealed record Bounds(string Fact, [property: Field("from", "over")] decimal? AtLeast, [property: Field("to", "under")] decimal? AtMost);

/// <summary>A fact's name, and whoever lacks it comes last. Or the points that each unit of some facts is worth, and a missing fact gives none.</summary>
[JsonConverter(typeof(CriteriaWriter<Measure>))]
public sealed class Measure
{
    private Measure() { }

    /// <summary>Null for points.</summary>
    public string? Fact { get; private init; }

    /// <summary>Facts' names with their weights; null for one fact.</summary>
    public IReadOnlyDictionary<string, decimal>? Points { get; private init; }

    internal IEnumerable<string> Facts => Points?.Keys ?? [Fact!];

    /// <summary>The same as <see cref="Of"/>.</summary>
    public static implicit operator Measure(string fact) => Of(fact);

    /// <summary>One fact's value.</summary>
    public static Measure Of(string fact) => new() { Fact = fact ?? "" };

    /// <summary>The sum of these facts, each times its weight.</summary>
    public static Measure OfPoints(IReadOnlyDictionary<string, decimal> weights) =>
        new() { Points = new OrderedDictionary<string, decimal>(weights) };
}

/// <summary>How the ties that teams leave are drawn.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Lottery>))]
public enum Lottery
{
    /// <summary>One draw serves all teams.</summary>
    [JsonStringEnumMemberName("single")]
#pragma warning disable CA1720 // It is the word that the field uses.
    Single,
#pragma warning restore CA1720

    /// <summary>Each team has a draw of its own.</summary>
    [JsonStringEnumMemberName("per-team")]
    PerTeam,
}
