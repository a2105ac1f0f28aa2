using MatchingService.Core;

namespace MatchingService.Tables.Export;

/// <summary>What is handed out after a match: each team's members, its waiting lists, and everyone's letter.</summary>
internal sealed class RoundTables(Round round)
{
    // An open list can leave thousands of teams to explain.
    private const int MostTeamsInALetter = 50;

    private readonly Handouts handouts = new(round);

    /// <summary>A team with no members has one row that names nobody.</summary>
    public ExportTable Rosters() =>
        new(
            "Rosters",
            [("Team", 24), ("Team name", 28), ("Participant", 24), ("Participant name", 28)],
            from roster in handouts.Rosters
            from member in roster.Members.DefaultIfEmpty()
            select new object?[] { roster.Team, handouts.NameOfTeam(roster.Team), member, member is null ? null : handouts.PlaceOf(member).Name }
        );

    public ExportTable WaitingLists() =>
        new(
            "Waiting lists",
            [
                ("Team", 24),
                ("Team name", 28),
                ("Reserve", 20),
                ("Position", 11),
                ("Participant", 24),
                ("Participant name", 28),
                ("Placed in", 24),
                ("Pinned", 10),
            ],
            from team in round.WaitingLists()
            from list in (team.Reserves ?? []).Select(reserve => (Tag: (string?)reserve.Tag, reserve.Waiting)).Prepend((Tag: null, team.Waiting))
            from waiting in list.Waiting.Index()
            let place = handouts.PlaceOf(waiting.Item)
            select new object?[]
            {
                team.Id,
                handouts.NameOfTeam(team.Id),
                list.Tag,
                waiting.Index + 1,
                waiting.Item,
                place.Name,
                place.Team,
                place.IsPinned ? "yes" : null,
            }
        );

    public ExportTable Letters() =>
        new(
            "Letters",
            [
                ("Participant", 24),
                ("Participant name", 28),
                ("Team", 24),
                ("Team name", 28),
                ("Rank", 9),
                ("Order", 9),
                ("Outcome", 60),
                ("Waiting lists", 60),
                ("Explanation", 120),
            ],
            handouts.Letters.Select(letter => LetterTo(letter.Participant, letter.Outline))
        );

    private object?[] LetterTo(string participant, (string, int, IEnumerable<PassedOver>) outline)
    {
        var (outcome, count, all) = outline;
        var passedOver = all.Take(MostTeamsInALetter).ToList();
        string[] rest =
            count > passedOver.Count ? [$"For {Wording.Count(count - passedOver.Count, "more team")}, ask for your full explanation."] : [];
        var (name, team, rank, order, _) = handouts.PlaceOf(participant);
        return
        [
            participant,
            name,
            team,
            handouts.NameOfTeam(team),
            rank,
            order,
            outcome,
            string.Join('\n', passedOver.Where(missed => missed.WaitingPosition is not null).DistinctBy(missed => missed.Team).Select(DescribeWait)),
            string.Join('\n', passedOver.Select(missed => missed.Message).Concat(rest)),
        ];
    }

    private string DescribeWait(PassedOver missed) =>
        $"{Wording.Shorten(handouts.NameOfTeam(missed.Team) is { Length: > 0 } name ? name : missed.Team)}: number {missed.WaitingPosition}"
        + string.Concat((missed.ReservePositions ?? []).Select(reserve => $", and number {reserve.Position} for {Wording.Quote(reserve.Tag)}"));
}
