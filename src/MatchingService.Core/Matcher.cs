using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Results;

namespace MatchingService.Core;

/// <summary>Solves, verifies and compares. Every result comes with a certificate that was checked independently of the solver.</summary>
public static class Matcher
{
    /// <summary>Computes a mechanism's allocation.</summary>
    /// <param name="instance">The preferences.</param>
    /// <param name="mechanism"><see cref="Mechanism.DefaultFor(Instance)"/> unless given.</param>
    /// <param name="explain">Ids of the participants whose outcome to explain.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InvalidInputException">The mechanism does not apply, or an id to explain is unknown.</exception>
    /// <exception cref="BrokenGuaranteeException">The allocation failed its own certificate.</exception>
    public static MatchingResult Solve(
        Instance instance,
        Mechanism? mechanism = null,
        IReadOnlyList<string>? explain = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(instance);
        mechanism ??= Mechanism.DefaultFor(instance);
        var faults = new FaultList();
        mechanism.CheckTakes(instance.Setting, instance.RulesUsed, faults);
        IdRules.CheckExplain(explain ?? [], instance.Participants, instance.Teams, faults);
        faults.ThrowIfAny();
        return ResultBuilder.Build(
            Run(instance, [mechanism], new SolveWatch(cancellationToken))[0].Allocation,
            mechanism,
            explain ?? [],
            cancellationToken
        );
    }

    /// <summary>Judges an allocation made anywhere. An unfair or infeasible one is no error: its certificate says what fails.</summary>
    /// <param name="instance">The preferences.</param>
    /// <param name="allocation">Participant ids with their team ids. Null, or no entry, means unplaced.</param>
    /// <param name="explain">Ids of the participants whose outcome to explain.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InvalidInputException">An id is unknown, or someone is unplaced in the balanced setting.</exception>
    public static MatchingResult Verify(
        Instance instance,
        IReadOnlyDictionary<string, string?> allocation,
        IReadOnlyList<string>? explain = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(allocation);
        return Judge(instance, GivenPlaces.Of(allocation), explain ?? [], cancellationToken);
    }

    /// <summary>As <see cref="Verify"/>, where people have several places.</summary>
    /// <param name="instance">The preferences.</param>
    /// <param name="timetables">Participant ids with their team ids, in the order of their picks. No entry means unplaced.</param>
    /// <param name="explain">Ids of the participants whose outcome to explain.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InvalidInputException">An id is unknown, or someone has one team twice.</exception>
    public static MatchingResult VerifyTimetables(
        Instance instance,
        IReadOnlyDictionary<string, IReadOnlyList<string>> timetables,
        IReadOnlyList<string>? explain = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(timetables);
        return Judge(instance, GivenPlaces.Of(timetables), explain ?? [], cancellationToken);
    }

    /// <summary>Runs the paper's three mechanisms and the two that they unite, as far as they apply, and sets each beside the default.</summary>
    /// <param name="instance">The preferences.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="BrokenGuaranteeException">An allocation failed its own certificate.</exception>
    public static Comparison Compare(Instance instance, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return ComparisonBuilder.Build(
            Run(instance, Mechanism.ToCompare(instance, chosen: null), new SolveWatch(cancellationToken)),
            cancellationToken
        );
    }

    /// <summary>Runs the default, and sets each of these beside it.</summary>
    /// <param name="instance">The preferences.</param>
    /// <param name="mechanisms">Those to compare.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="InvalidInputException">One of them does not apply.</exception>
    /// <exception cref="BrokenGuaranteeException">An allocation failed its own certificate.</exception>
    public static Comparison CompareWith(Instance instance, IReadOnlyList<Mechanism> mechanisms, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(mechanisms);
        var faults = new FaultList();
        foreach (var (index, mechanism) in mechanisms.Index())
        {
            mechanism.CheckTakes(instance.Setting, instance.RulesUsed, faults, $"options.compare[{index}]");
        }

        faults.ThrowIfAny();
        return ComparisonBuilder.Build(
            Run(instance, Mechanism.ToCompare(instance, mechanisms), new SolveWatch(cancellationToken)),
            cancellationToken
        );
    }

    /// <summary>A solver uses one core, so the other starts on the instance's hash, which the certificate will want.</summary>
    internal static (Mechanism Mechanism, IAllocation Allocation)[] Run(Instance instance, IEnumerable<Mechanism> mechanisms, SolveWatch watch)
    {
        _ = SideBySide.Start(instance.EntryCount, () => instance.Sha256);
        return [.. mechanisms.Select(mechanism => (mechanism, mechanism.Allocate(instance, watch)))];
    }

    private static MatchingResult Judge(
        Instance instance,
        Dictionary<string, string[]> places,
        IReadOnlyList<string> explain,
        CancellationToken cancellation
    )
    {
        var faults = new FaultList();
        IdRules.CheckAllocation(places, instance.Setting, instance.RulesUsed, instance.Participants, instance.Teams, faults);
        IdRules.CheckExplain(explain, instance.Participants, instance.Teams, faults);
        faults.ThrowIfAny();
        return ResultBuilder.Build(GivenPlaces.In(instance, places), mechanism: null, explain, cancellation);
    }
}
