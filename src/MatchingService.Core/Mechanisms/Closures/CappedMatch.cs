using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.Closures;

/// <summary>
/// Follows a match while teams close inside caps, and tells each team's size without solving again. The allocation
/// itself is still the solver's.
/// <para>
/// The solvers cannot go on by themselves: a closure frees seats in its cap, which people who were turned away may now
/// have. So those seats first go to whoever waits for them, as do the seats that they leave. That is stable, and
/// <see cref="Improvements"/> makes it the stable allocation that the solver would give. Then the team's members go on
/// down their lists.
/// </para>
/// </summary>
internal sealed class CappedMatch : IOngoingMatch
{
    private const int None = CappedSeating.None;

    // Solving again costs about as much as looking at each option so many times.
    private const int LooksPerEntry = 10;

    private readonly Func<int[]> solve;
    private readonly bool keepsTies;
    private readonly long workPerSolve;
    private readonly SolveWatch watch;
    private readonly CappedSeating seating;
    private readonly SeatSearch search;
    private readonly Improvements improvements;
    private int[]? solved;
    private long mostWork;
    private int failuresInARow;
    private int closuresToSkip;

    /// <param name="instance">One that it <see cref="Takes"/>.</param>
    /// <param name="terms">The caller gives closed teams no seats there.</param>
    /// <param name="keepsTies">Whether the solver uses the participants' ties, or breaks them by team order.</param>
    /// <param name="solve">Gives the solver's allocation under the terms as they stand.</param>
    /// <param name="watch">Stops it.</param>
    public CappedMatch(Instance instance, Terms terms, bool keepsTies, Func<int[]> solve, SolveWatch watch)
    {
        (this.solve, this.keepsTies, this.watch) = (solve, keepsTies, watch);
        workPerSolve = 10_000 + (LooksPerEntry * instance.EntryCount);
        search = new SeatSearch(seating = new CappedSeating(instance, terms, keepsTies));
        improvements = new Improvements(seating, MayGoOn);
        seating.Adopt(solved = solve());
    }

    /// <summary>
    /// Where seats go by one ranking in each team or cap. With ties that must be the same ranking everywhere: no team
    /// ranks people, and nobody who may move holds a place.
    /// </summary>
    public static bool Takes(Instance instance, bool keepsTies)
    {
        var (rules, lists) = (instance.Rules!, instance.TeamLists);
        bool RanksNobody(int team) =>
            rules.IsSupervised(team)
            || lists.Start[team] == lists.Start[team + 1]
            || lists.Rank[lists.Start[team]] == lists.Rank[lists.Start[team + 1] - 1];
        return !rules.Uses(RuleKinds.Reserves)
            && Array.TrueForAll(rules.Caps, cap => cap.Sharing == CapSharing.ByRanking)
            && (!keepsTies || (!rules.Uses(RuleKinds.Current) && Enumerable.Range(0, instance.Teams.Count).All(RanksNobody)));
    }

    public int SizeOf(int team) => seating.LoadOf(team);

    public void Close(IEnumerable<int> teams)
    {
        // Where following takes longer than solving, it is tried more and more seldom.
        var follows = closuresToSkip-- <= 0;
        (solved, mostWork) = (null, seating.Work + (follows ? workPerSolve : 0));
        foreach (var team in teams)
        {
            Close(team);
        }

        if (MayGoOn())
        {
            failuresInARow = 0;
            return;
        }

        closuresToSkip = follows ? failuresInARow++ : closuresToSkip;
        seating.Adopt(solved = solve());
    }

    public int[] Finish() => solved ?? solve();

    private bool MayGoOn()
    {
        watch.ThrowIfCancelled();
        return seating.Work < mostWork;
    }

    private void Close(int team)
    {
        seating.Touched.Clear();
        seating.Close(team);
        List<int> leavers = [.. seating.Members(team)];
        while (seating.Members(team) is [.., var leaver] && MayGoOn())
        {
            seating.Unseat(leaver);
            Refill(team);
        }

        if (!keepsTies)
        {
            improvements.TradeSeats(closed: team);
        }

        leavers.FindAll(leaver => seating.SeatOf(leaver) == None).ForEach(SendOn);
        if (keepsTies)
        {
            improvements.SettleTies();
        }
    }

    /// <summary>Gives an empty seat to the best who waits, and hers to the next. The one that nobody waits for is the one picked last.</summary>
    private void Refill(int team)
    {
        while (team != None && MayGoOn())
        {
            if (search.Behind(team) is not { } best)
            {
                search.Shift(LatestPick(team));
                return;
            }

            search.Shift(best.Parent);
            team = seating.TeamOf(seating[best.Option].Participant);
            seating.Seat(best.Option);
        }
    }

    /// <summary>She goes down her list, and then whoever had to make room for her.</summary>
    private void SendOn(int participant)
    {
        while (seating.TierOf(participant) < seating.EndOfTier(participant) && MayGoOn())
        {
            search.Ahead(seating.TierOf(participant), seating.EndOfTier(participant));
            if (EarliestFreeSeat() is var free and not None)
            {
                search.Shift(free);
                return;
            }

            var (step, worst) = WorstWithinReach(participant);
            seating.TurnAway(worst);
            search.Shift(step);
            participant = worst;
        }
    }

    private int LatestPick(int emptied)
    {
        var own = seating.CapOf(emptied) is var cap and not None ? cap : emptied;
        var (latest, turn) = (None, seating.NextTurn(own));
        for (var step = 0; step < search.Steps.Count; step++)
        {
            var node = search.Steps[step].Node;
            if (seating.CapOf(node) == None && seating.NextTurn(node, fewer: 1) > turn)
            {
                (latest, turn) = (step, seating.NextTurn(node, fewer: 1));
            }
        }

        return latest;
    }

    private int EarliestFreeSeat()
    {
        var (earliest, turn) = (None, long.MaxValue);
        for (var step = 0; step < search.Steps.Count; step++)
        {
            var node = search.Steps[step].Node;
            if (seating.CapOf(node) == None && seating.HasRoom(node) && seating.NextTurn(node) < turn)
            {
                (earliest, turn) = (step, seating.NextTurn(node));
            }
        }

        return earliest;
    }

    /// <summary>With no step if it is the proposer herself.</summary>
    private (int Step, int Participant) WorstWithinReach(int proposer)
    {
        var (worstStep, worst) = (None, seating.TierOf(proposer));
        for (var step = 0; step < search.Steps.Count; step++)
        {
            if (seating.IsCap(search.Steps[step].Node))
            {
                continue;
            }

            foreach (var member in seating.Members(search.Steps[step].Node))
            {
                if (seating[seating.SeatOf(member)].Standing > seating[worst].Standing)
                {
                    (worstStep, worst) = (step, seating.SeatOf(member));
                }
            }
        }

        return (worstStep, seating[worst].Participant);
    }
}
