using MatchingService.Core.Certificates;
using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>
/// The loop around <see cref="Minimums"/>. A team whose held places met its minimum, and that ends up short, keeps back
/// the last in the order of those who would leave it, and everything starts again.
/// <para>
/// That can close other teams, whose people then fill hers, so that she was kept back in vain and has a claim. In that
/// rare case those teams stay closed, and everyone is let go once more.
/// </para>
/// </summary>
internal static class UpheldMinimums
{
    /// <param name="instance">One that has rules.</param>
    /// <param name="solver">Starts a match under some terms.</param>
    /// <param name="watch">Stops it.</param>
    /// <param name="allowsClaims">Whether the solver passes people over anyway.</param>
    public static Allocation Solve(
        Instance instance,
        Func<Instance, Terms, SolveWatch, IOngoingMatch> solver,
        SolveWatch watch,
        bool allowsClaims = false
    )
    {
        var (terms, closedBefore) = (Terms.Of(instance), new Dictionary<int, int>());
        while (true)
        {
            var allocation = Minimums.Solve(instance, terms, solver, watch);
            if (TryKeepBack(allocation, terms))
            {
                continue;
            }

            if (allowsClaims || allocation.SizeWhenClosed!.Count == 0 || !IsAnyKeptBackInVain(allocation, terms))
            {
                return closedBefore.Count == 0
                    ? allocation
                    : new(instance, allocation.TeamOf, closedBefore.Concat(allocation.SizeWhenClosed!).ToDictionary());
            }

            terms = Terms.Of(instance) with { Quotas = terms.Quotas };
            foreach (var (team, size) in allocation.SizeWhenClosed)
            {
                (terms.Quotas[team], closedBefore[team]) = (0, size);
            }
        }
    }

    /// <summary>Pins them. An optional team may empty altogether.</summary>
    private static bool TryKeepBack(Allocation allocation, Terms terms)
    {
        var rules = allocation.Instance.Rules!;
        int Shortfall(int team) =>
            rules.IsUpheld(team) && (allocation.Size(team) > 0 || !rules.IsOptional[team]) ? rules.Minimums[team] - allocation.Size(team) : 0;
        int[] missing = [.. Enumerable.Range(0, rules.Minimums.Length).Select(Shortfall)];
        var anyShort = Array.Exists(missing, count => count > 0);
        for (var participant = rules.HeldAt.Length - 1; anyShort && participant >= 0; participant--)
        {
            if (rules.HeldAt[participant] is var held and not RuleBook.None && held != allocation.TeamOf[participant] && missing[held]-- > 0)
            {
                terms.Pin(participant, held);
            }
        }

        return anyShort;
    }

    private static bool IsAnyKeptBackInVain(Allocation allocation, Terms terms)
    {
        var rules = allocation.Instance.Rules!;
        bool CanBeSpared(int team, int participant) =>
            terms.IsPinned(participant) && !rules.IsPinned[participant] && allocation.Size(team) > rules.Minimums[team];
        return rules.HeldAt.Where(CanBeSpared).Any() && new Review(allocation, CancellationToken.None).Claims.Wronged.Count > 0;
    }
}
