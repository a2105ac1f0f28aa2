namespace MatchingService.Core.Tests.Oracle;

/// <summary>Each mechanism by its definition, with no shortcut.</summary>
internal static class LiteralMechanisms
{
    public static int[] Solve(RankTable table, Mechanism mechanism) =>
        mechanism.Name switch
        {
            "two-sided-fair" => LiteralMainAlgorithm.Solve(table),
            "interleaved-slots" => GaleShapleyOnSlots(table, slot => (slot.Turn, slot.Team)),
            "deferred-acceptance" => GaleShapleyOnSlots(table, slot => (slot.Team, slot.Turn)),
            "round-robin" => Draft(table, (participant, team, turn) => turn < table.Seats[team] && table.AcceptEachOther(participant, team)),
            "top-choice-round-robin" => Draft(table, (participant, team, _) =>
                table.ByParticipant[participant][team] == table.ByParticipant[participant].Min()
            ),
            "team-proposing" => TeamsPropose(table),
            "immediate-acceptance" => Boston(table),
            "top-trading-cycles" => Trade(table),
            _ => throw new ArgumentException($"Write an oracle for {mechanism}."),
        };

    private static int[] GaleShapleyOnSlots(RankTable table, Func<(int Team, int Turn), (int, int)> amongTied)
    {
        var slots = table.Teams.SelectMany(team =>
            Enumerable.Range(0, Math.Min(table.Seats[team], table.M)).Select(turn => (Team: team, Turn: turn))
        );
        var untried = table
            .Participants.Select(participant => new Queue<(int Team, int Turn)>(
                slots
                    .Where(slot => table.AcceptEachOther(participant, slot.Team))
                    .OrderBy(slot => table.ByParticipant[participant][slot.Team])
                    .ThenBy(amongTied)
            ))
            .ToArray();
        var holder = new Dictionary<(int Team, int Turn), int>();
        var free = new Queue<int>(table.Participants);
        while (free.TryDequeue(out var proposer))
        {
            if (untried[proposer].TryDequeue(out var slot) && !holder.TryAdd(slot, proposer))
            {
                int[] rivals = [.. new[] { proposer, holder[slot] }.OrderBy(participant => (table.ByTeam[slot.Team][participant], participant))];
                holder[slot] = rivals[0];
                free.Enqueue(rivals[1]);
            }
        }

        var teamOf = holder.ToDictionary(held => held.Value, held => held.Key.Team);
        return [.. table.Participants.Select(participant => teamOf.GetValueOrDefault(participant, table.N))];
    }

    private static int[] Draft(RankTable table, Func<int, int, int, bool> mayPick)
    {
        var teamOf = Enumerable.Repeat(table.N, table.M).ToArray();
        foreach (var (turn, team) in from turn in table.Participants from team in table.Teams select (turn, team))
        {
            var available = table.Participants.Where(participant => teamOf[participant] == table.N && mayPick(participant, team, turn));
            foreach (var best in available.OrderBy(participant => table.ByTeam[team][participant]).Take(1))
            {
                teamOf[best] = team;
            }
        }

        return teamOf;
    }

    private static int[] ListOf(RankTable table, int p) =>
        [.. table.Teams.Where(t => table.AcceptEachOther(p, t)).OrderBy(t => table.ByParticipant[p][t])];

    private static int[] TeamsPropose(RankTable table)
    {
        var teamOf = Enumerable.Repeat(table.N, table.M).ToArray();
        var untried = table
            .Teams.Select(t => new Queue<int>(table.Participants.Where(p => table.AcceptEachOther(p, t)).OrderBy(p => table.ByTeam[t][p])))
            .ToArray();
        while (table.Teams.FirstOrDefault(t => untried[t].Count > 0 && teamOf.Count(t) < table.Seats[t], -1) is var team and >= 0)
        {
            var p = untried[team].Dequeue();
            teamOf[p] = ListOf(table, p).First(t => t == team || t == teamOf[p]);
        }

        return teamOf;
    }

    private static int[] Boston(RankTable table)
    {
        var teamOf = Enumerable.Repeat(table.N, table.M).ToArray();
        foreach (var (round, team) in from round in table.Teams from team in table.Teams select (round, team))
        {
            var applicants = table.Participants.Where(p => teamOf[p] == table.N && Array.IndexOf(ListOf(table, p), team) == round);
            applicants.OrderBy(p => table.ByTeam[team][p]).Take(table.Seats[team] - teamOf.Count(team)).ToList().ForEach(p => teamOf[p] = team);
        }

        return teamOf;
    }

    private static int[] Trade(RankTable table)
    {
        var teamOf = Enumerable.Repeat(table.N, table.M).ToArray();
        int WishOf(int p) => ListOf(table, p).FirstOrDefault(t => teamOf.Count(t) < table.Seats[t], table.N);
        while (table.Participants.Where(p => teamOf[p] == table.N && WishOf(p) < table.N).ToList() is [var first, ..] left)
        {
            List<int> path = [first];
            while (path.Distinct().Count() == path.Count)
            {
                path.Add(left.MinBy(p => table.ByTeam[WishOf(path[^1])][p]));
            }

            path[path.IndexOf(path[^1])..^1].ConvertAll(p => (p, WishOf(p))).ForEach(trade => teamOf[trade.p] = trade.Item2);
        }

        return teamOf;
    }
}
