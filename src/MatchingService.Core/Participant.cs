using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core;

/// <summary>A student, resident or anyone else who is placed in a team, or in several.</summary>
/// <param name="Id">Non-empty text, unique among participants, compared exactly. In JSON, an integer is read as its digits.</param>
/// <param name="Preferences">Tiers of team ids or subjects, best first. A null in the last means "no better than staying unplaced". Left out: indifferent among all.</param>
public sealed record Participant(
    string Id,
    [property: Field("prefs", "choices", "ranking", "rankings", "ranks", "priorities", "list")]
        IReadOnlyList<IReadOnlyList<string?>>? Preferences = null
)
{
    /// <summary>For display only.</summary>
    public string? Name { get; init; }

    /// <summary>With quotas, ties every unlisted team in one more tier instead of refusing them.</summary>
    public bool AcceptsUnlisted { get; init; }

    /// <summary>What makes her eligible for reserved seats. Tags are compared exactly.</summary>
    [Field("categories", "types", Most = 50, IfTooMany = "Keep those that some team reserves seats for.")]
    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>The id of the team in which she is placed, whatever either list says. In JSON, it may be an array of them.</summary>
    [Field("fixed", "locked", "preassigned", Names = Field.Teams, Rule = RuleKinds.Pinned)]
    public string? Pinned { get; init; }

    /// <summary>The id of the team in which she holds a seat. She gives it up only for one that she likes better.</summary>
    [Field(Names = Field.Teams, Rule = RuleKinds.Current)]
    public string? Current { get; init; }

    /// <summary>She answered late or never, and comes after all who did not.</summary>
    [Field(Rule = RuleKinds.Late)]
    public bool Late { get; init; }

    /// <summary>The ids of teams that she has given up. She accepts none of them, whatever her list says, and her choices keep their numbers.</summary>
    [Field(Names = Field.Teams, Rule = RuleKinds.Declined)]
    public IReadOnlyList<string>? Declined { get; init; }

    /// <summary>She has given up every team that she does not list, also where her list is open or she takes any empty seat.</summary>
    [Field(Rule = RuleKinds.Declined)]
    public bool DeclinedUnlisted { get; init; }

    /// <summary>If the match leaves her unplaced, she gets a seat that it left empty in any team that she has not declined, whatever the lists say.</summary>
    [Field(Rule = RuleKinds.TakesEmptySeat)]
    public bool TakesEmptySeat { get; init; }

    /// <summary>Up to 100 things that criteria can ask about her, by name. A tag is a fact too, as are "choice" and "distance".</summary>
    [Field("attributes", Names = Field.Teams, IsAFact = true)]
    public IReadOnlyDictionary<string, FactValue>? Facts { get; init; }

    /// <summary>Where her distances are measured from.</summary>
    [Field("address", "coordinates", IsAFact = true)]
    public Location? Location { get; init; }

    /// <summary>Takes the place of her id in the lottery. People with one key get one number, and stand together.</summary>
    [Field("family", Kind = FieldKind.Id)]
    public string? LotteryKey { get; init; }

    /// <summary>From 1 to 100. Her best ticket counts, and a key has the most that any of its people has.</summary>
    [Field(Unit = "tickets from 1 to 100")]
    public int? Tickets { get; init; }

    /// <summary>The most teams that she gets, from 1 to 50. It replaces the options' places.</summary>
    [Field(Unit = "places from 1 to 50")]
    public int? Places { get; init; }

    /// <summary>In place of pinned, for several teams. They are her first picks. In JSON, pinned takes this array too.</summary>
    [Field(PluralOf = Field.Pinned, Names = Field.Teams, Rule = RuleKinds.Pinned)]
    public IReadOnlyList<string>? PinnedPlaces { get; init; }

    /// <summary>Her pinned teams, however they were given.</summary>
    internal IReadOnlyList<string> Pins => PinnedPlaces ?? (Pinned is null ? [] : [Pinned]);

    internal bool IsPinned => Pinned is not null || PinnedPlaces is [_, ..];

    /// <summary>The team that must keep her; of several, the first.</summary>
    internal string? HeldAt => Pinned ?? (PinnedPlaces is [var first, ..] ? first : Current);

    internal IReadOnlyList<string> HeldPlaces => IsPinned || Current is null ? Pins : [Current];
}
