using MatchingService.Core.Certificates;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>The mechanisms and the properties, in plain words.</summary>
internal static class Catalogue
{
    public static IEnumerable<MechanismInfo> Mechanisms =>
        Mechanism.All.Select(mechanism => new MechanismInfo
        {
            Mechanism = mechanism.Name,
            Title = mechanism.Title,
            Description = mechanism.Description,
            IsDefault = mechanism == Mechanism.TwoSidedFair,
            Guarantees = new GuaranteesBySetting
            {
                Balanced = mechanism.Guarantees(Setting.Balanced),
                Quota = mechanism.AppliesTo(Setting.Quota) ? mechanism.Guarantees(Setting.Quota) : null,
                Rules = mechanism.RulesTaken == RuleKinds.None ? null : [.. mechanism.RuleGuarantees.Select(property => property.Name)],
            },
            Rules = (mechanism.RulesTaken & ~RuleKinds.Combined).Names(),
            Strategyproofness = mechanism.Incentives,
        });

    public static IEnumerable<PropertyInfo> Properties =>
        Property.All.Select(property => new PropertyInfo
        {
            Property = property.Name,
            Title = property.Title,
            Meaning = property.Meaning,
        });
}

/// <summary>A mechanism and what it promises.</summary>
internal sealed record MechanismInfo
{
    /// <summary>Its name, as <c>options.mechanism</c> takes it.</summary>
    public required string Mechanism { get; init; }

    /// <summary>Its name for display.</summary>
    public required string Title { get; init; }

    /// <summary>What it does, in a sentence.</summary>
    public required string Description { get; init; }

    /// <summary>Whether a request that names no mechanism gets this one.</summary>
    public required bool IsDefault { get; init; }

    /// <summary>The properties that it promises, and that are checked on every result.</summary>
    public required GuaranteesBySetting Guarantees { get; init; }

    /// <summary>The rules that it takes, as their fields in a request.</summary>
    public required IReadOnlyList<string> Rules { get; init; }

    /// <summary>Who can gain by misreporting. This belongs to the mechanism, and no certificate checks it.</summary>
    public required string Strategyproofness { get; init; }
}

/// <summary>Names of a certificate's properties.</summary>
internal sealed record GuaranteesBySetting
{
    /// <summary>When no team has a quota; none when the mechanism cannot run then.</summary>
    public required IReadOnlyList<string> Balanced { get; init; }

    /// <summary>When every team has one; null when the mechanism cannot run then.</summary>
    public required IReadOnlyList<string>? Quota { get; init; }

    /// <summary>With the rules that it takes; null when it takes none. A rule's own property is reported only where that rule is used.</summary>
    public required IReadOnlyList<string>? Rules { get; init; }
}

/// <summary>One property of a certificate.</summary>
internal sealed record PropertyInfo
{
    /// <summary>Its key in a certificate.</summary>
    public required string Property { get; init; }

    /// <summary>A heading for an administrator.</summary>
    public required string Title { get; init; }

    /// <summary>What is true when it holds.</summary>
    public required string Meaning { get; init; }
}
