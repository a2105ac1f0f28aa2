using static MatchingService.Core.Explanations.Sentences;
using static MatchingService.Core.Wording;

namespace MatchingService.Core.Explanations.Picks;

/// <summary>The <see cref="Sentences"/> for several places. Like those, they are filled from the explanation's own public facts alone.</summary>
internal static class TimetableSentences
{
    public static Explanation Word(Explanation her) =>
        Sentences.Word(her, Outcome(her, isByPicks: true), passed => Refused(her, passed, passed.Facts!));

    public static string Shortfall(Shortfall her)
    {
        (int Count, string One, string Many)[] obstacles =
        [
            (her.Clashing, "does not fit the timetable", "do not fit the timetable"),
            (her.Refusing, "does not accept them", "do not accept them"),
            (her.Closed, "does not run", "do not run"),
            (her.Full, "is full", "are full"),
            (her.Free, "has a free seat", "have a free seat"),
        ];
        string[] causes = [.. obstacles.Where(own => own.Count > 0).Select(own => Count(own.Count, own.One, own.Many))];
        return $"Has {Number(her.Filled)} of {Count(her.Places, "place")}. "
            + (causes is [] ? "The list has no other team." : $"Of the other teams that they accept, {List(causes)}.");
    }

    public static string Clash(string subject, ClashFacts clash) =>
        clash.Subject is { } name
            ? $"{subject} is a section of {Quote(name)}, and you have another: {Name("team", clash.Team, clash.TeamName)}."
            : $"{subject} clashes with your place in {Name("team", clash.Team, clash.TeamName)}: both take up {Times(clash.Times)}.";

    public static IEnumerable<string?> Outcome(Explanation her, bool isByPicks)
    {
        var (timetable, facts) = (her.Timetable!, her.Facts!);
        return
        [
            timetable.Count switch
            {
                0 => "You have no place.",
                var count when count < facts.Places => $"You have {Number(count)} of your {Count(facts.Places.Value, "place")}.",
                var count => $"You have {Count(count, "place")}.",
            },
            .. timetable.Select(place => Place(place, isByPicks ? $"Pick {Number(place.Pick)} gave you" : "You are placed in")),
            timetable.Count < facts.Places && facts is { TeamsPassedOver: 0, UnavailableChoices: [] }
                ? "Your list in this round has no other team that you prefer to no place."
                : null,
            Unavailable(facts.UnavailableChoices),
            facts is { IsLate: true, TeamsPassedOver: > 0 } ? "Your answer counts as late." : null,
        ];
    }

    private static string Place(TimetablePlace place, string opening)
    {
        var team = Name("team", place.Team, place.TeamName) + (place.Times is [] ? "" : $" ({Times(place.Times)})");
        return place switch
        {
            { IsPinned: true } => $"Your place in {team} was fixed before this round was matched.",
            { Rank: null } => $"{opening} {team}, which is not on your list.",
            { IsUnranked: true, Rank: 1 } => $"{opening} {team}.",
            { IsUnranked: true } => $"{opening} {team}, one of the teams that you left unranked.",
            _ => $"{opening} {team}, your choice number {Number(place.Rank.Value)}.",
        };
    }

    private static IEnumerable<string?> Refused(Explanation her, PassedOver passed, RefusalFacts facts)
    {
        var (subject, pick) = (Name("Team", passed.Team, facts.TeamName), Number(facts.Pick!.Value));
        var full =
            facts.DecidedBy == DecidedBy.Cap
                ? $"{subject} comes under {Cap(facts)}, which may give {Count(facts.Cap!.Quota, "place")} in all and"
                : subject;
        return (passed.Reason, facts) switch
        {
            (_, { Clash: { } clash }) => [Clash(subject, clash)],
            (_, { FilledInPick: { } earlier }) => [$"{full} filled in pick {Number(earlier)}. You would have taken it in pick {pick}."],
            (PassedOverReason.JustifiedClaim, { Claim: not ClaimGround.HeldPlace }) =>
            [
                $"This concerns pick {pick}.",
                .. Refusal(her, passed, facts),
            ],
            (_, { DecidedBy: DecidedBy.Cap, GroupsAreOfCap: false }) =>
            [
                $"{full} filled in pick {pick}, in which you would have taken it. Its teams take turns.",
                .. Competition(her, facts),
            ],
            (_, { DecidedBy: DecidedBy.Cap or DecidedBy.Seats }) when facts.Groups.Any(group => group.Kind == SeatKind.Open) =>
            [
                $"{full} filled in pick {pick}, in which you would have taken it.",
                .. Competition(her, facts),
            ],
            (_, { DecidedBy: DecidedBy.Cap or DecidedBy.Seats }) => [$"{full} was full before the first pick."],
            _ => Refusal(her, passed, facts),
        };
    }

    private static IEnumerable<string?> Competition(Explanation her, RefusalFacts facts) =>
        facts.Groups.FirstOrDefault(group => group.Considered) is { } group
            ?
            [
                $"You were considered for the {Count(group.Count, facts.GroupsAreOfCap ? "place" : "seat")} that it gave in that pick.",
                .. Loss(her, facts, group),
                group.LastOrder is not null && facts.Pick % 2 == 0 ? "In an even pick, the higher number comes first." : null,
            ]
            : [];

    private static string Times(IReadOnlyList<string> times) => List(times.Select(Quote));
}
