using MatchingService.Testing;

namespace MatchingService.Benchmarks;

/// <summary>A request to measure.</summary>
/// <param name="Name">As it is given on the command line.</param>
/// <param name="Generate">Makes its JSON.</param>
internal sealed record Workload(string Name, Func<byte[]> Generate)
{
    /// <summary>For a family, the most B that solving may take.</summary>
    public double? SolveTarget { get; init; }

    /// <summary>Its whole request may take this many times that family's and, if that is given, its solving so many times.</summary>
    public (string Family, double Times, double? SolvingTimes)? Yardstick { get; init; }

    /// <summary>The most seconds that its whole request may take.</summary>
    public double? MostSeconds { get; init; }

    /// <summary>The most that its whole request may take, as a share of what it takes in version 1.0.0.</summary>
    public double? ShareOfOtherBuild { get; init; }
}

/// <summary>Every generated request. All are synthetic and seeded.</summary>
internal static class Workloads
{
    public static Workload[] HardShapes { get; } =
    [
        new("same-list", () => SameList(widestTie: 1)),
        new("same-list-ties", () => SameList(widestTie: 3)),
        new("all-indifferent", () => SyntheticMarket.Write(200, _ => (null, null), 10_000, _ => null)),
        new("one-big-team", () => new SyntheticMarket(150_000, 1, 1, 1, null, null) { Quota = 100_000 }.ToJson()),
        new("one-big-team-ties", OneBigTeamAmongSmall),
        new("one-to-one", () => new SyntheticMarket(2_000, 2_000, 2_000, 1, null, null) { Quota = 1 }.ToJson()),
        new("one-to-one-ties", () => new SyntheticMarket(2_000, 2_000, 2_000, 10, 50, null) { Quota = 1 }.ToJson()),
        new("chain", () => Chain(tied: false)),
        new("chain-ties", () => Chain(tied: true)),
        new("five-listed", () => new SyntheticMarket(20_000, 200, 5, 1, null, null).ToJson()),
        new("huge-quotas", () => new SyntheticMarket(50_000, 1_000, 12, 4, 5, null) { Quota = 1_000_000_000 }.ToJson()),
    ];

    /// <summary>Each must take no longer than a multiple of the family that it varies.</summary>
    public static Workload[] Variants { get; } =
    [
        new("lottery", () => (School(1) with { TeamsAreIndifferent = true }).ToJson()) { Yardstick = ("school", 1, null) },
        new("lottery-ties", () => (Ties(1) with { TeamsAreIndifferent = true }).ToJson()) { Yardstick = ("ties", 1, null) },
        new("school-reserves", () => RuleFamilies.WithReserves(School(1))) { Yardstick = ("school", 1.5, null) },
        new("school-criteria", () => RuleFamilies.WithCriteria(School(1))) { Yardstick = ("school", 2.5, null) },
        new("regions", () => RuleFamilies.WithRegions(Residency(1))) { Yardstick = ("residency", 1.5, null) },
        new("couples", () => RuleFamilies.WithCouples(Residency(1))) { Yardstick = ("residency", 5, null) },
        new("ties-reserves", () => RuleFamilies.WithReserves(Ties(1))) { Yardstick = ("ties", 3, null) },
        new("projects", () => RuleFamilies.Projects(ranked: false)) { Yardstick = ("ties", 3, null) },
        new("projects-ranked", () => RuleFamilies.Projects(ranked: true)) { Yardstick = ("ties", 3, null) },
        new("electives", () => RuleFamilies.Electives(widestTie: 3)) { Yardstick = ("ties", 3, null) },
        new("courses-x25", () => TimetableFamily.Courses(25).ToJson()) { Yardstick = ("ties", 8, null) },
        new("electives-strict", () => RuleFamilies.Electives(widestTie: 1)) { Yardstick = ("ties", 3, null) },
    ];

    /// <summary>Rules in the shapes that cost most.</summary>
    public static Workload[] HardRules { get; } =
    [
        new("few-teams", () => RuleFamilies.WithReserves(FewTeams)),
        new("one-couple", () => RuleFamilies.WithOneCouple(RuleFamilies.WithReserves(FewTeams))) { Yardstick = ("few-teams", 5, null) },
        new("projects-closing", () => RuleFamilies.Projects(ranked: false, mayClose: true)) { MostSeconds = 2 },
        new("projects-ranked-closing", () => RuleFamilies.Projects(ranked: true, mayClose: true)) { MostSeconds = 2 },
        new("electives-one-cap", () => RuleFamilies.Electives(widestTie: 3, people: 20_000, withOneCap: true)) { MostSeconds = 2 },
    ];

