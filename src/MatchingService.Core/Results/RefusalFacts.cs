using System.Text.Json.Serialization;

namespace MatchingService.Core;

/// <summary>What is true of one team that a participant preferred and did not get.</summary>
public sealed record RefusalFacts
{
    /// <summary>The team's display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TeamName { get; init; }

    /// <summary>What kept her out.</summary>
    public required DecidedBy DecidedBy { get; init; }

    /// <summary>Where the reason is a justified claim: its ground.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ClaimGround? Claim { get; init; }

    /// <summary>Where that ground is a reserve: its tag.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ClaimedTag { get; init; }

    /// <summary>Her rank as the team's list gives it, or that of a cap shared by ranking, whether she is late or not. Absent when that list was left out or does not accept her.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? ListedRank { get; init; }

    /// <summary>Where the team's criteria refuse her: the first requirement that she does not meet.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StepValue? Unmet { get; init; }

    /// <summary>Under immediate acceptance: the round in which she applied there, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Round { get; init; }

    /// <summary>With several places: the first pick in which she got something that she likes less, or nothing. The groups are as of that pick.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Pick { get; init; }

    /// <summary>Where it, or its cap, filled before that pick: in which.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FilledInPick { get; init; }

    /// <summary>Where her timetable decided: how.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ClashFacts? Clash { get; init; }

    /// <summary>Where the team's mix decided: that limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Mix? Mix { get; init; }

    /// <summary>The team's quota or, in the balanced setting, its share.</summary>
    public required int Seats { get; init; }

    /// <summary>Who got the seats, by kind.</summary>
    public required IReadOnlyList<SeatGroup> Groups { get; init; }

    /// <summary>Whether those are the places of the team's whole cap, because they are what she competed for.</summary>
    public required bool GroupsAreOfCap { get; init; }

    /// <summary>The cap that the team is in.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CapFacts? Cap { get; init; }

    /// <summary>When the team does not run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Closure? Closure { get; init; }
}

/// <summary>A cap, as an explanation tells of it.</summary>
public sealed record CapFacts
{
    /// <summary>The cap's id.</summary>
    public required string Id { get; init; }

    /// <summary>Its display name, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The most that its teams may take together.</summary>
    public required int Quota { get; init; }

    /// <summary>How they share that.</summary>
    public required CapSharing Sharing { get; init; }
}

/// <summary>Those of a team's seats that went the same way. It gives nothing of people with whom she did not compete but their number.</summary>
public sealed record SeatGroup
{
    /// <summary>Which way.</summary>
    public required SeatKind Kind { get; init; }

    /// <summary>For reserved seats: whom they are for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tag { get; init; }

    /// <summary>How many. It is 0 only for a reserve whose tag she holds.</summary>
    public required int Count { get; init; }

    /// <summary>Whether she competed for them.</summary>
    public required bool Considered { get; init; }

    /// <summary>If so, how those who got them compare with her. Absent when nobody got one, she is the last of them herself, or the mechanism does not go by teams' ranks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Standing? Standing { get; init; }

    /// <summary>The listed rank of the last who got one, where that was above hers or level with it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? LastRank { get; init; }

    /// <summary>Where she was level with that person: what the participant order had to do with it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TieBreak? TieBreak { get; init; }

    /// <summary>That person's place in the order, where it is before hers and can have decided.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? LastOrder { get; init; }

    /// <summary>Where the team's criteria, or its own lottery, rank that person above her or level with her: how.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CriteriaComparison? Criteria { get; init; }
}

/// <summary>What kept a participant out of a team.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DecidedBy>))]
public enum DecidedBy
{
    /// <summary>The seats went to others, as the groups say.</summary>
    [JsonStringEnumMemberName("seats")]
    Seats,

    /// <summary>The team has a free seat, but its cap is full, as the groups say.</summary>
    [JsonStringEnumMemberName("cap")]
    Cap,

    /// <summary>The mechanism does not go by the team's ranking, or not by that alone.</summary>
    [JsonStringEnumMemberName("mechanism")]
    Mechanism,

    /// <summary>The team's list does not accept her.</summary>
    [JsonStringEnumMemberName("team-list")]
    TeamList,

    /// <summary>The list of the team's cap does not accept her.</summary>
    [JsonStringEnumMemberName("cap-list")]
    CapList,

    /// <summary>The team has no seats.</summary>
    [JsonStringEnumMemberName("no-seats")]
    NoSeats,

    /// <summary>The team does not run.</summary>
    [JsonStringEnumMemberName("closure")]
    Closure,

    /// <summary>Her own team cannot spare her.</summary>
    [JsonStringEnumMemberName("own-minimum")]
    OwnMinimum,

