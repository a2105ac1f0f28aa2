using Google.OrTools.Sat;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.BestFit;

/// <summary>For held places that break a rule by themselves. Without any, to place nobody keeps all the rules.</summary>
internal sealed class Conflicts(Problem problem, Engine engine)
{
    private const int MostExamples = 5;

    private static readonly RuleKinds[] MayConflict =
    [
        RuleKinds.Optional,
        RuleKinds.CapMostTeams,
        RuleKinds.Mix,
        RuleKinds.Apart,
        RuleKinds.Together,
    ];

    private readonly double effortForEach = engine.EffortLeft;

    /// <summary>It throws if there is none, and names the rules that are in conflict.</summary>
    public Pair[][] FindAnyAllocation()
    {
        var (status, found) = TryWithout(RuleKinds.None);
        if (found is not null || status != CpSolverStatus.Infeasible)
        {
            return found
                ?? throw new UnsolvableException(
                    "No allocation that keeps the held places and the rules was found within the effort. Raise \"effort\", or release some places."
                );
        }

        // A rule is no part of the conflict if that remains without it.
        var used = Array.FindAll(MayConflict, problem.Rules.Uses);
        var blameless = used.Aggregate(RuleKinds.None, (left, rule) =>
            TryWithout(left | rule).Status == CpSolverStatus.Infeasible ? left | rule : left
        );
        var blamed = used.Aggregate((all, rule) => all | rule) & ~blameless;
        var held = Array.ConvertAll(problem.People, person => problem.PairsIn(person, allocation: null));
        var examples = problem.Breaches(held).Where(breach => blamed.HasFlag(breach.Rule)).Take(MostExamples).Select(breach => breach.Message);
        throw new UnsolvableException(
            $"No allocation keeps the held places together with {Wording.List(blamed.Names().Select(name => $"\"{name}\""))}. "
                + $"Release some of those places, or ease what is named. With the held places alone: {string.Join(' ', examples)}"
        );
    }

    private (CpSolverStatus Status, Pair[][]? Found) TryWithout(RuleKinds rules)
    {
        var model = new Model(problem, [], problem.People, rules);
        var (status, solver) = engine.Run(model.Sat, effortForEach);
        using (solver)
        {
            return (status, status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null);
        }
    }
}