    public static Workload LargerCriteria { get; } =
        new("school-criteria-x10", () => RuleFamilies.WithCriteria(School(10))) { Yardstick = ("school-x10", 2.5, null) };

    public static Workload[] National { get; } =
    [
        new("national-strict", () => new SyntheticMarket(950_000, 24_000, 12, 1, null, 1.0).ToJson()) { ShareOfOtherBuild = 0.5 },
        new("national-ties", () => new SyntheticMarket(950_000, 24_000, 12, 4, 5, 1.0).ToJson()) { ShareOfOtherBuild = 0.5 },
    ];

    public static Workload[] Families(int scale)
    {
        Workload Family(string name, double solveTarget, SyntheticMarket market) =>
            scale == 1
                ? new(name, () => market.ToJson()) { SolveTarget = solveTarget, ShareOfOtherBuild = 0.65 }
                : new($"{name}-x{scale}", () => market.ToJson()) { Yardstick = (name, 1.5 * scale, 2.5 * scale) };
        return
        [
            Family("residency", 1, Residency(scale)),
            Family("school", 1, School(scale)),
            Family("ties", 5, Ties(scale)),
            Family("tiers", 5, new(50_000 * scale, 1_000 * scale, 12, 4, null, 1.0)),
            Family("balanced", 5, new(10_000 * scale, 100, 100, 10, 5, null)),
            Family("draft", 3, new(10_000 * scale, 100, 100, 1, null, null) { ParticipantsAreIndifferent = true }),
        ];
    }

    private static SyntheticMarket FewTeams => new(80_000, 8, 8, 1, 4, 0.9);

    private static SyntheticMarket Residency(int scale) => new(45_000 * scale, 6_500 * scale, 13, 1, null, 0.91);

    private static SyntheticMarket School(int scale) => new(80_000 * scale, 700 * scale, 12, 1, 4, 1.05);

    private static SyntheticMarket Ties(int scale) => new(50_000 * scale, 1_000 * scale, 12, 4, 5, 1.0);

    private static byte[] SameList(int widestTie) =>
        SyntheticMarket.Write(
            100,
            _ => (100, Enumerable.Range(0, 10_000).Chunk(widestTie == 1 ? 1 : 250)),
            10_000,
            _ => Enumerable.Range(0, 100).Chunk(widestTie)
        );

    // The big team ranks strictly, and everyone falls back on it or on one small team.
    private static byte[] OneBigTeamAmongSmall()
    {
        const int People = 150_000,
            Small = 1_000;
        var random = new Random(1);
        var choices = Enumerable
            .Range(0, People)
            .Select(_ => Enumerable.InfiniteSequence(0, 0).Select(_ => random.Next(1, Small + 1)).Distinct().Take(4).ToArray())
            .ToArray();
        var applicants = Enumerable
            .Range(0, People)
            .SelectMany(person => choices[person].Append(0), (person, team) => (person, team))
            .ToLookup(pair => pair.team, pair => pair.person);
        return SyntheticMarket.Write(
            Small + 1,
            team => (team == 0 ? 100_000 : 40, applicants[team].OrderBy(_ => random.Next()).Chunk(1)),
            People,
            person => [choices[person][..2], [choices[person][2], 0], [choices[person][3]]]
        );
    }

    // The last participant takes the first team, which pushes everyone one team along. One tie keeps it off the strict path.
    private static byte[] Chain(bool tied)
    {
        const int Length = 100_000;
        return SyntheticMarket.Write(
            Length,
            team =>
                (
                    1,
                    [
                        [team == 0 ? Length : team - 1],
                        [team],
                    ]
                ),
            Length + 1,
            person =>
                person == Length ? [tied ? [0, 2] : [0]]
                : person == Length - 1
                    ?
                    [
                        [person],
                    ]
                :
                [
                    [person],
                    [person + 1],
                ]
        );
    }
}
