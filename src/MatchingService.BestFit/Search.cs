using Google.OrTools.Sat;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms;

namespace MatchingService.BestFit;

/// <summary>Solves a problem as a whole if it is small enough. If that proves nothing, it improves what it has, a part at a time.</summary>
internal sealed class Search(Problem problem, SolveWatch watch)
{
    private const int UsualEffort = 30;
    private const double ShareForTheWhole = 0.8;
    private const double EffortForAPart = 1;
    private const int PairsPerEffort = 700;
    private const int MostPartsInVain = 40;

    private static readonly RuleKinds[] MayConflict = [RuleKinds.Optional, RuleKinds.CapMostTeams, RuleKinds.Mix, RuleKinds.Apart, RuleKinds.Together];

    private readonly int effort = problem.Instance.Options.Effort ?? UsualEffort;
    private readonly Aims aims = new(problem);

    private Engine Engine => field ??= new(effort, watch);

    /// <param name="start">Places within the rules, if any are known. The result is never worse.</param>
    public (Pair[][] Places, Optimality Optimality) From(Pair[][]? start)
    {
        if (start is not null && aims.Judge(start, (_, _) => long.MaxValue) is { Proved: true } already)
        {
            return (start, already);
        }

        Engine.Load();
        var (best, stages) = (start ?? FindAny(), new List<Stage>());
        if (problem.PairsOf.Sum(own => own.Length) <= PairsPerEffort * Math.Clamp(effort, UsualEffort, 10 * UsualEffort))
        {
            (best, stages) = Improve(best, problem.People, ShareForTheWhole * effort);
        }

        Optimality Judge() => aims.Judge(best, (aim, score) => stages.Find(stage => aim < stage.End)?.BoundOf(aim, score) ?? long.MaxValue);
        var (parts, isProved) = (new Parts(problem), Judge().Proved);
        for (var inVain = 0; !isProved && Engine.EffortLeft > 0 && inVain < MostPartsInVain; )
        {
            var before = best;
            best = Improve(best, parts.Next(best), EffortForAPart).Places;
            inVain = IsBetter(best, before) ? 0 : inVain + 1;
        }

        return (best, Judge());
    }

    private bool IsBetter(Pair[][] one, Pair[][] other) => aims.ScoreOf(one).AsSpan().SequenceCompareTo(aims.ScoreOf(other)) > 0;

    /// <summary>Each stage keeps what those before it reached. It ends at the first that is not proved.</summary>
    private (Pair[][] Places, List<Stage> Stages) Improve(Pair[][] best, int[] free, double mostEffort)
    {
        var (model, stages, keptBack) = (new Model(problem, best, free), new List<Stage>(), Engine.EffortLeft - mostEffort);
        var measured = Array.ConvertAll(aims.All, aim => model.Measure(aim, aims));
        for (var first = 0; first < measured.Length; first = stages[^1].End)
        {
            var stage = new Stage(first, measured.Skip(first));
            stages.Add(stage);
            model.Sat.Maximize(stage.Objective);
            if (Environment.GetEnvironmentVariable("HINT") is "1" || (Environment.GetEnvironmentVariable("HINT") is "2" && free.Length < problem.People.Length)) model.Hint(best);
            var (status, solver) = Engine.Run(model.Sat, Engine.EffortLeft - keptBack);
            using (solver)
            {
                if (Environment.GetEnvironmentVariable("TRACE") is "1") Console.Error.WriteLine($"{free.Length} {status} wall {solver.WallTime():0.00} det {solver.Response!.DeterministicTime:0.00} size {model.Sat.Model.CalculateSize()} left {Engine.EffortLeft:0.0} {string.Join(' ', aims.ScoreOf(best))}");
                if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
                {
                    break;
                }

                // An equally good one is taken too, so that the next part starts from somewhere new.
                best = model.Read(solver) is var found && !IsBetter(best, found) ? found : best;
                stage.Bound = status == CpSolverStatus.Optimal ? solver.Value(stage.Objective) : (long)Math.Ceiling(solver.BestObjectiveBound);
                if (status == CpSolverStatus.Feasible)
                {
                    break;
                }

                stage.Values.ToList().ForEach(value => model.Sat.Add(value >= solver.Value(value)));
            }
        }

        return (best, stages);
    }

    /// <summary>Only held places can make the rules impossible: without any, to place nobody keeps them all.</summary>
    private Pair[][] FindAny()
    {
        var (status, found) = TryWithout(RuleKinds.None);
        if (found is not null || status != CpSolverStatus.Infeasible)
        {
            return found ?? throw new UnsolvableException("No allocation that keeps the held places and the rules was found within the effort. Raise \"effort\", or release some places.");
        }

        // A rule is no part of the conflict if that remains without it.
        var used = Array.FindAll(MayConflict, problem.Rules.Uses);
        var blameless = used.Aggregate(RuleKinds.None, (left, rule) => TryWithout(left | rule).Status == CpSolverStatus.Infeasible ? left | rule : left);
        var named = (used.Aggregate((all, rule) => all | rule) & ~blameless).Names().Select(name => $"\"{name}\"");
        throw new UnsolvableException($"No allocation keeps the held places together with {Wording.List(named)}. Release some of those places, or ease what is named.");
    }

    private (CpSolverStatus Status, Pair[][]? Found) TryWithout(RuleKinds rules)
    {
        var model = new Model(problem, [], problem.People, rules);
        var (status, solver) = Engine.Run(model.Sat, effort);
        using (solver)
        {
            return (status, status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null);
        }
    }
}
