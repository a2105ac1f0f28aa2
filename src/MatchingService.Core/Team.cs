namespace MatchingService.Core;

/// <summary>A school, hospital or project that takes participants.</summary>
/// <param name="Id">Non-empty text, unique among teams, compared exactly.</param>
/// <param name="Quota">The most members it takes. Give every team one, or none for the balanced setting.</param>
/// <param name="Preferences">
/// Tiers of participant ids, best first; those in one tier are tied. A <c>null</c> in the last tier means
/// "no better than an empty seat". Leave it out for a team that is indifferent among everyone.
/// </param>
public sealed record Team(string Id, int? Quota = null, IReadOnlyList<IReadOnlyList<string?>>? Preferences = null)
{
    /// <summary>For display only.</summary>
    public string? Name { get; init; }

    /// <summary>With quotas, ties everyone unlisted in one more tier instead of refusing them.</summary>
    public bool AcceptsUnlisted { get; init; }
}
