using System.Numerics;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>
/// Algorithm 3 as the paper states it: real slots, eligibility sets that only grow, the dummies of Section 6, and a
/// fresh optimal matching in every round. The lexicographic criteria are the digits of one huge weight.
/// </summary>
internal static class LiteralMainAlgorithm
{
    public static int[] Solve(RankTable table)
    {
        int[] quotas = [.. table.Seats.Select(seats => Math.Min(seats, table.M)), table.HasQuotas ? table.M : 0];
        int[] slotTeam =
        [
            .. from turn in Enumerable.Range(0, table.M) from team in Enumerable.Range(0, quotas.Length) where turn < quotas[team] select team,
        ];
        var size = slotTeam.Length;

        // Participants from M on are dummies, and team N is the dummy team. Dummies are indifferent.
        int TeamRank(int team, int participant) => team == table.N ? 0 : table.ByTeam[team][Math.Min(participant, table.M)];
        int OwnRank(int participant, int team) => participant >= table.M ? 1 : table.ByParticipant[participant][team];

        var digit = 4 + Math.Max(table.N, Math.Max(table.ByTeam.Max(Enumerable.Max), table.ByParticipant.Max(Enumerable.Max)));
        var powers = Enumerable.Range(0, (3 * size) + 1).Select(k => BigInteger.Pow(digit, k)).ToArray();
        BigInteger Weight(int participant, int slot) =>
            ((digit - 1 - TeamRank(slotTeam[slot], participant)) * powers[(3 * size) - slot])
            + ((digit - 1 - OwnRank(participant, slotTeam[slot])) * powers[(2 * size) - participant])
            + ((digit - 1 - slotTeam[slot]) * powers[size - participant]);

        var eligibleUpTo = new int[size];
        var teamOf = new int?[size];
        while (teamOf.Contains(null))
        {
            foreach (var participant in Enumerable.Range(0, size).Where(participant => teamOf[participant] is null))
            {
                eligibleUpTo[participant] = Enumerable
                    .Range(0, quotas.Length)
                    .Select(team => OwnRank(participant, team))
                    .Where(rank => rank > eligibleUpTo[participant])
                    .DefaultIfEmpty(eligibleUpTo[participant])
                    .Min();
            }

            var weights = new BigInteger[size, size];
            for (var participant = 0; participant < size; participant++)
            {
                for (var slot = 0; slot < size; slot++)
                {
                    weights[participant, slot] = OwnRank(participant, slotTeam[slot]) <= eligibleUpTo[participant] ? Weight(participant, slot) : 0;
                }
            }

            teamOf =
            [
                .. HeaviestMatching(weights, size).Select((slot, participant) => weights[participant, slot].IsZero ? (int?)null : slotTeam[slot]),
            ];
        }

        return [.. teamOf[..table.M].Select(team => team!.Value)];
    }

    /// <summary>Adds one row at a time along the best alternating path, found by Bellman-Ford. Returns each row's column.</summary>
    private static int[] HeaviestMatching(BigInteger[,] weights, int size)
    {
        var (columnOf, rowOf) = (Enumerable.Repeat(-1, size).ToArray(), Enumerable.Repeat(-1, size).ToArray());
        for (var newRow = 0; newRow < size; newRow++)
        {
            var gain = Enumerable.Range(0, size).Select(column => weights[newRow, column]).ToArray();
            var takenBy = Enumerable.Repeat(newRow, size).ToArray();
            var changed = new Queue<int>(Enumerable.Range(0, size).Where(column => rowOf[column] >= 0));
            while (changed.TryDequeue(out var vacated))
            {
                var row = rowOf[vacated];
                var soFar = gain[vacated] - weights[row, vacated];
                for (var column = 0; column < size; column++)
                {
                    if (soFar + weights[row, column] is var better && better > gain[column])
                    {
                        (gain[column], takenBy[column]) = (better, row);
                        if (rowOf[column] >= 0 && !changed.Contains(column))
                        {
                            changed.Enqueue(column);
                        }
                    }
                }
            }

            var taken = Enumerable.Range(0, size).Where(column => rowOf[column] < 0).MaxBy(column => gain[column]);
            while (taken >= 0)
            {
                var row = takenBy[taken];
                (rowOf[taken], columnOf[row], taken) = (row, taken, columnOf[row]);
            }
        }

        return columnOf;
    }
}
