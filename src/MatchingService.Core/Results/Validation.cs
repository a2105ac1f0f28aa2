using System.Text.Json.Serialization;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>What a valid request holds.</summary>
public sealed record Validation
{
    /// <summary>Whether the teams have quotas.</summary>
    public required Setting Setting { get; init; }

    /// <summary>How many participants there are.</summary>
    public required int Participants { get; init; }

    /// <summary>How many teams.</summary>
    public required int Teams { get; init; }

    /// <summary>The teams' seats together.</summary>
    public required long Seats { get; init; }

    /// <summary>With several places: everyone's together.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Places { get; init; }

    /// <summary>How much each rule is used. Absent when none is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RuleCounts? Rules { get; init; }

    /// <summary>The mechanisms that can solve it, its default first.</summary>
    public required IReadOnlyList<string> Mechanisms { get; init; }

    /// <summary>Signs of wrong data: all that can be seen without solving.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    /// <summary>For the team that was asked about: the ends of the list that its criteria give. Absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RankingEnds? Ranking { get; init; }

    /// <summary>As <see cref="Of"/>, with the ends of one team's computed list.</summary>
    /// <exception cref="InvalidInputException">The team is unknown.</exception>
    public static Validation WithRankingOf(Instance instance, string team)
    {
        var validation = Of(instance);
        var index = Round.IndexOf("A ranking", team, instance.Teams, instance.Participants);
        return validation with { Ranking = CriteriaReport.Of(instance)?.EndsOf(index) };
    }

    /// <summary>Describes an instance without solving it.</summary>
    public static Validation Of(Instance instance) =>
        new()
        {
            Setting = (instance ?? throw new ArgumentNullException(nameof(instance))).Setting,
            Participants = instance.Participants.Count,
            Teams = instance.Teams.Count,
            Seats = instance.Seats.Sum(seats => (long)seats),
            Places = instance.HasSeveralPlaces ? instance.Places!.Wanted.Sum() : null,
            Rules = instance.Rules is { } rules ? RuleCounts.Of(rules) : null,
            Mechanisms = [.. Mechanism.All.Where(mechanism => mechanism.Takes(instance)).Select(mechanism => mechanism.Name)],
            Warnings = [.. DataWarnings.About(instance)],
        };
}

/// <summary>How much each rule is used.</summary>
public sealed record RuleCounts
{
    /// <summary>Participants who are pinned.</summary>
    public required int Pinned { get; init; }

    /// <summary>Participants who hold a place.</summary>
    public required int Current { get; init; }

    /// <summary>Participants who are late.</summary>
    public required int Late { get; init; }

    /// <summary>Reserved seats, over all teams.</summary>
    public required long ReservedSeats { get; init; }

    /// <summary>Caps.</summary>
    public required int Caps { get; init; }

    /// <summary>Teams that have a minimum.</summary>
    public required int Minimums { get; init; }

    /// <summary>Teams that may close.</summary>
    public required int Optional { get; init; }

    /// <summary>Links.</summary>
    public required int Links { get; init; }

    internal static RuleCounts Of(RuleBook rules) =>
        new()
        {
            Pinned = rules.IsPinned.Count(true),
            Current = rules.HeldAt.Count(team => team != RuleBook.None) - rules.IsPinned.Count(true),
            Late = rules.HeldAt.Length - rules.FirstLate,
            ReservedSeats = rules.Reserves.SelectMany(reserves => reserves).Sum(reserve => (long)reserve.Seats),
            Caps = rules.Caps.Length,
            Links = rules.Links.Length,
            Minimums = rules.Minimums.Count(minimum => minimum > 0),
            Optional = rules.IsOptional.Count(true),
        };
}
