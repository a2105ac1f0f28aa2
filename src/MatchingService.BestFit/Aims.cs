namespace MatchingService.BestFit;

/// <summary>One thing that best-fit maximizes.</summary>
/// <param name="Name">In plain words.</param>
/// <param name="Kind">What it counts.</param>
/// <param name="OfTheLate">Whom it is about.</param>
/// <param name="Worth">For places: what one adds. What is to be least is negative.</param>
internal sealed record Aim(string Name, AimKind Kind, bool OfTheLate = false, Func<Pair, int>? Worth = null)
{
    public bool Counts(Pair pair) => Kind != AimKind.Ranks || !pair.IsOffList;
}

internal enum AimKind
{
    Minimums,
    People,
    Places,
    OffList,
    Ranks,
}

/// <summary>What best-fit maximizes, first things first. An aim that could make no difference is left out.</summary>
internal sealed class Aims
{
    private readonly Problem problem;
    private readonly Dictionary<Aim, int[]> bestWorths = [];

    public Aims(Problem problem)
    {
        this.problem = problem;
        var hasMinimums =
            Enumerable.Range(0, problem.Instance.Teams.Count).Any(team => MinimumOf(team) > 0) || problem.Caps.Any(cap => cap.Minimum > 0);
        All =
        [
            .. hasMinimums ? [new Aim("seats filled towards minimums", AimKind.Minimums)] : Array.Empty<Aim>(),
            .. For(late: false),
            .. For(late: true),
        ];
    }

    public static Optimality Proved { get; } = new() { Proved = true, Message = "No allocation within the rules is better." };

    public Aim[] All { get; }

    /// <summary>A team that may close has none to fill.</summary>
    public int MinimumOf(int team) => problem.MayClose.Contains(team) ? 0 : problem.Rules.Minimums[team];

    public long[] ScoreOf(Pair[][] places) => Array.ConvertAll(All, aim => ScoreOf(aim, places, problem.People));

    /// <summary>Were nobody in anyone's way, and given what the places reach of the aims before it.</summary>
    public long PlainBoundOf(Aim aim, Pair[][] places)
    {
        var seats = problem.Instance.Seats.Sum(own => (long)own);
        return aim.Kind switch
        {
            AimKind.Minimums => Enumerable.Range(0, problem.Instance.Teams.Count).Sum(team => (long)MinimumOf(team))
                + problem.Caps.Sum(cap => (long)cap.Minimum),
            AimKind.People => Math.Min(seats, Whom(aim.OfTheLate).Count(person => problem.PairsOf[person].Length > 0)),
            AimKind.Places => Math.Min(seats, BestWorthsOf(aim).Length),
            _ => BestWorthsOf(aim).Take(Whom(aim.OfTheLate).Sum(person => places[person].Count(aim.Counts))).Sum(worth => (long)worth),
        };
    }

    /// <param name="places">What was found.</param>
    /// <param name="boundOf">The most that an aim can be, if those before it are as in this score.</param>
    public Optimality Judge(Pair[][] places, Func<int, long[], long> boundOf)
    {
        var score = ScoreOf(places);
        foreach (var (index, aim) in All.Index())
        {
            if (Math.Min(PlainBoundOf(aim, places), boundOf(index, score)) - score[index] is > 0 and var gap)
            {
                var (reached, isLeast) = (Math.Abs(score[index]), score[index] < 0);
                return new()
                {
                    Proved = false,
                    Aim = aim.Name,
                    Reached = reached,
                    Gap = gap,
                    Message =
                        $"It was not proved to be the best. It has {Wording.Number(reached)} for {aim.Name}, and the best has no {(isLeast ? "less" : "more")} than {Wording.Number(Math.Abs(score[index] + gap))}. "
                        + "More effort may find a better one.",
                };
            }
        }

        return Proved;
    }

    public long ScoreOf(Aim aim, Pair[][] places, int[] among)
    {
        problem.Watch.ThrowIfCancelled();
        if (aim.Kind != AimKind.Minimums)
        {
            return among
                .Where(person => problem.Rules.IsLate(person) == aim.OfTheLate)
                .Sum(person => aim.Worth is null ? Math.Min(1L, places[person].Length) : places[person].Sum(aim.Worth));
        }

        var sizes = problem.SizesIn(places);
        return sizes.Select((size, team) => (long)Math.Min(size, MinimumOf(team))).Sum()
            + problem.Caps.Sum(cap => (long)Math.Min(cap.Teams.Sum(team => sizes[team]), cap.Minimum));
    }

    private IEnumerable<int> Whom(bool late) => problem.People.Where(person => problem.Rules.IsLate(person) == late);

    /// <summary>Of the places that everyone would take if she were alone, best first.</summary>
    private int[] BestWorthsOf(Aim aim)
    {
        IEnumerable<int> BestOf(int person)
        {
            problem.Watch.ThrowIfCancelled();
            return problem
                .PairsOf[person]
                .Where(aim.Counts)
                .OrderByDescending(aim.Worth!)
                .DistinctBy(pair => problem.Book.Subject[pair.Team])
                .Take(problem.Book.Wanted[person])
                .Select(aim.Worth!);
        }

        return bestWorths.TryGetValue(aim, out var known) ? known : bestWorths[aim] = [.. Whom(aim.OfTheLate).SelectMany(BestOf).OrderDescending()];
    }

    private IEnumerable<Aim> For(bool late)
    {
        var pairs = Whom(late).SelectMany(person => problem.PairsOf[person]).ToList();
        var ranks = pairs.Where(pair => !pair.IsOffList).Select(pair => pair.Rank).Distinct().Order().ToList();
        Aim Counting(int rank, int each) =>
            new($"places at choice number {rank}", AimKind.Ranks, late, pair => pair.Rank == rank && !pair.IsOffList ? each : 0);
        Aim?[] aims =
        [
            pairs is [] ? null : new("people with a place", AimKind.People, late),
            pairs is [] || !problem.Instance.HasSeveralPlaces ? null : new("places filled", AimKind.Places, late, _ => 1),
            pairs.Exists(pair => pair.IsOffList) ? new("places off the lists", AimKind.OffList, late, pair => pair.IsOffList ? -1 : 0) : null,
            // The count of the last rank follows from those of the others.
            .. problem.Instance.Options.Goal switch
            {
                Goal.MostFirstChoices => ranks.SkipLast(1).Select(rank => Counting(rank, 1)),
                Goal.FewestLastChoices => ranks.Skip(1).Reverse().Select(rank => Counting(rank, -1)),
                _ => ranks.Count > 1 ? [new Aim("the sum of ranks", AimKind.Ranks, late, pair => pair.IsOffList ? 0 : -pair.Rank)] : [],
            },
        ];
        return aims.OfType<Aim>().Select(aim => late ? aim with { Name = $"{aim.Name} among the late" } : aim);
    }
}
