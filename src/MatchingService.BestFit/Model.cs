using Google.OrTools.Sat;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.BestFit;

/// <summary>
/// The rules as constraints on a Boolean for each pair. Only some people need be free to move; the others keep what they
/// have, and count as constants.
/// </summary>
internal sealed class Model
{
    private readonly Problem problem;
    private readonly RuleBook rules;
    private readonly Pair[][] places;
    private readonly int[] free;
    private readonly Dictionary<int, (Pair Pair, BoolVar IsTaken)[]> ofPerson;
    private readonly ILookup<int, (Pair Pair, BoolVar IsTaken)> ofTeam;
    private readonly ILookup<int, int> staying;
    private readonly Dictionary<int, BoolVar> runs = [];

    /// <param name="problem">What is modelled.</param>
    /// <param name="places">What everyone has now.</param>
    /// <param name="free">In order. People who are kept together are all free, or none is.</param>
    /// <param name="without">Rules to leave out, in looking for a conflict.</param>
    public Model(Problem problem, Pair[][] places, int[] free, RuleKinds without = RuleKinds.None)
    {
        (this.problem, rules, this.places, this.free) = (problem, problem.Rules, places, free);
        ofPerson = free.ToDictionary(person => person, person => Array.ConvertAll(problem.PairsOf[person], pair => (pair, Sat.NewBoolVar(""))));
        ofTeam = free.SelectMany(person => ofPerson[person]).ToLookup(own => own.Pair.Team);
        staying = problem.People.Except(free).SelectMany(person => places[person]).ToLookup(pair => pair.Team, pair => pair.Person);
        (RuleKinds Kind, Action Add)[] all =
        [
            (RuleKinds.None, Timetables),
            (RuleKinds.None, Quotas),
            (RuleKinds.None, HeldPlaces),
            (RuleKinds.None, Caps),
            (RuleKinds.Optional, OptionalTeams),
            (RuleKinds.CapMostTeams, MostTeams),
            (RuleKinds.Mix, Mixes),
            (RuleKinds.Apart, Apart),
            (RuleKinds.Together, Together),
        ];
        foreach (var (_, add) in all.Where(rule => (rule.Kind & without) == 0))
        {
            problem.Watch.ThrowIfCancelled();
            add();
        }
    }

    public CpModel Sat { get; } = new();

    /// <summary>Only those that a free person could join.</summary>
    private IEnumerable<int> Teams => ofTeam.Select(own => own.Key).Order();

    private IEnumerable<SharedCap> CapsInPlay => problem.Caps.Where(cap => cap.Teams.Any(ofTeam.Contains));

    /// <summary>The free people's share of an aim, with the least and the most that it can be.</summary>
    public (LinearExpr Value, long Least, long Most) Measure(Aim aim, Aims aims)
    {
        problem.Watch.ThrowIfCancelled();
        var people = Array.FindAll(free, person => rules.IsLate(person) == aim.OfTheLate && ofPerson[person].Length > 0);
        long Extreme(int sign) =>
            people.Sum(person =>
                (long)
                    problem
                        .PairsOf[person]
                        .Select(pair => Math.Max(0, sign * aim.Worth!(pair)))
                        .OrderDescending()
                        .Take(problem.Book.Wanted[person])
                        .Sum()
            );
        if (aim.Worth is { } worth)
        {
            var terms = people.SelectMany(person => ofPerson[person]).Where(own => worth(own.Pair) != 0).ToList();
            return (LinearExpr.WeightedSum(terms.Select(own => own.IsTaken), terms.Select(own => worth(own.Pair))), -Extreme(-1), Extreme(1));
        }

        List<(LinearExpr Count, long Most)> counted =
            aim.Kind == AimKind.People
                ? [.. people.Select(person => (Count(ofPerson[person]), 1L))]
                :
                [
                    .. Teams.Select(team => (SizeOf(team), (long)aims.MinimumOf(team))),
                    .. CapsInPlay.Select(cap => (LoadOf(cap), (long)cap.Minimum)),
                ];
        counted.RemoveAll(own => own.Most == 0);
        var needsNoLimit = aim.Kind == AimKind.People && !problem.Instance.HasSeveralPlaces;
        return (LinearExpr.Sum(counted.Select(own => needsNoLimit ? own.Count : UpTo(own.Most, own.Count))), 0, counted.Sum(own => own.Most));
    }

    public Pair[][] Read(CpSolver solver) =>
        Array.ConvertAll(problem.People, person =>
            ofPerson.TryGetValue(person, out var own)
                ? [.. own.Where(one => solver.BooleanValue(one.IsTaken)).Select(one => one.Pair)]
                : places[person]
        );

    private static LinearExpr Count(IEnumerable<(Pair Pair, BoolVar IsTaken)> pairs) => LinearExpr.Sum(pairs.Select(own => own.IsTaken));

