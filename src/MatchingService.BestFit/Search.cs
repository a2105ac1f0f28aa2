using Google.OrTools.Sat;

namespace MatchingService.BestFit;

/// <summary>Solves a problem as a whole if it is small enough. If that proves nothing, it improves what it has, a part at a time.</summary>
internal sealed class Search(Problem problem)
{
    private const int UsualEffort = 30;
    private const double ShareForTheWhole = 0.7;
    private const double EffortForAPart = 1;
    private const int PairsPerEffort = 1600;
    private const int PairsAlwaysWhole = 5_000;
    private const int MostPairsWhole = 200_000;
    private const int MostPartsInVain = 40;

    private readonly int effort = problem.Instance.Options.Effort ?? UsualEffort;
    private readonly Aims aims = new(problem);

    private Engine Engine => field ??= new(effort, problem.Watch);

    /// <param name="start">Places within the rules, if any are known. The result is never worse.</param>
    public (Pair[][] Places, Optimality Optimality) From(Pair[][]? start)
    {
        if (start is not null && aims.Judge(start, (_, _) => long.MaxValue) is { Proved: true } already)
        {
            return (start, already);
        }

        NativeLibraries.LoadSolver();
        try
        {
            return WholeAndThenParts(start);
        }
        finally
        {
            NativeLibraries.ReturnFreedMemory();
        }
    }

    private (Pair[][] Places, Optimality Optimality) WholeAndThenParts(Pair[][]? start)
    {
        var (best, stages) = (start ?? new Conflicts(problem, Engine).FindAnyAllocation(), new List<Stage>());
        if (problem.PairsOf.Sum(own => own.Length) <= Math.Clamp(PairsPerEffort * effort, PairsAlwaysWhole, MostPairsWhole))
        {
            (best, stages) = Improve(best, problem.People, ShareForTheWhole * effort);
        }

        Optimality Judge() =>
            aims.Judge(best, (aim, score) => stages.Find(stage => stage.First <= aim && aim < stage.End)?.BoundOf(aim, score) ?? long.MaxValue);
        if (Judge() is { Proved: true } proved)
        {
            return (best, proved);
        }

        // Whatever the effort, nobody goes without a place for want of a turn.
        var parts = new Parts(problem);
        foreach (var part in problem.Instance.NeedsBestFit ? parts.OfAllWhoLack(best) : [])
        {
            best = Improve(best, part, EffortForAPart).Places;
        }

        var inVain = 0;
        while (Engine.EffortLeft > 0 && inVain < MostPartsInVain)
        {
            var before = best;
            best = Improve(best, parts.Next(best), Math.Min(EffortForAPart, Engine.EffortLeft)).Places;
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

        // Aims that can get no better are only kept. That leaves smaller numbers, with which the solver is far quicker.
        var settled = aims.All.TakeWhile(aim => aims.ScoreOf(aim, best, problem.People) == aims.PlainBoundOf(aim, best)).ToList();
        foreach (var (aim, (value, _, most)) in settled.Zip(measured))
        {
            model.Sat.Add(value >= (aim.Kind == AimKind.Minimums ? most : aims.ScoreOf(aim, best, free)));
        }

        for (var first = settled.Count; first < measured.Length; first = stages[^1].End)
        {
            var stage = new Stage(first, measured.Skip(first));
            stages.Add(stage);
            model.Sat.Maximize(stage.Objective);
            var (status, solver) = Engine.Run(model.Sat, Engine.EffortLeft - keptBack);
            using (solver)
            {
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
}
