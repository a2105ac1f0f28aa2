using static MatchingService.Core.Wording;

namespace MatchingService.Core.Explanations;

/// <summary>
/// Every sentence of an explanation. Each is a whole template, filled from the explanation's own public facts and from
/// nothing else, so that a sentence is true when its facts are.
/// </summary>
internal static class Sentences
{
    private const int MostNumbersListed = 5;
    private const string LastOfThem = "the last of them";
    private const string ThatPerson = "that person";

    /// <summary>Fills in every message.</summary>
    public static Explanation Word(Explanation her) =>
        Word(her, Outcome(her, her.Facts!), passed => [JointChoice(her, passed), .. Refusal(her, passed, passed.Facts!)]);

    public static Explanation Word(Explanation her, IEnumerable<string?> outcome, Func<PassedOver, IEnumerable<string?>> refusal) =>
        her with
        {
            Message = Join(outcome),
            PassedOver = [.. her.PassedOver.Select(passed => passed with { Message = Join(refusal(passed)) })],
            WaitingLists = [.. her.WaitingLists.Select(place => place with { Message = Join(Waiting(place)) })],
            Note = "Waiting-list positions and order numbers are those of this round, and can change in a later one.",
        };

    /// <param name="closure">Its message is not read.</param>
    /// <param name="isMadeHere">Otherwise nothing is known of how it came to be empty.</param>
    public static string Closure(Closure closure, bool isMadeHere) =>
        closure switch
        {
            _ when !isMadeHere => $"It needed {Number(closure.Needed)} members, and {Number(closure.Had)} would rather be in it.",
            { KeptOutByCap: { } wanting } =>
                $"It needed {Number(closure.Needed)} members. {Number(wanting)} would rather be in it, but its cap is full.",
            { Had: 0 } => $"It needed {Number(closure.Needed)} members, and was left with none.",
            _ => $"It needed {Number(closure.Needed)} members, and had {Number(closure.Had)} when it was closed.",
        };

    public static IEnumerable<string?> Outcome(Explanation her, OutcomeFacts facts) =>
        [
            .. facts.Link is { } link ? JointPlace(her, link) : [Place(her, facts)],
            facts.Basis == Basis.Pinned ? null : Unavailable(facts.UnavailableChoices),
            facts.Basis switch
            {
                Basis.Pinned => "Your place was fixed before this round was matched.",
                Basis.Current => "You keep the place that you held.",
                Basis.Reserve => $"You have one of the seats that are reserved for {Quote(facts.Tag!)}.",
                Basis.Minimum =>
                    $"{Name("Team", her.Team!, facts.TeamName)} must have at least {Count(facts.Minimum!.Value, "member")}, and cannot spare you.",
                Basis.EmptySeat => "The seat was still empty after the match, and so was offered to you.",
                _ => null,
            },
            facts is { IsLate: true, TeamsPassedOver: > 0, Basis: not Basis.Pinned } ? "Your answer counts as late." : null,
        ];

    public static string? Unavailable(IReadOnlyList<int> choices) =>
        choices switch
        {
            [] => null,
            [var only] => $"Your choice number {Number(only)} was not available in this round.",
            { Count: <= MostNumbersListed } => $"Your choices number {List(choices.Select(own => Number(own)))} were not available in this round.",
            _ => $"{Number(choices.Count)} of your better choices were not available in this round.",
        };

    private static string Place(Explanation her, OutcomeFacts facts) =>
        her switch
        {
            { Team: null } when facts is { TeamsPassedOver: 0, UnavailableChoices: [] } =>
                "You have no place. Your list in this round has no team that you prefer to staying unplaced.",
            { Team: null } => "You have no place.",
            { Rank: null } => $"You are placed in {OwnTeam(her)}, which is not on your list.",
            _ when facts.IsUnranked && (her.Rank == 1 || facts.Basis is Basis.Pinned or Basis.Current) => $"You are placed in {OwnTeam(her)}.",
            _ when facts.IsUnranked => $"You are placed in {OwnTeam(her)}, one of the teams that you left unranked.",
            { Rank: 1 } => $"You are placed in {OwnTeam(her)}. There is no team that you ranked higher.",
            _ => $"You are placed in {OwnTeam(her)}, your choice number {Number(her.Rank.Value)}.",
        };

