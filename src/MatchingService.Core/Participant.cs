namespace MatchingService.Core;

/// <summary>A student, resident or anyone else who is placed in at most one team.</summary>
/// <param name="Id">Non-empty text, unique among participants, compared exactly.</param>
/// <param name="Preferences">
/// Tiers of team ids, best first; those in one tier are tied. A <c>null</c> in the last tier means
/// "no better than staying unplaced". Leave it out for someone who is indifferent among all teams.
/// </param>
public sealed record Participant(string Id, IReadOnlyList<IReadOnlyList<string?>>? Preferences = null)
{
    /// <summary>For display only.</summary>
    public string? Name { get; init; }

    /// <summary>With quotas, ties every unlisted team in one more tier instead of refusing them.</summary>
    public bool AcceptsUnlisted { get; init; }
}
