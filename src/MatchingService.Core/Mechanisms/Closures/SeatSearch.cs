namespace MatchingService.Core.Mechanisms.Closures;

/// <summary>
/// Finds where one person too many, or one empty seat, can be passed on to: by people moving within their ties, and by
/// a cap giving one team's seat to another. What it finds is good until the next search.
/// </summary>
/// <param name="seating">Whom it moves.</param>
/// <param name="within">If given, it keeps to the nodes that this last reached.</param>
internal sealed class SeatSearch(CappedSeating seating, SeatSearch? within = null)
{
    private const int None = CappedSeating.None;

    private readonly bool[] isSeen = new bool[seating.NodeCount];

    /// <summary>The nodes that were reached, each once.</summary>
    public List<Step> Steps { get; } = [];

    public bool HasReached(int node) => isSeen[node];

    /// <summary>Where someone who takes one of these options could make room.</summary>
    /// <param name="first">The first option.</param>
    /// <param name="end">One past the last.</param>
    /// <param name="firstMover">Those before her in the order stay where they are.</param>
    public void Ahead(int first, int end, int firstMover = 0)
    {
        Begin();
        Offer(first, end, None);
        GoAhead(firstMover);
    }

    /// <summary>The same for one person too many in any of these teams.</summary>
    public void AheadOf(params ReadOnlySpan<int> teams)
    {
        Begin(teams);
        GoAhead(firstMover: 0);
    }

    /// <summary>Where a seat that is empty in any of these teams could be filled from. Returns the best who waits at any of those, with the one that she likes best.</summary>
    public Step? Behind(params ReadOnlySpan<int> teams)
    {
        Step? best = null;
        Begin(teams);
        for (var step = 0; step < Steps.Count; step++)
        {
            var node = Steps[step].Node;
            if (seating.IsCap(node))
            {
                ReachTeamsOf(node, step, needsRoom: true);
                continue;
            }

            Reach(seating.CapOf(node), None, step);
            foreach (var option in seating.IsOpen(node) ? seating.OptionsAt(node) : [])
            {
                seating.Work++;
                var (participant, _, tier, standing) = seating[option];
                if (tier == seating.TierOf(participant))
                {
                    Reach(seating.TeamOf(participant), option, step);
                }
                else if (
                    tier < seating.TierOf(participant)
                    && (best is not { Option: var rival } || (standing, tier).CompareTo((seating[rival].Standing, seating[rival].Tier)) < 0)
                )
                {
                    best = new Step(node, option, step);
                }
            }
        }

        return best;
    }

    /// <summary>Makes the moves that lead to this step.</summary>
    public void Shift(int step)
    {
        for (; step != None; step = Steps[step].Parent)
        {
            if (Steps[step].Option != None)
            {
                seating.Seat(Steps[step].Option);
            }
        }
    }

    private void GoAhead(int firstMover)
    {
        for (var step = 0; step < Steps.Count; step++)
        {
            var node = Steps[step].Node;
            if (seating.IsCap(node))
            {
                ReachTeamsOf(node, step, needsRoom: false);
                continue;
            }

            Reach(seating.HasRoom(node) ? seating.CapOf(node) : None, None, step);
            foreach (var member in seating.Members(node))
            {
                if (member >= firstMover)
                {
                    Offer(seating.TierOf(member), seating.EndOfTier(member), step);
                }
            }
        }
    }

    private void Offer(int first, int end, int parent)
    {
        seating.Work += end - first;
        for (var option = first; option < end; option++)
        {
            Reach(seating.IsOpen(seating[option].Team) ? seating[option].Team : None, option, parent);
        }
    }

    private void ReachTeamsOf(int cap, int parent, bool needsRoom)
    {
        seating.Work += seating.TeamsIn(cap).Length;
        foreach (var team in seating.TeamsIn(cap))
        {
            Reach((needsRoom ? seating.HasRoom(team) : seating.LoadOf(team) > 0) ? team : None, None, parent);
        }
    }

    private void Reach(int node, int option, int parent)
    {
        if (node != None && !isSeen[node] && within?.HasReached(node) != false)
        {
            isSeen[node] = true;
            Steps.Add(new Step(node, option, parent));
        }
    }

    private void Begin(params ReadOnlySpan<int> teams)
    {
        Steps.ForEach(step => isSeen[step.Node] = false);
        Steps.Clear();
        foreach (var team in teams)
        {
            Reach(team, None, None);
        }
    }

    /// <summary>Someone's taking <paramref name="Option"/> links this node with that of step <paramref name="Parent"/>. To or from a cap, nobody moves.</summary>
    public readonly record struct Step(int Node, int Option, int Parent);
}