    private static IEnumerable<string?> JointPlace(Explanation her, LinkFacts link) =>
        [
            (her.Team, link.Choice) switch
            {
                (null, null) => "You have no place.",
                (null, { } choice) => $"You were given your joint choice number {Number(choice)}, in which you yourself go without a place.",
                (_, null) => $"You are placed in {OwnTeam(her)}. With the places of those linked with you, that is none of your joint choices.",
                (_, { } choice) => $"You are placed in {OwnTeam(her)}, as in your joint choice number {Number(choice)}.",
            },
            link.FailedWithoutHer switch
            {
                0 => null,
                1 => "One better joint choice, in which you yourself go without a place, failed on a partner's seat.",
                var several => $"{Number(several)} better joint choices, in which you yourself go without a place, failed on a partner's seat.",
            },
            link.ClaimedWithoutHer > 0 ? "Together you have a claim on a better joint choice, in which you yourself go without a place." : null,
        ];

    // One team can stand in many of them.
    private static string? JointChoice(Explanation her, PassedOver passed) => her.Facts!.Link is null ? null : $"Joint choice {Number(passed.Rank)}:";

    public static IEnumerable<string?> Refusal(Explanation her, PassedOver passed, RefusalFacts facts)
    {
        var (team, subject) = (Name("team", passed.Team, facts.TeamName), Name("Team", passed.Team, facts.TeamName));
        return facts.DecidedBy switch
        {
            DecidedBy.Reply =>
            [
                $"{subject} counts as given up, by your reply or because none came, so you were not considered for it in this round.",
            ],
            DecidedBy.Pin => [$"Your place was fixed, so you were not considered for {team} in this round."],
            DecidedBy.TeamList when facts.Unmet is { } step => [.. CriteriaSentences.Unmet(subject, step), Offered(facts)],
            DecidedBy.TeamList => [$"{subject} did not include you in its list, so you were not considered for it in the match.", Offered(facts)],
            DecidedBy.CapList =>
            [
                $"{subject} comes under {Cap(facts)}, whose list does not include you, so you were not considered for it in the match.",
                Offered(facts),
            ],
            DecidedBy.NoSeats => [$"{subject} had no seats to give."],
            DecidedBy.Closure => [$"{subject} does not run.", facts.Closure!.Message],
            DecidedBy.OwnMinimum =>
            [
                $"{subject} could have taken you, but {OwnTeam(her)} must have at least {Count(her.Facts!.Minimum!.Value, "member")} and cannot spare you.",
            ],
            DecidedBy.Partner => [$"{subject} could have taken you, but this joint choice failed on a partner's seat."],
            DecidedBy.RoomForAll => [$"{subject} had no room for you together with those linked with you."],
            DecidedBy.WaitingList =>
            [
                $"For this joint choice you would need the seat that a partner leaves in {team}, and others who wait for it come before you.",
            ],
            DecidedBy.Nothing when facts.Claim is null =>
            [
                $"Together you have a claim on this joint choice: {team} would keep you, and every partner would be kept too.",
            ],
            DecidedBy.Nothing => [$"You have a claim on {team}.", Ground(subject: "It", facts)],
            DecidedBy.Mechanism when facts.Claim is not null => [Ground(subject, facts), Method(her.Facts!.Mechanism!)],
            DecidedBy.Mechanism when her.Facts!.Mechanism == "most-placed" =>
            [
                .. Seats(her, subject, facts),
                "The method chosen for this match, most-placed, does not go by the teams' rankings: it chooses so as to place more people, and higher on their lists.",
            ],
            DecidedBy.Mechanism => [.. Seats(her, subject, facts), Method(her.Facts!.Mechanism!)],
            _ => [.. Seats(her, subject, facts), facts.Closure is null ? null : $"{subject} was left with no members, and does not run."],
        };
    }

    private static string? Offered(RefusalFacts facts) =>
        facts.Groups.Any(group => group.Kind == SeatKind.Offered)
            ? "Seats that the match left empty were then offered to people with no place, in the order that settles ties."
            : null;

    private static string Ground(string subject, RefusalFacts facts) =>
        facts.Claim switch
        {
            ClaimGround.FreeSeat => $"{subject} accepts you, and the match left a seat there free.",
            ClaimGround.EvenShare => $"{subject} has fewer members than the {Count(facts.Seats, "seat")} that an even split in team order gives it.",
            ClaimGround.MoveWithinCap => $"{subject} accepts you and has a free seat, and your move would stay within {Cap(facts)}.",
            ClaimGround.MissedTurn =>
                $"{subject} accepts you and has a free seat, while another team under {Cap(facts)} got at least two more of the open places.",
            ClaimGround.Reserve => $"{subject} gave a seat that it reserves for {Quote(facts.ClaimedTag!)} to someone who comes after you for it.",
            ClaimGround.HeldPlace => $"{subject} is where you held a place.",
            _ when facts.GroupsAreOfCap => $"{subject} comes under {Cap(facts)}, where a place went to someone who comes after you in the ranking.",
            _ => $"{subject} gave a seat to someone who comes after you in its ranking.",
        };

