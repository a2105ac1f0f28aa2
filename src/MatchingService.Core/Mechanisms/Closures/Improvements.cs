namespace MatchingService.Core.Mechanisms.Closures;

/// <summary>
/// From a stable seating to the solver's. They differ by cycles of moves, and a cycle that is new passes through a team
/// that was touched, so only those are looked at.
/// </summary>
internal sealed class Improvements
{
    private const int None = CappedSeating.None;

    private readonly CappedSeating seating;
    private readonly Func<bool> mayGoOn;
    private readonly int[] cappedTeams;

    // Each of these keeps within the one before.
    private readonly SeatSearch wide;
    private readonly SeatSearch betweenTouched;
    private readonly SeatSearch ahead;
    private readonly SeatSearch onCycles;
    private readonly SeatSearch moves;

    /// <param name="seating">It was the solver's until its teams were touched.</param>
    /// <param name="mayGoOn">When it says no, the seating is left unfinished.</param>
    public Improvements(CappedSeating seating, Func<bool> mayGoOn)
    {
        (this.seating, this.mayGoOn) = (seating, mayGoOn);
        cappedTeams = [.. Enumerable.Range(0, seating.NodeCount).Where(node => seating.CapOf(node) != None)];
        wide = new SeatSearch(seating);
        betweenTouched = new SeatSearch(seating, wide);
        ahead = new SeatSearch(seating, betweenTouched);
        onCycles = new SeatSearch(seating, ahead);
        moves = new SeatSearch(seating, onCycles);
    }

    /// <summary>For strict lists: people trade seats around a cycle in which each is the best who waits for the next one's.</summary>
    public void TradeSeats(int closed)
    {
        var leadNowhere = new HashSet<int> { None, closed };

        // A trade touches more teams, which join the end of the list.
        for (var next = 0; next < seating.Touched.Count && mayGoOn(); next++)
        {
            var touched = seating.Touched[next];
            foreach (var team in seating.CapOf(touched) is var cap and not None ? seating.TeamsIn(cap) : [touched])
            {
                while (CycleFrom(team, leadNowhere) is { } cycle)
                {
                    cycle.ForEach(seating.Seat);
                    leadNowhere = [None, closed];
                }
            }
        }
    }

    /// <summary>For ties: each in order takes her earliest team, while those before her stay put and every cap keeps its size.</summary>
    public void SettleTies()
    {
        // The size of a team outside the caps does not depend on this, so where there are few caps only theirs need be settled.
        int[] teams = seating.Touched.Count < cappedTeams.Length ? [.. seating.Touched] : cappedTeams;
        wide.AheadOf(teams);
        betweenTouched.Behind(teams);
        var settled = new HashSet<int>();
        foreach (var team in teams.Where(settled.Add).TakeWhile(_ => mayGoOn()))
        {
            ahead.AheadOf(team);
            onCycles.Behind(team);
            var sharing = onCycles.Steps.Select(step => step.Node).Where(node => !seating.IsCap(node));
            settled.UnionWith(sharing);
            foreach (var participant in sharing.SelectMany(seating.Members).Order().TakeWhile(_ => mayGoOn()))
            {
                MoveToEarliest(participant);
            }
        }
    }

    /// <summary>The options that its people would take, or null.</summary>
    private List<int>? CycleFrom(int team, HashSet<int> leadNowhere)
    {
        var path = new OrderedDictionary<int, int>();
        while (!leadNowhere.Contains(team) && seating.LoadOf(team) > 0 && wide.Behind(team) is { } best)
        {
            if (!path.TryAdd(team, best.Option, out var start))
            {
                return [.. path.Values.Skip(start)];
            }

            team = seating.TeamOf(seating[best.Option].Participant);
        }

        leadNowhere.UnionWith(path.Keys.Append(team));
        return null;
    }

    private void MoveToEarliest(int participant)
    {
        var own = seating.TeamOf(participant);
        for (var option = seating.TierOf(participant); option < seating.SeatOf(participant); option++)
        {
            moves.Ahead(option, option + 1, firstMover: participant + 1);
            moves.Shift(moves.Steps.FindIndex(step => step.Node == own));
        }
    }
}