    /// <summary>Nobody has too many places, two at one time, or a subject twice.</summary>
    private void Timetables()
    {
        foreach (var person in free)
        {
            var (own, book) = (ofPerson[person], problem.Book);
            Sat.Add(Count(own) <= book.Wanted[person]);
            var byTime = own.SelectMany(one => book.Times[one.Pair.Team], (one, time) => (one, time))
                .GroupBy(at => at.time, at => at.one)
                .OrderBy(same => book.TimeNames[same.Key], StringComparer.Ordinal);
            foreach (
                var clashing in byTime
                    .Concat(own.GroupBy(one => book.Subject[one.Pair.Team]))
                    .Where(same => book.Wanted[person] > 1 && same.Count() > 1)
            )
            {
                Sat.AddAtMostOne(clashing.Select(one => one.IsTaken));
            }
        }
    }

    private void Quotas()
    {
        foreach (var team in Teams)
        {
            Sat.Add(SizeOf(team) <= problem.Instance.Seats[team]);
        }
    }

    /// <summary>The pinned stay. Someone who holds a place leaves it only for one that she prefers.</summary>
    private void HeldPlaces()
    {
        foreach (var person in free)
        {
            foreach (var team in rules.HeldBy(person))
            {
                var held = Array.Find(problem.PairsOf[person], pair => pair.Team == team);
                Sat.AddExactlyOne(
                    ofPerson[person]
                        .Where(own => own.Pair == held || (!rules.IsPinned[person] && own.Pair.Rank < held.Rank))
                        .Select(own => own.IsTaken)
                );
            }
        }
    }

    private void Caps()
    {
        foreach (var cap in CapsInPlay)
        {
            Sat.Add(LoadOf(cap) <= cap.Quota);
        }
    }

    /// <summary>Each is empty, or has its minimum.</summary>
    private void OptionalTeams()
    {
        foreach (var team in Teams.Where(team => problem.MayClose.Contains(team) && rules.Minimums[team] > 1))
        {
            Sat.Add(SizeOf(team) >= rules.Minimums[team] * Runs(team));
        }
    }

    private void MostTeams()
    {
        foreach (var cap in CapsInPlay.Where(cap => cap.MostTeams is not null))
        {
            Sat.Add(LinearExpr.Sum(cap.Teams.Select(Runs)) <= cap.MostTeams!.Value);
        }
    }

    private void Mixes()
    {
        foreach (
            var (team, limit) in Teams.SelectMany(team => rules.Mixes[team].OrderBy(limit => limit.Tag, StringComparer.Ordinal), ValueTuple.Create)
        )
        {
            var holders = MembersOf(team, person => problem.Instance.Tags.IsHeldBy(limit.Tag, person));
            Sat.Add(holders <= (limit.AtMost ?? int.MaxValue));
            Sat.Add(holders >= (limit.AtLeast > 0 ? limit.AtLeast.Value * Runs(team) : LinearExpr.Constant(0)));
        }
    }

    private void Apart()
    {
        foreach (var group in rules.Apart)
        {
            var taken = group
                .Where(person => !ofPerson.ContainsKey(person))
                .SelectMany(person => places[person])
                .Select(pair => pair.Team)
                .ToHashSet();
            foreach (var team in group.SelectMany(person => ofPerson.GetValueOrDefault(person, [])).GroupBy(own => own.Pair.Team))
            {
                Sat.Add(Count(team) <= (taken.Contains(team.Key) ? 0 : 1));
            }
        }
    }

    private void Together()
    {
        foreach (var (one, other) in rules.Together.Where(group => ofPerson.ContainsKey(group[0])).SelectMany(group => group.Zip(group.Skip(1))))
        {
            foreach (var team in ofPerson[one].Concat(ofPerson[other]).GroupBy(own => own.Pair.Team))
            {
                Sat.Add(Count(team.Where(own => own.Pair.Person == one)) == Count(team.Where(own => own.Pair.Person == other)));
            }
        }
    }

    private LinearExpr MembersOf(int team, Func<int, bool> counts) =>
        Count(ofTeam[team].Where(own => counts(own.Pair.Person))) + staying[team].Count(counts);

    private LinearExpr SizeOf(int team) => MembersOf(team, _ => true);

    private LinearExpr LoadOf(SharedCap cap) => LinearExpr.Sum(cap.Teams.Select(SizeOf));

    /// <summary>It is true if the team has members. The rules that use it would all rather have it false.</summary>
    private BoolVar Runs(int team)
    {
        if (!runs.TryGetValue(team, out var isRunning))
        {
            runs[team] = isRunning = Sat.NewBoolVar("");
            Sat.Add(SizeOf(team) <= problem.Instance.Seats[team] * isRunning);
            foreach (var (_, isTaken) in ofTeam[team])
            {
                Sat.AddImplication(isTaken, isRunning);
            }
        }

        return isRunning;
    }

    /// <summary>The lesser of the two, where more is better.</summary>
    private IntVar UpTo(long most, LinearExpr count)
    {
        var lesser = Sat.NewIntVar(0, most, "");
        Sat.Add(lesser <= count);
        return lesser;
    }
}
