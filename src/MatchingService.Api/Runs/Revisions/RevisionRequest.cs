using MatchingService.Api.Requests;
using MatchingService.Core;

namespace MatchingService.Api.Runs.Revisions;

// These records are a revision as the OpenAPI document describes it. Reading does not go through them: see Revision.

/// <summary>Changes to a run's request. Parties are merged by id: a given field replaces, null removes, and a new id adds a party.</summary>
internal sealed record RevisionRequest
{
    /// <summary>Why it is made. Up to 2,000 characters.</summary>
    public string? Note { get; init; }

    /// <summary>Everyone who was placed holds that place as "current", so that nobody loses a seat.</summary>
    public bool? KeepPlaces { get; init; }

    /// <summary>Nobody holds a place as "current" any more. The pinned stay pinned.</summary>
    public bool? ReleasePlaces { get; init; }

    /// <summary>Participants who leave, also every list.</summary>
    public IReadOnlyList<string>? Withdraw { get; init; }

    /// <summary>Teams that close, and leave every list and cap.</summary>
    public IReadOnlyList<string>? RemoveTeams { get; init; }

    /// <summary>Caps that no longer apply.</summary>
    public IReadOnlyList<string>? RemoveCaps { get; init; }

    /// <summary>Participants to change or add.</summary>
    public IReadOnlyList<ParticipantInput>? Participants { get; init; }

    /// <summary>Teams to change or add.</summary>
    public IReadOnlyList<TeamRevision>? Teams { get; init; }

    /// <summary>Caps to change or add.</summary>
    public IReadOnlyList<CapRevision>? Caps { get; init; }

    /// <summary>Links to add. Their members leave any other link, and give up their own lists.</summary>
    public IReadOnlyList<LinkInput>? Linked { get; init; }

    /// <summary>Options to change.</summary>
    public MatchOptions? Options { get; init; }
}

/// <summary>A team's fields that change.</summary>
internal sealed record TeamRevision : TeamInput
{
    /// <summary>Participants to add at the end of its list, tied, so that the list need not be sent again.</summary>
    public IReadOnlyList<string>? AlsoAccepts { get; init; }
}

/// <summary>A cap's fields that change.</summary>
internal sealed record CapRevision : PartyInput
{
    /// <summary>The ids of its teams.</summary>
    public IReadOnlyList<string>? Teams { get; init; }

    /// <summary>The most that they take together.</summary>
    public int? Quota { get; init; }

    /// <summary>How it is shared.</summary>
    public CapSharing? Sharing { get; init; }

    /// <summary>Participants to add at the end of its list, tied.</summary>
    public IReadOnlyList<string>? AlsoAccepts { get; init; }
}