    /// <summary>Her place was fixed.</summary>
    [JsonStringEnumMemberName("pin")]
    Pin,

    /// <summary>She gave the team up.</summary>
    [JsonStringEnumMemberName("reply")]
    Reply,

    /// <summary>Someone linked with her could not have the seat that this choice needs.</summary>
    [JsonStringEnumMemberName("partner")]
    Partner,

    /// <summary>The team would keep each of those in her link who ask for it, but not all of them together.</summary>
    [JsonStringEnumMemberName("room-for-all")]
    RoomForAll,

    /// <summary>She needs the seat that someone linked with her would leave, and others who wait for it come first.</summary>
    [JsonStringEnumMemberName("waiting-list")]
    WaitingList,

    /// <summary>No rule and no mechanism accounts for it: she has a claim.</summary>
    [JsonStringEnumMemberName("nothing")]
    Nothing,

    /// <summary>It does not fit with a place that she had by then.</summary>
    [JsonStringEnumMemberName("timetable")]
    Timetable,

    /// <summary>One of best-fit's own rules, which the reason names.</summary>
    [JsonStringEnumMemberName("rule")]
    Rule,
}

/// <summary>Why a participant could demand a seat.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ClaimGround>))]
public enum ClaimGround
{
    /// <summary>The team accepts her, and has room.</summary>
    [JsonStringEnumMemberName("free-seat")]
    FreeSeat,

    /// <summary>In the balanced setting, the team has fewer members than its share.</summary>
    [JsonStringEnumMemberName("even-share")]
    EvenShare,

    /// <summary>The team has a free seat, and she has a place under the same cap.</summary>
    [JsonStringEnumMemberName("move-within-cap")]
    MoveWithinCap,

    /// <summary>The team has a free seat, and another in its cap has had at least two more turns.</summary>
    [JsonStringEnumMemberName("missed-turn")]
    MissedTurn,

    /// <summary>A place that was open to her went to someone ranked below her.</summary>
    [JsonStringEnumMemberName("ranked-below")]
    RankedBelow,

    /// <summary>A seat that is reserved for a tag of hers went to someone who comes after her for it.</summary>
    [JsonStringEnumMemberName("reserve")]
    Reserve,

    /// <summary>She held a place there.</summary>
    [JsonStringEnumMemberName("held-place")]
    HeldPlace,
}

/// <summary>How seats were given.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SeatKind>))]
public enum SeatKind
{
    /// <summary>To people who were pinned or current there.</summary>
    [JsonStringEnumMemberName("held")]
    Held,

    /// <summary>Under immediate acceptance, before the round in which she applied. With several places, in an earlier pick.</summary>
    [JsonStringEnumMemberName("earlier-round")]
    EarlierRound,

    /// <summary>To newcomers who hold a tag.</summary>
    [JsonStringEnumMemberName("reserved")]
    Reserved,

    /// <summary>To newcomers, whatever their tags.</summary>
    [JsonStringEnumMemberName("open")]
    Open,

    /// <summary>After the match, to people whom it left unplaced.</summary>
    [JsonStringEnumMemberName("offered")]
    Offered,

    /// <summary>To nobody.</summary>
    [JsonStringEnumMemberName("empty")]
    Empty,
}

/// <summary>How those who got some seats compare with a participant who did not.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Standing>))]
public enum Standing
{
    /// <summary>The list ranks each of them above her.</summary>
    [JsonStringEnumMemberName("all-ranked-above")]
    AllRankedAbove,

    /// <summary>She is late and none of them is, though the list does not rank each above her.</summary>
    [JsonStringEnumMemberName("all-on-time")]
    AllOnTime,

    /// <summary>She is late. Those of them who are late too are ranked above her, and some of the others are not.</summary>
    [JsonStringEnumMemberName("on-time-or-ranked-above")]
    OnTimeOrRankedAbove,

    /// <summary>The last of them is level with her.</summary>
    [JsonStringEnumMemberName("last-level")]
    LastLevel,

    /// <summary>The last of them comes after her, by rank or by being late.</summary>
    [JsonStringEnumMemberName("last-below")]
    LastBelow,
}

/// <summary>What the participant order had to do with a tie.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<TieBreak>))]
public enum TieBreak
{
    /// <summary>It settled it.</summary>
    [JsonStringEnumMemberName("by-order")]
    ByOrder,

    /// <summary>The other person is earlier in it, but that need not be why.</summary>
    [JsonStringEnumMemberName("agrees-with-order")]
    AgreesWithOrder,

    /// <summary>The order did not settle it.</summary>
    [JsonStringEnumMemberName("not-by-order")]
    NotByOrder,
}
