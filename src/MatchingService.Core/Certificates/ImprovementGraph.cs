using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Every single step that hurts no one. A node is a group of one team's members who share a rank, or
/// <see cref="Outside"/>: the unplaced and the empty seats. A node's edges are the ways to replace one of that group:
/// <list type="bullet">
/// <item>by a participant who likes the team as well as her place, and whom it ranks no lower. The edge leads to her group;</item>
/// <item>by whoever could replace one of the team's next better group. This keeps the graph linear in the list entries;</item>
/// <item>by an empty seat, if the team ties the group with one;</item>
/// <item>in a <see cref="SeatPool"/>, by a newcomer to any of its teams that has a free seat. The pool has a node for that.</item>
/// </list>
/// A cycle is a feasible rearrangement, and it is a Pareto improvement exactly when one of its edges is a strict gain.
/// </summary>
internal sealed class ImprovementGraph
{
    public const int Outside = 0;
    public const int Nobody = -1;

    private readonly Allocation allocation;
    private readonly int[] groupOf;
    private readonly List<int> start = [0, 0];
    private readonly List<int> teamOfNode = [Allocation.Unplaced];
    private readonly Dictionary<int, int> poolOfTeam = [];
    private readonly int[] lastNodeOf;
    private readonly int firstPoolNode;
    private readonly List<Edge> edges;

    /// <param name="allocation">One that is within quotas and individually rational.</param>
    /// <param name="pools">Their teams must give everyone whom they accept rank 1.</param>
    public ImprovementGraph(Allocation allocation, IReadOnlyList<SeatPool> pools)
    {
        this.allocation = allocation;
        var instance = allocation.Instance;
        groupOf = new int[instance.Participants.Count];
        lastNodeOf = new int[instance.Teams.Count];
        foreach (var (index, pool) in pools.Index())
        {
            Array.ForEach(pool.Teams, team => poolOfTeam[team] = index);
        }

        NumberGroups();
        firstPoolNode = NodeCount;
        teamOfNode.AddRange(pools.Select(_ => Allocation.Unplaced));
        edges = new List<Edge>(NodeCount);
        AddOutsideEdges(pools);
        for (var team = 0; team < instance.Teams.Count; team++)
        {
            AddTeamEdges(team);
        }

        foreach (var pool in pools)
        {
            foreach (var team in pool.Teams.Where(allocation.HasFreeSeat))
            {
                edges.Add(new Edge(lastNodeOf[team], Nobody, IsGain: false));
            }

            start.Add(edges.Count);
        }
    }

    public int NodeCount => teamOfNode.Count;

    public int FirstEdge(int node) => start[node];

    public int EndOfEdges(int node) => start[node + 1];

    public Edge EdgeAt(int edge) => edges[edge];

    /// <summary>Where the mover of one of this node's edges goes.</summary>
    public int TeamOf(int node) => teamOfNode[node];

    private bool HasRoom(int team) => allocation.Instance.Setting == Setting.Quota && allocation.HasFreeSeat(team) && !poolOfTeam.ContainsKey(team);

    // A team with room has one more node after its members' groups: its empty seats. A team in a pool has exactly one node.
    private void NumberGroups()
    {
        for (var team = 0; team < allocation.Instance.Teams.Count; team++)
        {
            var previousRank = 0;
            foreach (var member in allocation.Members(team))
            {
                if (allocation.RankAtTeam[member] != previousRank)
                {
                    previousRank = allocation.RankAtTeam[member];
                    teamOfNode.Add(team);
                }

                groupOf[member] = NodeCount - 1;
            }

            if (poolOfTeam.ContainsKey(team) ? previousRank == 0 : HasRoom(team) && previousRank != allocation.Instance.TeamLists.NullRank(team))
            {
                teamOfNode.Add(team);
            }

            lastNodeOf[team] = NodeCount - 1;
        }
    }

    // The outside takes in whoever would as soon be unplaced, and gives up any empty seat.
    private void AddOutsideEdges(IReadOnlyList<SeatPool> pools)
    {
        for (var participant = 0; participant < groupOf.Length; participant++)
        {
            if (groupOf[participant] != Outside && allocation.OwnRank[participant] == allocation.Instance.ParticipantLists.NullRank(participant))
            {
                edges.Add(new Edge(groupOf[participant], participant, IsGain: false));
            }
        }

        foreach (var team in Enumerable.Range(0, lastNodeOf.Length).Where(HasRoom))
        {
            edges.Add(new Edge(lastNodeOf[team], Nobody, IsGain: false));
        }

        foreach (var (index, _) in pools.Index().Where(pool => pool.Item.HasRoom))
        {
            edges.Add(new Edge(firstPoolNode + index, Nobody, IsGain: true));
        }

        start[1] = edges.Count;
    }

    private void AddTeamEdges(int team)
    {
        var lists = allocation.Instance.TeamLists;
        var members = allocation.Members(team);
        var (entry, end) = (lists.Start[team], lists.Start[team + 1]);
        for (int node = start.Count - 1, member = 0; node < NodeCount && teamOfNode[node] == team; node++)
        {
            var rank = member < members.Length ? allocation.RankAtTeam[members[member]] : lists.NullRank(team);
            if (poolOfTeam.TryGetValue(team, out var pool))
            {
                rank = 1;
                edges.Add(new Edge(firstPoolNode + pool, Nobody, IsGain: false));
            }

            if (member > 0)
            {
                edges.Add(new Edge(node - 1, Nobody, IsGain: true));
            }

            if (rank == lists.NullRank(team) && member < members.Length)
            {
                edges.Add(new Edge(Outside, Nobody, IsGain: false));
            }

            for (; entry < end && lists.Rank[entry] <= rank; entry++)
            {
                var person = lists.Other[entry];
                var (rankOfTeam, ownRank) = (lists.RankByOther[entry], allocation.OwnRank[person]);
                if (allocation.TeamOf[person] == team)
                {
                    member++;
                }
                else if (rankOfTeam <= ownRank)
                {
                    edges.Add(new Edge(groupOf[person], person, rankOfTeam < ownRank || lists.Rank[entry] < rank));
                }
            }

            start.Add(edges.Count);
        }
    }

    /// <param name="Target">The node that must make up for a loss in its turn.</param>
    /// <param name="Mover">Who moves, or <see cref="Nobody"/>.</param>
    /// <param name="IsGain">Whether she or the team is strictly better off.</param>
    public readonly record struct Edge(int Target, int Mover, bool IsGain);
}

/// <summary>Teams that want only to be full together: the pool gains by one more member, and does not mind in which team.</summary>
internal sealed record SeatPool(int[] Teams, bool HasRoom);
