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
}
