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

    /// <summary>Seats for holders of a tag, handed out in this order. Those that no holder wants are open to all.</summary>
    public IReadOnlyList<Reserve>? Reserves { get; init; }

    /// <summary>The fewest members that it must have. People are drafted to it, unless it is <see cref="Optional"/>.</summary>
    public int? Minimum { get; init; }

    /// <summary>Short of its <see cref="Minimum"/>, it closes.</summary>
    public bool Optional { get; init; }
}

/// <summary>Some of a team's seats, kept for participants who hold a tag.</summary>
/// <param name="Tag">As in <see cref="Participant.Tags"/>, compared exactly.</param>
/// <param name="Seats">How many.</param>
public sealed record Reserve(string Tag, int Seats);
