using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.BestFit;

/// <summary>The way in. The core finds this class by its name. Nothing here touches OR-Tools, which so loads only when a search needs it.</summary>
internal static class Solver
{
    public const int MostPairs = 1_000_000;

    public static IAllocation Solve(Instance instance, SolveWatch watch)
    {
        if (IsOnlyAFlow(instance))
        {
            return new Allocation(instance, Mechanism.MostPlaced.Run(instance, watch).TeamOf) { Optimality = Aims.Proved };
        }

        var pairs = Problem.CountPairs(instance);
        var problem =
            pairs <= MostPairs
                ? new Problem(instance, watch)
                : throw new UnsolvableException(
                    $"The request has {Wording.Number(pairs)} pairs of a participant and a team that accept each other, and best-fit takes {Wording.Number(MostPairs)}. "
                        + "Shorten the lists, split the request, or choose another mechanism."
                );
        var (places, optimality) = new Search(problem).From(StartFor(problem));
        var allocation = problem.ToAllocation(places, optimality);
        return allocation is Allocation { Instance.Rules: not null } onePlace
            ? new Allocation(instance, EmptySeats.Fill(onePlace, watch).TeamOf) { Optimality = optimality }
            : allocation;
    }

    /// <summary>Then most-placed has the same aims, and reaches them exactly.</summary>
    private static bool IsOnlyAFlow(Instance instance)
    {
        var lists = instance.ParticipantLists;
        bool MayBeOffHerList(int person) =>
            !lists.Shapes[person].IsOmitted
            && instance.Rules?.IsPinned[person] != true
            && lists.Of(person).Count > 0
            && lists.Rank[lists.Start[person + 1] - 1] > lists.Shapes[person].TierCount;
        return Mechanism.MostPlaced.Takes(instance)
            && instance.Options.Goal == Goal.RankSum
            && instance.Rules?.IsOptional.Contains(true) != true
            && !Enumerable.Range(0, lists.PartyCount).Any(MayBeOffHerList);
    }

    /// <summary>What we have without a solver, or else only the places that are held. Null when those break a rule.</summary>
    private static Pair[][]? StartFor(Problem problem)
    {
        var instance = problem.Instance;
        var quiet = new SolveWatch(problem.Watch.Cancellation);
        var usual = Array
            .Find([Mechanism.MostPlaced, Mechanism.TwoSidedFair, Mechanism.DeferredAcceptance], mechanism => mechanism.Takes(instance))
            ?.Allocate(instance, quiet);
        var start = problem.People.Select(person => problem.PairsIn(person, (usual as Allocation)?.BeforeOffers ?? usual)).ToArray();
        return problem.Breaches(start).Any() ? null : start;
    }
}