    private static string Method(string mechanism) =>
        mechanism switch
        {
            "most-placed" =>
                "The method chosen for this match, most-placed, allows that: it sets the teams' rankings aside in order to place more people, and higher on their lists.",
            "immediate-acceptance" =>
                "The method chosen for this match, immediate-acceptance, allows that: a seat that is given in an earlier round of applications is given for good.",
            "top-trading-cycles" =>
                "The method chosen for this match, top-trading-cycles, allows that: people may trade the seats that their rankings win them.",
            "largest-stable" => "The method chosen for this match, largest-stable, allows that: it settles ties so as to place more people.",
            "round-robin" => "The method chosen for this match, round-robin, allows that: teams pick in turn, and another team picked you first.",
            _ =>
                $"The method chosen for this match, {mechanism}, allows that where people are linked: it may settle ties otherwise, in its search for a stable result.",
        };

    private static IEnumerable<string?> Seats(Explanation her, string subject, RefusalFacts facts)
    {
        var empty = facts.Groups.FirstOrDefault(group => group.Kind == SeatKind.Empty)?.Count ?? 0;
        if (facts.GroupsAreOfCap || empty > 0)
        {
            return
            [
                $"{subject} comes under {Cap(facts)}, which may take {Count(facts.Cap!.Quota, "person", "people")} in all and is full.",
                facts.GroupsAreOfCap
                    ? null
                    : $"Its teams take turns, and this one could fill {Number(facts.Seats - empty)} of its {Count(facts.Seats, "seat")}.",
                .. facts.Groups.SelectMany(group => Group(her, facts, group)),
            ];
        }

        return facts.Groups switch
        {
            [{ Kind: SeatKind.Open, Standing: null }] => [$"{subject} is full."],
            [{ Kind: SeatKind.Open, Standing: Standing.AllRankedAbove, Criteria: { } criteria }] =>
            [
                $"{subject} filled its seats with people who are ranked above you.",
                .. CriteriaSentences.Outranked(criteria, LastOfThem),
            ],
            [{ Kind: SeatKind.Open, Standing: Standing.AllRankedAbove } all] =>
            [
                $"{subject} filled its seats with people who are ranked above you.",
                $"Your rank there is {Number(facts.ListedRank!.Value)}, and the last seat went to rank {Number(all.LastRank!.Value)}.",
            ],
            [{ Kind: SeatKind.Open, Standing: Standing.LastLevel } all] =>
            [
                facts.ListedRank is { } rank
                    ? $"{subject} ranked you level with the person who got its last seat, at rank {Number(rank)}."
                    : $"{subject} had more applicants than seats, and did not rank them.",
                CriteriaSentences.Level(all.Criteria, ThatPerson),
                Tie(her, all),
            ],
            _ => [$"{subject} has {Count(facts.Seats, "seat")}.", .. facts.Groups.SelectMany(group => Group(her, facts, group))],
        };
    }

    private static IEnumerable<string?> Group(Explanation her, RefusalFacts facts, SeatGroup group)
    {
        var noun = facts.GroupsAreOfCap ? "place" : "seat";
        var seats = group.Count == 1 ? $"one {noun}" : Count(group.Count, noun);
        return group switch
        {
            { Kind: SeatKind.Held, Count: 1 } => [$"One {noun} went to someone who already held it."],
            { Kind: SeatKind.Held } => [$"Of those, {Number(group.Count)} went to people who already held them."],
            { Kind: SeatKind.EarlierRound } =>
            [
                $"You applied there in round {Number(facts.Round!.Value)}, and it had given {seats} for good in an earlier round.",
            ],
            { Kind: SeatKind.Reserved, Considered: false } =>
            [
                $"It gave {seats} under its reserve for {Quote(group.Tag!)}, which does not apply to you.",
            ],
            { Kind: SeatKind.Reserved, Count: 0 } => [$"No seat was left to give under its reserve for {Quote(group.Tag!)}."],
            { Kind: SeatKind.Reserved } =>
            [
                $"You were considered for the {seats} given under its reserve for {Quote(group.Tag!)}.",
                .. Loss(her, facts, group),
            ],
            { Kind: SeatKind.Open } when facts.Round is not null =>
            [
                $"You were considered for the {seats} left in your round.",
                .. Loss(her, facts, group),
            ],
            { Kind: SeatKind.Open } => [$"You were considered for the {seats} open to all.", .. Loss(her, facts, group)],
            _ => [],
        };
    }

