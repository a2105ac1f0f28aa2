using MatchingService.Core;
using MatchingService.Tables.Import;

namespace MatchingService.Tables.Export;

/// <summary>What is handed out after a match: each team's members, its waiting lists, everyone's letter, and a sheet for the replies.</summary>
internal sealed class RoundTables(Round round)
{
    // An open list can leave thousands of teams to explain.
    private const int MostTeamsInALetter = 50;

    private readonly Handouts handouts = new(round);

    /// <summary>A team with no members has one row that names nobody.</summary>
    public ExportTable Rosters()
    {
        (string, int)[] columns = [("Team", 24), ("Team name", 28), ("Participant", 24), ("Participant name", 28), ("Subject", 20), ("Times", 20)];
        return new(
            "Rosters",
            handouts.HasSeveralPlaces ? columns : columns[..^2],
            from roster in handouts.Rosters
            let section = handouts.SectionOf(roster.Team)
            from member in roster.Members.DefaultIfEmpty()
            select new object?[]
            {
                roster.Team,
                handouts.NameOfTeam(roster.Team),
                member,
                member is null ? null : handouts.PlacesOf(member).Name,
                section.Subject,
                Joined(section.Times),
            }
        );
    }

    /// <summary>The pinned wait for nothing. Their column stays, empty, for those who read this table by position.</summary>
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
            let place = handouts.PlacesOf(waiting.Item)
            select new object?[]
            {
                team.Id,
                handouts.NameOfTeam(team.Id),
                list.Tag,
                waiting.Index + 1,
                waiting.Item,
                place.Name,
                Joined(place.Teams),
                null,
            }
        );

    /// <summary>A row for each person whose place is new, to be filled in and read back by <see cref="RepliesReader"/>.</summary>
    public ExportTable Offers()
    {
        handouts.CheckTakesReplies("content");
        return new(
            "Offers",
            [
                (RepliesReader.IdHeading, 24),
                ("Participant name", 28),
                (RepliesReader.TeamHeading, 24),
                ("Team name", 28),
                (RepliesReader.ReplyHeading, 20),
            ],
            from participant in round.Offers()
            let place = handouts.PlacesOf(participant)
            select new object?[] { participant, place.Name, place.Teams[0], handouts.NameOfTeam(place.Teams[0]), null }
        );
    }

    public ExportTable Rankings() => CriteriaTables.Rankings(round);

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
            handouts.Letters(MostTeamsInALetter).Select(LetterOf)
        );

    public static string? Joined(IEnumerable<string> parts) => string.Join("; ", parts) is [_, ..] text ? text : null;

    private static string DescribeWait(WaitingPlace place) =>
        $"{Wording.Shorten(place.TeamName is { Length: > 0 } name ? name : place.Team)}: number {place.Position}"
        + string.Concat(place.Reserves.Select(reserve => $", and number {reserve.Position} for {Wording.Quote(reserve.Tag)}"));

    private object?[] LetterOf(Explanation her)
    {
        var more = her.Facts!.TeamsPassedOver - her.PassedOver.Count;
        string?[] paragraphs =
        [
            .. her.PassedOver.Select(missed => missed.Message),
            more > 0 ? $"For {Wording.Count(more, "more team")}, ask for your full explanation." : null,
            .. her.WaitingLists.Select(place => place.Message),
            her.PassedOver.Count + her.WaitingLists.Count > 0 ? her.Note : null,
        ];
        return
        [
            her.Participant,
            handouts.PlacesOf(her.Participant).Name,
            her.Timetable is null ? her.Team : Joined(her.Timetable.Select(place => place.Team)),
            her.Timetable?.Any(place => place.TeamName is not null) == true
                ? Joined(her.Timetable.Select(place => place.TeamName ?? place.Team))
                : her.Facts.TeamName,
            her.Timetable is [_, _, ..] ? Joined(her.Timetable.Select(place => $"{place.Rank}")) : her.Rank,
            her.Order,
            her.Message,
            string.Join('\n', her.WaitingLists.Select(DescribeWait)),
            string.Join('\n', paragraphs.OfType<string>()),
        ];
    }
}
