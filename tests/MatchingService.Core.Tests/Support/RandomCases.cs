namespace MatchingService.Core.Tests.Support;

/// <summary>Seeded instances of both settings, with every kind of list and tie.</summary>
internal static class RandomCases
{
    public static IEnumerable<Case> Many(int seed, int count, int mostTeams, int mostParticipants)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ => One(random, mostTeams, mostParticipants));
    }

    public static Case One(Random random, int mostTeams, int mostParticipants)
    {
        var teams = Ids("t", random.Next(1, mostTeams + 1));
        var participants = Ids("p", random.Next(1, mostParticipants + 1));
        var hasQuotas = random.Next(3) > 0;
        var nullTies = hasQuotas ? Pick(random, 0, 0.2, 0.7) : 0;
        var (teamWidth, participantWidth) = (Pick(random, 1, 2, 4, participants.Length), Pick(random, 1, 2, 3, teams.Length));
        var mostSeats = 1 + (Pick(random, 1, 2, 3) * participants.Length / teams.Length);
        return new Case([.. teams.Select(NewTeam)], [.. participants.Select(NewParticipant)], random.Next(5) == 0 ? $"seed {random.Next()}" : null);

        Team NewTeam(string id)
        {
            var (tiers, isOpen) = List(random, participants, teamWidth, nullTies);
            return new Team(id, hasQuotas ? random.Next(mostSeats + 1) : null, tiers) { AcceptsUnlisted = isOpen };
        }

        Participant NewParticipant(string id)
        {
            var (tiers, isOpen) = List(random, teams, participantWidth, nullTies);
            return new Participant(id, tiers) { AcceptsUnlisted = isOpen };
        }
    }

    public static string[] Ids(string prefix, int count) => [.. Enumerable.Range(1, count).Select(k => $"{prefix}{k}")];

    public static string?[][] StrictList(Random random, string[] ids) => [.. ids.OrderBy(_ => random.Next()).Select(id => new string?[] { id })];

    /// <summary>Any allocation at all: often unfair, sometimes over quota or unacceptable.</summary>
    public static string?[] Places(Random random, Case instance)
    {
        string? Anywhere() => instance.HasQuotas && random.Next(4) == 0 ? null : instance.Teams[random.Next(instance.Teams.Length)].Id;

        // Starting from a mechanism's result gives enough allocations that are feasible, or nearly fair.
        var places =
            random.Next(3) == 0
                ? [.. instance.Participants.Select(_ => Anywhere())]
                : Case.Places(instance.Solve(Pick(random, Mechanism.DeferredAcceptance, Mechanism.RoundRobin, Mechanism.InterleavedSlots)));
        for (var changes = random.Next(3); changes > 0; changes--)
        {
            var (one, other) = (random.Next(places.Length), random.Next(places.Length));
            (places[one], places[other]) = random.Next(3) == 0 ? (Anywhere(), places[other]) : (places[other], places[one]);
        }

        return places;
    }

    private static (string?[][]? Tiers, bool IsOpen) List(Random random, string[] ids, int widest, double nullTies)
    {
        if (random.Next(12) == 0)
        {
            return (null, false);
        }

        var left = ids.OrderBy(_ => random.Next()).Take(random.Next(3) > 0 ? ids.Length : random.Next(ids.Length + 1)).ToList<string?>();
        var tiers = new List<string?[]>();
        while (left.Count > 0)
        {
            var size = random.Next(30) == 0 ? 0 : Math.Min(left.Count, random.Next(1, widest + 1));
            tiers.Add([.. left[..size]]);
            left.RemoveRange(0, size);
        }

        var endsWithNull = tiers.Count > 0 && random.NextDouble() < nullTies;
        if (endsWithNull)
        {
            tiers[^1] = [.. tiers[^1], null];
        }

        return ([.. tiers], !endsWithNull && random.Next(6) == 0);
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