    public static IEnumerable<string?> Loss(Explanation her, RefusalFacts facts, SeatGroup group) =>
        (group.Standing, group.Count, facts.ListedRank) switch
        {
            (Standing.AllRankedAbove, 1, _) when group.Criteria is { } criteria =>
            [
                "It went to someone ranked above you.",
                .. CriteriaSentences.Outranked(criteria, ThatPerson),
            ],
            (Standing.AllRankedAbove, _, _) when group.Criteria is { } criteria =>
            [
                "They all went to people ranked above you.",
                .. CriteriaSentences.Outranked(criteria, LastOfThem),
            ],
            (Standing.AllRankedAbove, 1, { } rank) =>
            [
                $"It went to someone ranked above you: your rank there is {Number(rank)}, and theirs is {Number(group.LastRank!.Value)}.",
            ],
            (Standing.AllRankedAbove, _, { } rank) =>
            [
                $"They all went to people ranked above you: your rank there is {Number(rank)}, and the last went to rank {Number(group.LastRank!.Value)}.",
            ],
            (Standing.AllOnTime, 1, _) => ["It went to someone who answered on time."],
            (Standing.AllOnTime, _, _) => ["They all went to people who answered on time."],
            (Standing.OnTimeOrRankedAbove, _, _) => ["They all went to people who answered on time or are ranked above you."],
            (Standing.LastLevel, 1, { } rank) =>
            [
                $"You were ranked level with the person who got it, at rank {Number(rank)}.",
                CriteriaSentences.Level(group.Criteria, ThatPerson),
                Tie(her, group),
            ],
            (Standing.LastLevel, _, { } rank) =>
            [
                $"You were ranked level with the person who got the last, at rank {Number(rank)}.",
                CriteriaSentences.Level(group.Criteria, ThatPerson),
                Tie(her, group),
            ],
            (Standing.LastLevel, _, null) => ["Applicants were not ranked.", Tie(her, group)],
            _ => [],
        };

    private static string Tie(Explanation her, SeatGroup group)
    {
        var (order, own, last) = (her.Facts!.ByLottery ? "lottery" : "order of submission", Number(her.Order), Number(group.LastOrder ?? 0));
        return group.TieBreak switch
        {
            TieBreak.ByOrder => $"The tie was settled by the {order}: your number is {own}, and the last seat went to number {last}.",
            TieBreak.AgreesWithOrder => $"The outcome agrees with the {order}: your number is {own}, and the last seat went to number {last}.",
            _ => $"The {order} does not account for how this tie was settled.",
        };
    }

    private static IEnumerable<string?> Waiting(WaitingPlace place) =>
        [
            $"You are number {Number(place.Position)} on the waiting list of {Name("team", place.Team, place.TeamName)}.",
            .. place.Reserves.Select(reserve =>
                $"For its seats that are reserved for {Quote(reserve.Tag)}, you are number {Number(reserve.Position)}."
            ),
            place.Caveats is [] ? null : "A position there is not a promise of the next seat.",
            .. place.Caveats.Select(caveat =>
                caveat switch
                {
                    WaitingCaveat.Mechanism => "The method chosen for this match need not follow the waiting list.",
                    WaitingCaveat.Cap => "The team shares a limit with others, so a place that comes free may go to one of them.",
                    WaitingCaveat.Reserves => "Whether a seat that comes free is a reserved one decides who is next for it.",
                    WaitingCaveat.Minimums => "Teams' minimum sizes can prevent a move.",
                    WaitingCaveat.OwnLink => "You move only when a whole joint choice of yours can be given.",
                    WaitingCaveat.OtherLinks => "You are tied with the next person, and placing linked people can change how a tie is settled.",
                    _ => "You like it no better than staying unplaced, so someone tied with you who prefers it may come first.",
                }
            ),
        ];

    private static string Join(IEnumerable<string?> sentences) => string.Join(' ', sentences.OfType<string>());

    private static string OwnTeam(Explanation her) => Name("team", her.Team!, her.Facts!.TeamName);

    public static string Cap(RefusalFacts facts) => Name("the cap", facts.Cap!.Id, facts.Cap.Name);

    // A family knows a school by its name, and not by its id.
    public static string Name(string noun, string id, string? name) => string.IsNullOrWhiteSpace(name) ? $"{noun} {Quote(id)}" : Shorten(name);
}
