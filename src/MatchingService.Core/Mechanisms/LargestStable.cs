using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Core.Mechanisms;

/// <summary>
/// Searches for a large stable allocation; finding the largest is NP-hard. Deferred acceptance on three copies of each
/// pair is stable, and within 3/2 of the largest, however the participants order their ties. So the search climbs over
/// those orders for a bounded number of steps, first with three copies and then with one, which can reach any stable allocation. It extends each outcome by <see cref="StableChains"/>.
/// </summary>
internal sealed class LargestStable(Instance instance, SolveWatch watch)
{
    private const long AllSteps = 20_000_000;
    private const int MostTries = 1_500;
    private const int MostTriesPerParticipant = 20;

    // The first tries use three copies and change many lists. The rest stay near the best, and change few.
    private const int OneTryInIsFar = 8;
    private const int OneInChangesFar = 4;
    private const int OneInChangesNear = 30;

    private const int MostExtensions = 30;
    private const int AfterAllTiers = 1 << 29;

    private readonly PreferenceLists lists = instance.ParticipantLists;
    private readonly Dice dice = new();

    public static int[] Solve(Instance instance, SolveWatch watch) => new LargestStable(instance, watch).Search();

    private static int PlacedIn(int[] teamOf) => teamOf.Length - teamOf.Count(Allocation.Unplaced);

    private int[] Search()
    {
        var fair = TwoSidedFairSolver.Solve(instance, watch);
        var most = Math.Min(
            instance.Seats.Sum(seats => (long)seats),
            Enumerable.Range(0, fair.Length).Count(participant => EntriesOf(participant).Any(IsMutual))
        );

        // Without ties every stable allocation places the same people.
        if (PlacedIn(fair) == most || !(lists.HasTies || lists.HasNullTies || instance.TeamLists.HasTies || instance.TeamLists.HasNullTies))
        {
            return fair;
        }

        var order = Enumerable.Range(0, lists.EntryCount).ToArray();
        var best = MatchCopies(order);
        var tries = lists.HasTies
            ? Math.Min(
                Math.Min(MostTries, (long)MostTriesPerParticipant * fair.Length),
                AllSteps / (lists.EntryCount + fair.Length + instance.Teams.Count)
            )
            : 0;
        for (var attempt = 0; attempt < tries && PlacedIn(best) < most; attempt++)
        {
            var isNear = attempt >= tries / OneTryInIsFar;
            var changed = Change(isNear ? WithOwnTeamFirst(order, best) : order, best, isNear ? OneInChangesNear : OneInChangesFar);
            var found = isNear ? MatchNear(changed, best) : MatchCopies(changed);
            (order, best) = PlacedIn(found) >= PlacedIn(best) ? (changed, found) : (order, best);
        }

        for (var (round, placed) = (0, -1); round < MostExtensions && PlacedIn(best) > placed; round++)
        {
            (placed, best) = (PlacedIn(best), StableChains.Extend(instance, best));
        }

        return PlacedIn(best) > PlacedIn(fair) ? best : fair;
    }

    private IEnumerable<int> EntriesOf(int participant) =>
        Enumerable.Range(lists.Start[participant], lists.Start[participant + 1] - lists.Start[participant]);

    private bool IsMutual(int entry) => lists.RankByOther[entry] != PreferenceLists.Unacceptable;

    /// <summary>Some participants try one of their tied teams first: often one that has room, or else any.</summary>
    private int[] Change(int[] order, int[] teamOf, int oneIn)
    {
        var (changed, free) = (order.ToArray(), instance.Seats.ToArray());
        foreach (var team in teamOf.Where(team => team != Allocation.Unplaced))
        {
            free[team]--;
        }

        for (var left = 1 + dice.Roll(1 + (teamOf.Length / oneIn)); left > 0; left--)
        {
            var participant = dice.Roll(teamOf.Length);
            var own = changed.AsSpan(lists.Start[participant]..lists.Start[participant + 1]);
            var from = own.IsEmpty ? 0 : dice.Roll(own.Length);
            for (var k = own.Length - 1; k >= 0; k--)
            {
                from = free[lists.Other[own[k]]] > 0 && dice.Roll(2) == 0 ? k : from;
            }

            PutFirstInItsTier(own, from);
        }

        return changed;
    }

    private void PutFirstInItsTier(Span<int> own, int from)
    {
        while (from > 0 && lists.Rank[own[from - 1]] == lists.Rank[own[from]])
        {
            (own[from - 1], own[from]) = (own[from], own[from - 1]);
            from--;
        }
    }

    private int[] WithOwnTeamFirst(int[] order, int[] teamOf)
    {
        for (var participant = 0; participant < teamOf.Length; participant++)
        {
            var own = order.AsSpan(lists.Start[participant]..lists.Start[participant + 1]);
            for (var k = 0; k < own.Length; k++)
            {
                PutFirstInItsTier(own, lists.Other[own[k]] == teamOf[participant] ? k : 0);
            }
        }

        return order;
    }

    /// <summary>With one copy, and teams that keep their members on a tie, it stays near the allocation that there is.</summary>
    private int[] MatchNear(int[] order, int[] teamOf)
    {
        var copies = new ListWriter(lists.PartyCount, lists.EntryCount, keepsRanks: false);
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            for (var k = lists.Start[participant]; k < lists.Start[participant + 1]; k++)
            {
                Add(copies, order.AsSpan(k, 1), lists.Other[order[k]] == teamOf[participant] ? 0 : 1);
            }

            copies.EndList(default);
        }

        return Match(copies);
    }

    /// <summary>She tries each tier's first copies and then its second, and after all tiers the third. A team takes third and second copies tier by tier, and first copies last.</summary>
    private int[] MatchCopies(int[] order)
    {
        var copies = new ListWriter(lists.PartyCount, 3 * lists.EntryCount, keepsRanks: false);
        for (var participant = 0; participant < lists.PartyCount; participant++)
        {
            var (first, last) = (lists.Start[participant], lists.Start[participant + 1]);
            for (int tier = first, end = first; tier < last; tier = end)
            {
                while (end < last && lists.Rank[end] == lists.Rank[tier])
                {
                    end++;
                }

                Add(copies, order.AsSpan(tier..end), AfterAllTiers);
                Add(copies, order.AsSpan(tier..end), 1);
            }

            Add(copies, order.AsSpan(first..last), 0);
            copies.EndList(default);
        }

        return Match(copies);
    }

    private int[] Match(ListWriter copies) =>
        StableChains.Extend(instance, new DeferredAcceptance(copies.ToLists(), instance.Seats, Turns.Plain(instance.Teams.Count), watch).Finish());

    private void Add(ListWriter copies, ReadOnlySpan<int> entries, int handicap)
    {
        foreach (var entry in entries)
        {
            if (IsMutual(entry))
            {
                copies.Add(lists.Other[entry], rank: 0, (2 * lists.RankByOther[entry]) + handicap);
            }
        }
    }
}
