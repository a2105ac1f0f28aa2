using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>Why one participant did not get anything better. It names no other participant.</summary>
public sealed record Explanation
{
    /// <summary>Her id.</summary>
    public required string Participant { get; init; }

    /// <summary>Her team's id; null when she is unplaced. Of several, the first.</summary>
    public required string? Team { get; init; }

    /// <summary>The tier of her list that her team is in, from 1; null when she is unplaced or does not accept the team.</summary>
    public required int? Rank { get; init; }

    /// <summary>Her place in the participant order, from 1.</summary>
    public required int Order { get; init; }

    /// <summary>Her outcome in a sentence.</summary>
    public required string Message { get; init; }

    /// <summary>The teams that she accepts, as they were read: tiers of ids, best first, with those that an open list implies.</summary>
    public required IReadOnlyList<IReadOnlyList<string>> Preferences { get; init; }

    /// <summary>Each team that she prefers to her place, best first. With several: to one that was not pinned, or that she lacks.</summary>
    public required IReadOnlyList<PassedOver> PassedOver { get; init; }

    /// <summary>Each waiting list that she is on, best team first.</summary>
    public IReadOnlyList<WaitingPlace> WaitingLists { get; init; } = [];

    /// <summary>With several places: hers, in the order of her picks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<TimetablePlace>? Timetable { get; init; }

    /// <summary>What a letter should add about the numbers in it.</summary>
    public string? Note { get; init; }

    /// <summary>What her outcome is worded from, beside the fields above. Null only in a result of an earlier release.</summary>
    public OutcomeFacts? Facts { get; init; }
}

/// <summary>A team that a participant preferred and did not get.</summary>
public sealed record PassedOver
{
    /// <summary>The team's id.</summary>
    public required string Team { get; init; }

    /// <summary>Her rank of the team, from 1.</summary>
    public required int Rank { get; init; }

    /// <summary>The team's rank of her, from 1; null when it does not accept her.</summary>
    public required int? RankAtTeam { get; init; }

    /// <summary>The team's cutoff; null when it has a free seat or no seats.</summary>
    public required Cutoff? Cutoff { get; init; }

    /// <summary>The team's reserves, with the cutoffs of those whose tags she holds. Absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReserveResult>? Reserves { get; init; }

    /// <summary>Her position on the team's waiting list, from 1. Absent when she is not on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? WaitingPosition { get; init; }

    /// <summary>Her positions on the waiting lists of the reserves whose tags she holds. Absent when there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReservePosition>? ReservePositions { get; init; }

    /// <summary>Why she is not there.</summary>
    public required PassedOverReason Reason { get; init; }

    /// <summary>The reason in plain words, addressed to her.</summary>
    public required string Message { get; init; }

    /// <summary>What that is worded from. Null only in a result of an earlier release.</summary>
    public RefusalFacts? Facts { get; init; }
}

/// <summary>Why a participant is not in a team that she prefers.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<PassedOverReason>))]
public enum PassedOverReason
{
    /// <summary>The team does not accept her.</summary>
    [JsonStringEnumMemberName("not-accepted-by-team")]
    NotAcceptedByTeam,

    /// <summary>The team has no seats at all.</summary>
    [JsonStringEnumMemberName("no-seats")]
    NoSeats,

    /// <summary>The team ranks every member above her.</summary>
    [JsonStringEnumMemberName("filled-by-higher-ranked")]
    FilledByHigherRanked,

    /// <summary>The team ranks its last member level with her.</summary>
    [JsonStringEnumMemberName("lost-tie-break")]
    LostTieBreak,

    /// <summary>The team has a free seat, or a member whom it ranks below her. The facts say whether the mechanism allows that.</summary>
    [JsonStringEnumMemberName("justified-claim")]
    JustifiedClaim,

    /// <summary>The team has a free seat, but its cap is full.</summary>
    [JsonStringEnumMemberName("cap-full")]
    CapFull,

    /// <summary>The team did not reach its minimum, and does not run.</summary>
    [JsonStringEnumMemberName("team-closed")]
    TeamClosed,

    /// <summary>Her own team would fall below its minimum without her.</summary>
    [JsonStringEnumMemberName("needed-for-minimum")]
    NeededForMinimum,

    /// <summary>She is pinned to her own team.</summary>
    [JsonStringEnumMemberName("pinned")]
    Pinned,

    /// <summary>She is late, and the team took only people who were not.</summary>
    [JsonStringEnumMemberName("late")]
    Late,

    /// <summary>She lost the seats that were open to her, and others were reserved for a tag that she lacks.</summary>
    [JsonStringEnumMemberName("seats-reserved")]
    SeatsReserved,

    /// <summary>She lost the seats that were open to her, and others were held already.</summary>
    [JsonStringEnumMemberName("seats-held")]
    SeatsHeld,

    /// <summary>She could have had this seat, but not together with those linked with her.</summary>
    [JsonStringEnumMemberName("partner-not-placed")]
    PartnerNotPlaced,

    /// <summary>Under immediate acceptance: seats that she might have had were given before the round in which she applied.</summary>
    [JsonStringEnumMemberName("filled-in-earlier-round")]
    FilledInEarlierRound,

    /// <summary>She could only have the seat that someone linked with her would leave, and others who wait for it come first.</summary>
    [JsonStringEnumMemberName("others-wait-ahead")]
    OthersWaitAhead,

    /// <summary>She gave the team up.</summary>
    [JsonStringEnumMemberName("declined")]
    Declined,

    /// <summary>It shares a time with a place that she had by then.</summary>
    [JsonStringEnumMemberName("clash")]
    Clash,

    /// <summary>She had another section of its subject by then.</summary>
    [JsonStringEnumMemberName("other-section")]
    OtherSection,

    /// <summary>It, or its cap, was full before the pick in which she would have taken it.</summary>
    [JsonStringEnumMemberName("filled-in-earlier-pick")]
    FilledInEarlierPick,

    /// <summary>With her, it would have more holders of a tag than its mix allows.</summary>
    [JsonStringEnumMemberName("mix-full")]
    MixFull,

    /// <summary>She is to be kept apart from one of its members.</summary>
    [JsonStringEnumMemberName("kept-apart")]
    KeptApart,

    /// <summary>Someone with whom she is to be kept together cannot be in it.</summary>
    [JsonStringEnumMemberName("kept-together")]
    KeptTogether,

    /// <summary>It is empty, and as many teams of its cap run as may.</summary>
    [JsonStringEnumMemberName("most-teams")]
    MostTeams,

    /// <summary>No single rule keeps her out: the places were chosen as a whole.</summary>
    [JsonStringEnumMemberName("not-chosen")]
    NotChosen,
}
