using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>
/// The loop around a mechanism. While an optional team is short, the emptiest closes. Then the last in the order are
/// drafted to the teams that must run, and the rest are matched again. If that leaves an optional team short, it closes
/// too, and the drafts are made afresh.
/// </summary>
internal sealed class Minimums
{
    private readonly Instance instance;
    private readonly RuleBook rules;
    private readonly Func<Terms, IOngoingMatch> start;
    private readonly SolveWatch watch;
    private readonly Terms terms;
    private readonly int[] mayClose;
    private readonly Dictionary<int, int> sizeWhenClosed = [];

    private Minimums(Instance instance, Terms terms, Func<Instance, Terms, SolveWatch, IOngoingMatch> solver, SolveWatch watch)
    {
        (this.instance, rules, this.watch, this.terms) = (instance, instance.Rules!, watch, terms);
        start = given => solver(instance, given, watch);
        mayClose = [.. rules.TeamsThatMayClose()];
    }

    /// <summary>The terms are not changed.</summary>
    public static Allocation Solve(Instance instance, Terms terms, Func<Instance, Terms, SolveWatch, IOngoingMatch> solver, SolveWatch watch) =>
        new Minimums(instance, terms with { Quotas = [.. terms.Quotas] }, solver, watch).CloseAndDraft();

    /// <summary>By the share of its minimum that it has; of equals, the later in the team order. One that has nobody need not close.</summary>
    public static int? FindEmptiest(int[] mayClose, Func<int, int> sizeOf, int[] minimums)
    {
        (int? Team, long Size, long Minimum) emptiest = (null, 1, 1);
        foreach (var team in mayClose)
        {
            var (size, minimum) = (sizeOf(team), minimums[team]);
            if (size > 0 && size < minimum && size * emptiest.Minimum <= emptiest.Size * minimum)
            {
                emptiest = (team, size, minimum);
            }
        }

        return emptiest.Team;
    }

    private Allocation CloseAndDraft()
    {
        int[] teamOf;
        do
        {
            teamOf = SolveAndClose();
            teamOf = FindEmptiest(SizesIn(teamOf)) is null ? Draft(teamOf) : teamOf;
        } while (TryCloseEmptiest(SizesIn(teamOf)) is not null);
        return new Allocation(instance, teamOf, sizeWhenClosed);
    }

    private int[] SolveAndClose()
    {
        var match = start(terms);
        while (TryCloseEmptiest(match.SizeOf) is { } closed)
        {
            match.Close([closed]);
        }

        return match.Finish();
    }

    private int? TryCloseEmptiest(Func<int, int> sizeOf)
    {
        watch.ThrowIfCancelled();
        var emptiest = FindEmptiest(sizeOf);
        if (emptiest is { } team)
        {
            (terms.Quotas[team], sizeWhenClosed[team]) = (0, sizeOf(team));
        }

        return emptiest;
    }

    private int? FindEmptiest(Func<int, int> sizeOf) => FindEmptiest(mayClose, sizeOf, rules.Minimums);

    private int[] Draft(int[] teamOf)
    {
        var drafted = terms.Copy();
        while (TryDraft(teamOf, drafted))
        {
            teamOf = start(drafted).Finish();
        }

        return teamOf;
    }

    /// <summary>Pins people to the teams that are short, which then take no more than their minimum.</summary>
    private bool TryDraft(int[] teamOf, Terms drafted)
    {
        var (lists, sizes, anyDrafted) = (instance.ParticipantLists, CountMembers(teamOf), false);
        for (var participant = teamOf.Length - 1; participant >= 0 && rules.Uses(RuleKinds.Minimum); participant--)
        {
            var own = teamOf[participant];
            var canBeSpared = drafted.HeldAt[participant] == RuleBook.None && (own == Allocation.Unplaced || sizes[own] > rules.Minimums[own]);
            for (var entry = lists.Start[participant]; canBeSpared && entry < lists.Start[participant + 1]; entry++)
            {
                var team = lists.Other[entry];
                if (!rules.IsOptional[team] && sizes[team] < rules.Minimums[team] && lists.RankByOther[entry] != PreferenceLists.Unacceptable)
                {
                    sizes[team]++;
                    if (own != Allocation.Unplaced)
                    {
                        sizes[own]--;
                    }

                    drafted.Pin(participant, team);
                    (drafted.Quotas[team], anyDrafted) = (rules.Minimums[team], true);
                    break;
                }
            }
        }

        return anyDrafted;
    }

    private Func<int, int> SizesIn(int[] teamOf)
    {
        var sizes = CountMembers(teamOf);
        return team => sizes[team];
    }

    private int[] CountMembers(int[] teamOf)
    {
        var sizes = new int[instance.Teams.Count];
        foreach (var team in teamOf)
        {
            if (team != Allocation.Unplaced)
            {
                sizes[team]++;
            }
        }

        return sizes;
    }
}
