using MatchingService.Core.Instances;

namespace MatchingService.Core.Mechanisms;

/// <summary>Finds best-fit's solver by name, so that the core depends on nothing, and referring to that package is all that a program does.</summary>
internal static class BestFitPackage
{
    private const string Name = "MatchingService.BestFit";

    private static readonly Func<Instance, SolveWatch, IAllocation>? Solver = Type.GetType($"{Name}.Solver, {Name}")
        ?.GetMethod(nameof(Solve))
        ?.CreateDelegate<Func<Instance, SolveWatch, IAllocation>>();

    public static bool IsPresent => Solver is not null;

    public static IAllocation Solve(Instance instance, SolveWatch watch) =>
        Solver?.Invoke(instance, watch)
        ?? throw new UnsolvableException($"'{Mechanism.BestFitName}' is in the package {Name}. Refer to that, or choose another mechanism.");
}
