using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Certificates;

/// <summary>The table of properties that a certificate reports, in the order it reports them.</summary>
/// <param name="Name">The key in a certificate.</param>
/// <param name="OnlyIn">The one setting in which it is defined, or null for both.</param>
/// <param name="Title">A heading for an administrator.</param>
/// <param name="Meaning">What is true when it holds.</param>
internal sealed record Property(string Name, Setting? OnlyIn, string Title, string Meaning)
{
    public static readonly Property ParticipantEnvyFree = new(
        "participantEnvyFree",
        null,
        "Nobody would rather be elsewhere",
        "No participant prefers a team that has members to her own place. This is rarely possible when a team is oversubscribed."
    )
    {
        IsOnlyWithoutRules = true,
    };

    public static readonly Property ParticipantJustifiedEnvyFree = new(
        "participantJustifiedEnvyFree",
        null,
        "Nobody was passed over",
        "No participant prefers a team that ranks her above one of its members."
    );

    public static readonly Property TeamSdEf1 = new(
        "teamSdEf1",
        null,
        "No team envies another",
        "Apart from one member, no team's intake is better in another team's eyes, whatever those people wanted."
    )
    {
        IsOnlyWithoutRules = true,
    };

    public static readonly Property TeamJustifiedSdEf1 = new(
        "teamJustifiedSdEf1",
        null,
        "Teams are treated fairly",
        "Apart from one member, no team's intake is better in another team's eyes, counting only people who would as gladly have joined it."
    );

    public static readonly Property SwapStable = new(
        "swapStable",
        null,
        "No swap would help",
        "No two participants can trade places so that someone gains and no participant or team loses."
    );

    public static readonly Property ParetoOptimal = new(
        "paretoOptimal",
        null,
        "No rearrangement would help",
        "No other allocation is better for some participant or team and worse for none."
    );

    public static readonly Property Balanced = new("balanced", Setting.Balanced, "Teams are even in size", "Team sizes differ by at most one.");

    public static readonly Property WithinQuotas = new(
        "withinQuotas",
        Setting.Quota,
        "Quotas are respected",
        "No team has more members than its quota."
    );

    public static readonly Property IndividuallyRational = new(
        "individuallyRational",
        Setting.Quota,
        "Every placement is acceptable",
        "Each placed participant accepts her team, and it accepts her."
    );

    public static readonly Property NonWasteful = new(
        "nonWasteful",
        Setting.Quota,
        "No seat is wasted",
        "No participant prefers a team that has a free seat and accepts her."
    );

    public static readonly Property Stable = new(
        "stable",
        Setting.Quota,
        "The match is stable",
        "Quotas are respected, every placement is acceptable, no seat is wasted and nobody was passed over."
    );

    public static readonly Property WithinCaps = new(
        "withinCaps",
        Setting.Quota,
        "Caps are respected",
        "No teams that share a cap have more members together than it allows, and no more of them run than it allows."
    )
    {
        OnlyWith = RuleKinds.Caps,
    };

    public static readonly Property PlacesKept = new(
        "placesKept",
        Setting.Quota,
        "Held places are kept",
        "Everyone pinned is in place, and nobody is worse off than in the place that she held."
    )
    {
        OnlyWith = RuleKinds.Pinned | RuleKinds.Current,
    };

    public static readonly Property ReservesRespected = new(
        "reservesRespected",
        Setting.Quota,
        "Reserves are respected",
        "No holder of a tag prefers a team whose reserve for it went to someone without it, or to a holder ranked below her."
    )
    {
        OnlyWith = RuleKinds.Reserves,
    };

    public static readonly Property MinimumsMet = new(
        "minimumsMet",
        Setting.Quota,
        "Minimums are met",
        "Every team has its minimum, or is optional and empty. So has every cap."
    )
    {
        OnlyWith = RuleKinds.Minimum | RuleKinds.CapMinimum,
    };

    public static readonly Property ClosuresJustified = new(
        "closuresJustified",
        Setting.Quota,
        "No closed team could open",
        "No closed team is preferred by enough people to reach its minimum."
    )
    {
        OnlyWith = RuleKinds.Optional,
    };

    public static readonly Property LinkedStable = new(
        "linkedStable",
        Setting.Quota,
        "No linked people were passed over",
        "No linked people prefer a choice whose teams would keep them all."
    )
    {
        OnlyWith = RuleKinds.Linked,
    };

    public static readonly Property EmptySeatsOffered = new(
        "emptySeatsOffered",
        Setting.Quota,
        "Empty seats were offered",
        "Nobody who takes any empty seat is unplaced beside one that she has not declined."
    )
    {
        OnlyWith = RuleKinds.TakesEmptySeat,
    };

    public static readonly Property TimetablesValid = new(
        "timetablesValid",
        Setting.Quota,
        "Timetables have no clashes",
        "Nobody has too many places, two at one time, or two sections of one subject. Fairness is then judged pick by pick."
    )
    {
        OnlyWith = RuleKinds.Places,
    };

    public static readonly Property MixKept = new(
        "mixKept",
        Setting.Quota,
        "Every team has its mix",
        "Each team that has members has as many holders of each tag as its mix allows."
    )
    {
        OnlyWith = RuleKinds.Mix,
    };

    public static readonly Property KeptApart = new(
        "keptApart",
        Setting.Quota,
        "People are kept apart",
        "No two people who are to be kept apart share a team."
    )
    {
        OnlyWith = RuleKinds.Apart,
    };

    public static readonly Property KeptTogether = new(
        "keptTogether",
        Setting.Quota,
        "People are kept together",
        "People who are to be kept together have the same teams."
    )
    {
        OnlyWith = RuleKinds.Together,
    };

    public static readonly Property NoTeamRunsShort = new(
        "noTeamRunsShort",
        Setting.Quota,
        "No optional team runs short",
        "Each team that may close is empty or has its minimum."
    )
    {
        OnlyWith = RuleKinds.Optional,
        IsOnlyForBestFit = true,
    };

    public static IReadOnlyList<Property> All { get; } =
    [
        ParticipantEnvyFree,
        ParticipantJustifiedEnvyFree,
        TeamSdEf1,
        TeamJustifiedSdEf1,
        SwapStable,
        ParetoOptimal,
        Balanced,
        WithinQuotas,
        IndividuallyRational,
        TimetablesValid,
        NonWasteful,
        WithinCaps,
        PlacesKept,
        ReservesRespected,
        MinimumsMet,
        ClosuresJustified,
        LinkedStable,
        EmptySeatsOffered,
        MixKept,
        KeptApart,
        KeptTogether,
        NoTeamRunsShort,
        Stable,
    ];

    /// <summary>When given, it is reported only if one of these rules is used.</summary>
    public RuleKinds OnlyWith { get; private init; }

    /// <summary>Envy that nobody need justify says nothing where rules are meant to treat people differently.</summary>
    public bool IsOnlyWithoutRules { get; private init; }

    /// <summary>Elsewhere another property says more.</summary>
    public bool IsOnlyForBestFit { get; private init; }

    public bool IsReportedFor(Instance instance) =>
        (OnlyIn is null || OnlyIn == instance.Setting)
        && (OnlyWith == RuleKinds.None || (OnlyWith & instance.RulesUsed) != 0)
        && !(IsOnlyWithoutRules && instance.Rules is not null);
}
