using MatchingService.Core.Instances;
using MatchingService.Core.Mechanisms.TwoSidedFair;

namespace MatchingService.Core.Mechanisms.Rules;

/// <summary>A plain solver at work on <see cref="Desks"/>, seen from outside in terms of teams.</summary>
internal sealed class DeskMatch(Desks desks, IOngoingMatch solver) : IOngoingMatch
{
    public static IOngoingMatch ByDeferredAcceptance(Instance instance, Terms terms, SolveWatch watch)
    {
        var desks = new Desks(instance, terms, usesFillers: false);
        return new DeskMatch(
            desks,
            new DeferredAcceptance(new DeskLists(instance, desks).OfParticipants(keepsRanks: false), desks.Seats, desks.Turns, watch)
        );
    }

    public static IOngoingMatch TwoSidedFair(Instance instance, Terms terms, SolveWatch watch) =>
        instance.ParticipantLists.HasTies || instance.ParticipantLists.HasNullTies
            ? WithTies(instance, terms, watch, TwoSidedFairSolver.Pace.Cheapest)
            : ByDeferredAcceptance(instance, terms, watch);

    public static IOngoingMatch WithTies(Instance instance, Terms terms, SolveWatch watch, TwoSidedFairSolver.Pace pace)
    {
        var desks = new Desks(instance, terms, usesFillers: true);
        return new DeskMatch(desks, new TwoSidedFairSolver(new DeskLists(instance, desks).ToMarket(), watch, pace));
    }

    /// <summary>Not for a supervised team, whose desk counts its fillers too.</summary>
    public int SizeOf(int team)
    {
        var size = 0;
        for (var desk = desks.FirstOf(team); desk < desks.FirstOf(team + 1); desk++)
        {
            size += solver.SizeOf(desk);
        }

        return size;
    }

    public void Close(IEnumerable<int> teams) => solver.Close(teams.SelectMany(desks.Of));

    public int[] Finish() => Array.ConvertAll(solver.Finish(), desk => desk == Allocation.Unplaced ? desk : desks.All[desk].Team);
}
