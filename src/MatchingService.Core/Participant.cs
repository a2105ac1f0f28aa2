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

    /// <summary>What makes her eligible for reserved seats.</summary>
    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>The id of the team in which she is placed, whatever either list says.</summary>
    public string? Pinned { get; init; }

    /// <summary>The id of the team in which she holds a seat. She gives it up only for one that she likes better.</summary>
    public string? Current { get; init; }

    /// <summary>She answered late or never, and comes after all who did not.</summary>
    public bool Late { get; init; }
}
