using MatchingService.Core.Tests.Rules;
using MatchingService.Core.Tests.Support;

namespace MatchingService.Core.Tests.Criteria;

/// <summary>Seeded valid requests with criteria, facts and lotteries, beside every rule and under every mechanism.</summary>
internal sealed class RandomCriteria(int seed)
{
    private static readonly string[] Names = ["sibling", "score", "interview", "in care", "distance", "choice", "absent"];

    private readonly Random random = new(seed);

    public IEnumerable<MatchRequest> Many(int each) =>
        RandomCases
            .Many(seed, each, 4, 10)
            .Concat(RandomRules.Many(seed, each, 5, 12).Select(drawn => random.Next(3) == 0 ? RandomRules.WithReplies(random, drawn) : drawn))
            .Concat(RandomLinks.Many(seed, each, 4, 8))
            .Select(Decorate);

    private MatchRequest Decorate(Case drawn)
    {
        var instance = drawn.ToInstance();
        var request = drawn.ToRequest(Pick([.. Mechanism.All.Where(mechanism => mechanism.Takes(instance))]));
        var (ids, tags) = (
            drawn.Teams.Select(team => team.Id).ToArray(),
            drawn.Participants.SelectMany(person => person.Tags ?? []).Distinct().ToArray()
        );
        var (isOnGrid, seed) = (Chance(2), Chance(3) ? null : $"draw {random.Next()}".PadRight(Chance(10) ? 1_500 : 0, '.'));
        bool MayRank(Team team) =>
            team.Preferences?.Any(tier => tier.Contains(null)) != true
            && drawn.Rules.Caps?.Any(cap => cap.Sharing == CapSharing.ByRanking && cap.Teams.Contains(team.Id)) != true;
        Criterion[] Steps() => [.. Enumerable.Range(0, random.Next(4)).Select(_ => Step([.. Names, .. tags], drawn.HasQuotas))];
        return request with
        {
            Teams =
            [
                .. drawn.Teams.Select(team =>
                    team with
                    {
                        Location = Place(isOnGrid),
                        Criteria =
                            !MayRank(team) ? []
                            : Chance(3) ? Steps()
                            : null,
                        Preferences = MayRank(team) && Chance(2) ? null : team.Preferences,
                    }
                ),
            ],
            Participants =
            [
                .. drawn.Participants.Select(person =>
                    person with
                    {
                        Location = Place(isOnGrid),
                        Facts = Facts(ids),
                        LotteryKey = seed is not null && Chance(4) ? Pick("family 1", "family 2", drawn.Participants[0].Id) : null,
                        Tickets = seed is not null && Chance(5) ? random.Next(1, 5) : null,
                    }
                ),
            ],
            Options = request.Options with
            {
                LotterySeed = seed,
                Criteria = Steps(),
                Lottery = seed is not null && drawn.Teams.All(MayRank) && Chance(3) ? Lottery.PerTeam : Lottery.Single,
                Explain = [.. drawn.Participants.Select(person => person.Id)],
            },
        };
    }

    private Dictionary<string, FactValue> Facts(string[] teams) =>
        new Dictionary<string, FactValue>
        {
            ["sibling"] = FactValue.YesAt(random.GetItems(teams, random.Next(3))),
            ["score"] = random.Next(-1, 4) / 10m,
            ["interview"] = FactValue.ByTeam(teams.Where(_ => Chance(2)).ToDictionary(team => team, _ => (decimal)random.Next(3))),
            ["in care"] = Chance(3),
            ["distance"] = FactValue.ByTeam(teams.Where(_ => Chance(6)).ToDictionary(team => team, _ => 500m)),
        }
            .Where(_ => !Chance(4))
            .Concat(Enumerable.Range(0, Chance(10) ? 20 : 0).Select(k => KeyValuePair.Create($"other {k}", FactValue.Yes)))
            .ToDictionary();

    private Location Place(bool isOnGrid) =>
        Chance(8) ? null
        : isOnGrid ? new() { X = 300 * random.Next(3), Y = 400 * random.Next(3) }
        : new() { Latitude = 51 + (random.Next(4) / 200m), Longitude = random.Next(-2, 2) / 200m };

    private Criterion Step(string[] names, bool mayRefuse) =>
        random.Next(mayRefuse ? 0 : 1, 7) switch
        {
            0 => new() { Require = Test(names, 2) },
            < 4 => new() { First = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Test(names, 2))], Name = Chance(2) ? "Priority" : null },
            4 => new() { Highest = Measure.OfPoints(random.GetItems(names, 3).Distinct().ToDictionary(name => name, _ => random.Next(-1, 4) / 10m)) },
            5 => new() { Highest = Pick(names) },
            _ => new() { Lowest = Pick(names) },
        };

    private Condition Test(string[] names, int depth) =>
        random.Next(depth > 0 ? 4 : 3) switch
        {
            0 => Condition.Within(Pick(names), Pick<decimal?>(null, 0, 0.2m), Pick<decimal?>(null, 1, 500)),
            3 => Condition.All(Enumerable.Range(0, random.Next(3)).Select(_ => Test(names, depth - 1))),
            _ => Pick(names),
        };

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private T Pick<T>(params T[] items) => items[random.Next(items.Length)];
}
