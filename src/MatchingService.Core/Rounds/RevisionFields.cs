namespace MatchingService.Core.Rounds;

/// <summary>Changes to a run's request. Parties are merged by id: a given field replaces, null removes, and a new id adds a party.</summary>
/// <remarks>What changes a request's own fields is kept as JSON until it is merged: see <see cref="RevisionDraft"/>.</remarks>
internal sealed record RevisionFields
{
    /// <summary>Why it is made.</summary>
    [Field(Most = 2_000)]
    public string? Note { get; init; }

    /// <summary>Everyone who was placed holds that place as "current", so that nobody loses a seat.</summary>
    public bool KeepPlaces { get; init; }

    /// <summary>Participant ids with their answers to the places that they were given. It implies keepPlaces.</summary>
    [Field("answers", "responses", Example = """{"ana": "accept", "ben": "decline"}""")]
    public IReadOnlyDictionary<string, Reply>? Replies { get; init; }

    /// <summary>The answer of everyone else whose place is new in the parent; accept-and-wait unless given. It implies keepPlaces.</summary>
    public Reply? Unanswered { get; init; }

    /// <summary>Whoever is left unplaced gets a seat that stays empty, in any team that she has not declined. It implies keepPlaces.</summary>
    public bool OfferEmptySeats { get; init; }

    /// <summary>Nobody holds a place as "current" any more. The pinned stay pinned.</summary>
    public bool ReleasePlaces { get; init; }

    /// <summary>Participants who leave, also every list.</summary>
    [Field(IsShownAsText = true)]
    public IReadOnlyList<string>? Withdraw { get; init; }

    /// <summary>Teams that close, and leave every list and cap.</summary>
    [Field(IsShownAsText = true)]
    public IReadOnlyList<string>? RemoveTeams { get; init; }

    /// <summary>Caps that no longer apply.</summary>
    [Field(IsShownAsText = true)]
    public IReadOnlyList<string>? RemoveCaps { get; init; }

    /// <summary>Participants to change or add.</summary>
    public IReadOnlyList<Participant>? Participants { get; init; }

    /// <summary>Teams to change or add.</summary>
    public IReadOnlyList<Team>? Teams { get; init; }

    /// <summary>Caps to change or add.</summary>
    public IReadOnlyList<Cap>? Caps { get; init; }

    /// <summary>Links to add. Their members leave any other link, and give up their own lists.</summary>
    public IReadOnlyList<Link>? Linked { get; init; }

    /// <summary>Replaces all the groups that are kept apart.</summary>
    [Field(Kind = FieldKind.Groups)]
    public IReadOnlyList<IReadOnlyList<string>>? Apart { get; init; }

    /// <summary>Replaces all the groups that are kept together.</summary>
    [Field(Kind = FieldKind.Groups)]
    public IReadOnlyList<IReadOnlyList<string>>? Together { get; init; }

    /// <summary>Options to change.</summary>
    public MatchOptions? Options { get; init; }
}

/// <summary>What a revision may give a team or cap, beside its own fields.</summary>
/// <param name="AlsoAccepts">Participants to add at the end of its list, tied, so that the list need not be sent again.</param>
internal sealed record ListAdditions([property: Field(IsShownAsText = true)] IReadOnlyList<string>? AlsoAccepts);
