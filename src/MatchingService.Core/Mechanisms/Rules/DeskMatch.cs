using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Closures;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>A plain solver at work on <see cref="Desks"/>, seen from outside in terms of teams.</summary>
internal sealed class DeskMatch : IOngoingMatch
{
    private readonly RuleBook rules;
    private readonly Func<(Desks, IOngoingMatch)> start;
    private Desks desks;
    private IOngoingMatch solver;

    private DeskMatch(Instance instance, Terms terms, bool keepsTies, Func<Desks, DeskLists, IOngoingMatch> startSolver)
    {
        rules = instance.Rules!;
        start = () =>
        {
            var fresh = new Desks(instance, terms, keepsTies);
            return (fresh, startSolver(fresh, new DeskLists(instance, fresh)));
        };
        (desks, solver) = start();
    }

    public static IOngoingMatch ByDeferredAcceptance(Instance instance, Terms terms, SolveWatch watch) =>
        Start(instance, terms, keepsTies: false, watch, (desks, lists) =>
            new DeferredAcceptance(lists.OfParticipants(), desks.Seats, desks.Turns, watch)
        );

    public static IOngoingMatch TwoSidedFair(Instance instance, Terms terms, SolveWatch watch) =>
        instance.ParticipantLists.HasTies || instance.ParticipantLists.HasNullTies
            ? WithTies(instance, terms, watch, TwoSidedFairSolver.Pace.Cheapest)
            : ByDeferredAcceptance(instance, terms, watch);

    public static IOngoingMatch WithTies(Instance instance, Terms terms, SolveWatch watch, TwoSidedFairSolver.Pace pace) =>
        Start(instance, terms, keepsTies: true, watch, (_, lists) => new TwoSidedFairSolver(lists.ToMarket(), watch, pace));

    /// <summary>With ties, not for a supervised team: its desk counts its fillers too, and only the last tie-break settles its size.</summary>
    public int SizeOf(int team)
    {
        var size = 0;
        for (var desk = desks.FirstOf(team); desk < desks.FirstOf(team + 1); desk++)
        {
            size += solver.SizeOf(desk);
        }

        return size;
    }

    // Closing a team in a cap frees room there, so that someone who was turned away might now be taken.
    public void Close(IEnumerable<int> teams)
    {
        if (teams.All(team => rules.CapOf(team) == RuleBook.None))
        {
            solver.Close(teams.SelectMany(desks.Of));
        }
        else
        {
            (desks, solver) = start();
        }
    }

    public int[] Finish() => Array.ConvertAll(solver.Finish(), desk => desk == Allocation.Unplaced ? desk : desks.All[desk].Team);

    /// <summary>Chooses the quickest way to go on when teams close.</summary>
    private static IOngoingMatch Start(
        Instance instance,
        Terms terms,
        bool keepsTies,
        SolveWatch watch,
        Func<Desks, DeskLists, IOngoingMatch> startSolver
    )
    {
        DeskMatch Match() => new(instance, terms, keepsTies, startSolver);
        var rules = instance.Rules!;
        if (!rules.TeamsThatMayClose().Any(rules.IsSupervised))
        {
            return Match();
        }

        if (CappedMatch.Takes(instance, keepsTies))
        {
            return new CappedMatch(instance, terms, keepsTies, () => Match().Finish(), watch);
        }

        return keepsTies ? new RepeatedMatch(() => Match().Finish()) : Match();
    }
}
