using MatchingService.Core;
using MatchingService.Core.Explanations;
using MatchingService.Core.Instances;

namespace MatchingService.Tables.Export;

/// <summary>What is handed out after a match: each team's members, its waiting lists, and everyone's letter.</summary>
internal sealed class RoundTables(Explainer explainer)
{
    // An open list can leave thousands of teams to explain.
    private const int MostTeamsInALetter = 50;

    private readonly Allocation allocation = explainer.Allocation;
    private readonly Roster teams = explainer.Allocation.Instance.Teams;
    private readonly Roster people = explainer.Allocation.Instance.Participants;

    /// <summary>A team with no members has one row that names nobody.</summary>
    public ExportTable Rosters() =>
        new(
            "Rosters",
            [("Team", 24), ("Team name", 28), ("Participant", 24), ("Participant name", 28)],
            teams.InSubmittedOrder.SelectMany(
                team => allocation.Members(team).ToArray().Select(member => (int?)member).DefaultIfEmpty(),
                (team, member) =>
                    new object?[]
                    {
                        teams.Id(team),
                        teams.Name(team),
                        member is null ? null : people.Id(member.Value),
                        member is null ? null : people.Name(member.Value),
                    }
            )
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
            from team in teams.InSubmittedOrder
            from list in explainer.WaitingLists.OfReserves(team).Prepend((Tag: null!, Waiting: explainer.WaitingLists.Of(team)))
            from waiting in list.Waiting.Index()
            select new object?[]
            {
                teams.Id(team),
                teams.Name(team),
                list.Tag,
                waiting.Index + 1,
                people.Id(waiting.Item),
                people.Name(waiting.Item),
                allocation.TeamId(waiting.Item),
                allocation.Instance.Rules?.IsPinned[waiting.Item] == true ? "yes" : null,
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
            people.InSubmittedOrder.Select(LetterTo)
        );

    private object?[] LetterTo(int participant)
    {
        var (outcome, count, all) = explainer.Outline(participant);
        var passedOver = all.Take(MostTeamsInALetter).ToList();
        string[] rest =
            count > passedOver.Count ? [$"For {Wording.Count(count - passedOver.Count, "more team")}, ask for your full explanation."] : [];
        var team = allocation.TeamOf[participant];
        return
        [
            people.Id(participant),
            people.Name(participant),
            allocation.TeamId(participant),
            team == Allocation.Unplaced ? null : teams.Name(team),
            allocation.ReportedRank(participant),
            participant + 1,
            outcome,
            string.Join('\n', passedOver.Where(missed => missed.WaitingPosition is not null).DistinctBy(missed => missed.Team).Select(DescribeWait)),
            string.Join('\n', passedOver.Select(missed => missed.Message).Concat(rest)),
        ];
    }

    private string DescribeWait(PassedOver missed) =>
        $"{Wording.Shorten(teams.Name(teams.IndexOf(missed.Team)) is { Length: > 0 } name ? name : missed.Team)}: number {missed.WaitingPosition}"
        + string.Concat((missed.ReservePositions ?? []).Select(reserve => $", and number {reserve.Position} for {Wording.Quote(reserve.Tag)}"));
}
