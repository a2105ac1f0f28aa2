namespace MatchingService.Core.Tests.Support;

/// <summary>Seeded valid instances with a random mixture of rules.</summary>
internal static class RandomRules
{
    private static readonly string[] Kinds = ["held", "late", "reserves", "supervisor", "ranking supervisor", "region", "minimum", "optional"];

    /// <summary>MATCHING_TEST_SCALE multiplies the counts, for a longer hunt.</summary>
    public static IEnumerable<Case> Many(int seed, int count, int mostTeams, int mostParticipants, params string[] without)
    {
        var random = new Random(seed);
        var scale = int.Parse(Environment.GetEnvironmentVariable("MATCHING_TEST_SCALE") ?? "1", null);
        return Enumerable
            .InfiniteSequence(0, 0)
            .Select(_ => One(random, mostTeams, mostParticipants, [.. Kinds.Except(without).OrderBy(_ => random.Next()).Take(random.Next(1, 8))]))
            .Where(instance => instance.ToInstance().Rules is not null)
            .Take(count * scale);
    }

    /// <summary>A mechanism's allocation with a few people moved: often feasible and unfair, sometimes neither.</summary>
    public static string?[] Places(Random random, Case instance)
    {
        var places = Case.Places((instance with { Seed = $"{random.Next(3)}" }).Solve(Mechanism.DeferredAcceptance));
        for (var changes = random.Next(4); changes > 0; changes--)
        {
            var (one, other) = (random.Next(places.Length), random.Next(places.Length));
            var anywhere = instance.Teams.ElementAtOrDefault(random.Next(instance.Teams.Length + 1))?.Id;
            (places[one], places[other]) = random.Next(2) == 0 ? (anywhere, places[other]) : (places[other], places[one]);
        }

        return places;
    }

    /// <summary>As later rounds have it: some have given teams up, and some take any empty seat.</summary>
    public static Case WithReplies(Random random, Case instance)
    {
        Participant Reply(Participant person) =>
            person with
            {
                Declined =
                [
                    .. instance.Teams.Select(team => team.Id).Where(team => team != (person.Pinned ?? person.Current) && random.Next(6) == 0),
                ],
                DeclinedUnlisted = random.Next(5) == 0,
                TakesEmptySeat = random.Next(2) == 0,
            };
        var linked = instance.Rules.Linked?.SelectMany(link => link.Participants) ?? [];
        return instance with
        {
            Participants = Array.ConvertAll(instance.Participants, person => linked.Contains(person.Id) ? person : Reply(person)),
        };
    }

    private static Case One(Random random, int mostTeams, int mostParticipants, HashSet<string> kinds)
    {
        var plain = Enumerable
            .InfiniteSequence(0, 0)
            .Select(_ => RandomCases.One(random, mostTeams, mostParticipants))
            .First(drawn => drawn.HasQuotas);
        string[] people = [.. plain.Participants.Select(person => person.Id)];
        var teams = Array.ConvertAll(plain.Teams, team =>
            team with
            {
                Quota = random.Next(random.Next(10) == 0 ? 0 : 1, 2 + (3 * people.Length / (2 * plain.Teams.Length))),
                Preferences = team.Preferences?.Select(tier => tier.OfType<string>().ToArray()).ToArray(),
            }
        );
        var caps = AddCaps(random, teams, people, kinds);
        teams = Array.ConvertAll(teams, team => WithRules(random, team, caps.Find(cap => cap.Teams.Contains(team.Id)), kinds));

        var left = teams.ToDictionary(team => team.Id, team => team.Quota.Value);
        caps.ForEach(cap => left[cap.Id] = cap.Quota);
        var participants = Array.ConvertAll(plain.Participants, person =>
        {
            var team = teams[random.Next(teams.Length)].Id;
            string[] limits = [team, .. caps.Where(cap => cap.Teams.Contains(team)).Select(cap => cap.Id)];
            var holds = kinds.Contains("held") && random.Next(3) == 0 && limits.All(limit => left[limit] > 0);
            Array.ForEach(limits, limit => left[limit] -= holds ? 1 : 0);
            var isPinned = random.Next(3) == 0;
            return person with
            {
                Tags = [.. "a b c".Split(' ').Where(_ => kinds.Contains("reserves") && random.Next(5) < 2)],
                Pinned = holds && isPinned ? team : null,
                Current = holds && !isPinned ? team : null,
                Late = kinds.Contains("late") && random.Next(4) == 0,
            };
        });
        return new Case(teams, participants, plain.Seed)
        {
            Rules = new MatchRules { Caps = caps, Reserves = (ReservePolicy)random.Next(2) },
        };
    }

    private static List<Cap> AddCaps(Random random, Team[] teams, string[] people, HashSet<string> kinds)
    {
        var caps = new List<Cap>();
        string[] wanted =
        [
            .. kinds.Where(kind => kind.EndsWith("supervisor", StringComparison.Ordinal) || kind == "region").Order(StringComparer.Ordinal),
        ];
        foreach (
            var inside in Enumerable
                .Range(0, teams.Length)
                .OrderBy(_ => random.Next())
                .Chunk(random.Next(1, 5))
                .Where(_ => wanted.Length > 0 && random.Next(4) > 0)
        )
        {
            var kind = wanted[random.Next(wanted.Length)];
            caps.Add(
                new Cap(
                    $"c{caps.Count + 1}",
                    [.. inside.Select(team => teams[team].Id)],
                    random.Next(1 + inside.Sum(team => teams[team].Quota.Value))
                )
                {
                    Sharing = kind == "region" ? CapSharing.ByTurns : CapSharing.ByRanking,
                    Preferences =
                        kind == "ranking supervisor"
                            ? [.. people.Where(_ => random.Next(8) > 0).OrderBy(_ => random.Next()).Chunk(random.Next(1, 3))]
                            : null,
                    AcceptsUnlisted = random.Next(4) == 0,
                }
            );
            foreach (var team in inside.Where(_ => kind != "region"))
            {
                teams[team] = teams[team] with
                {
                    AcceptsUnlisted = false,
                    Preferences =
                        random.Next(3) > 0
                            ? null
                            :
                            [
                                [.. people.Where(_ => random.Next(5) > 0)],
                            ],
                };
            }
        }

        return caps;
    }

    private static Team WithRules(Random random, Team team, Cap? cap, HashSet<string> kinds)
    {
        var (reserves, unreserved) = (new List<Reserve>(), team.Quota.Value);
        foreach (
            var tag in "a b c"
                .Split(' ')
                .OrderBy(_ => random.Next())
                .Where(_ => kinds.Contains("reserves") && cap?.Sharing != CapSharing.ByRanking && random.Next(2) == 0)
        )
        {
            reserves.Add(new Reserve(tag, random.Next(unreserved + 1)));
            unreserved -= reserves[^1].Seats;
        }

        var mustRun = kinds.Contains("minimum") && cap is null && (!kinds.Contains("optional") || random.Next(2) == 0);
        var hasMinimum = (mustRun || kinds.Contains("optional")) && team.Quota > 0 && random.Next(10) < 7;
        return team with
        {
            Reserves = reserves,
            Minimum = hasMinimum ? random.Next(1, team.Quota.Value + 1) : null,
            Optional = hasMinimum && !mustRun,
        };
    }
}
