using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// Every single step that hurts no one. A node is a group of one team's members who share a rank, or
/// <see cref="Outside"/>: the unplaced and the empty seats. A node's edges are the ways to replace one of that group:
/// <list type="bullet">
/// <item>by a participant who likes the team as well as her place, and whom it ranks no lower. The edge leads to her group;</item>
/// <item>by whoever could replace one of the team's next better group. This keeps the graph linear in the list entries;</item>
/// <item>by an empty seat, if the team ties the group with one.</item>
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
    private readonly Edge[] edges;
    private int edgeCount;

    /// <param name="allocation">One that is within quotas and individually rational.</param>
    public ImprovementGraph(Allocation allocation)
    {
        this.allocation = allocation;
        var instance = allocation.Instance;
        groupOf = new int[instance.Participants.Count];
        NumberGroups();
        edges = GC.AllocateUninitializedArray<Edge>(instance.TeamLists.EntryCount + (3 * NodeCount) + groupOf.Length);
        AddOutsideEdges();
        for (var team = 0; team < instance.Teams.Count; team++)
        {
            AddTeamEdges(team);
        }
    }

    public int NodeCount => teamOfNode.Count;

    public int FirstEdge(int node) => start[node];

    public int EndOfEdges(int node) => start[node + 1];

    public ref readonly Edge EdgeAt(int edge) => ref edges[edge];

    /// <summary>Where the mover of one of this node's edges goes.</summary>
    public int TeamOf(int node) => teamOfNode[node];

    private bool HasRoom(int team) => allocation.Instance.Setting == Setting.Quota && allocation.HasFreeSeat(team);

    // A team with room has one more node after its members' groups: its empty seats.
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

            if (HasRoom(team) && previousRank != allocation.Instance.TeamLists.NullRank(team))
            {
                teamOfNode.Add(team);
            }
        }
    }

    // The outside takes in whoever would as soon be unplaced, and gives up any empty seat.
    private void AddOutsideEdges()
    {
        for (var participant = 0; participant < groupOf.Length; participant++)
        {
            if (groupOf[participant] != Outside && allocation.OwnRank[participant] == allocation.Instance.ParticipantLists.NullRank(participant))
            {
                edges[edgeCount++] = new Edge(groupOf[participant], participant, IsGain: false);
            }
        }

        for (var node = 1; node < NodeCount; node++)
        {
            if ((node + 1 == NodeCount || teamOfNode[node + 1] != teamOfNode[node]) && HasRoom(teamOfNode[node]))
            {
                edges[edgeCount++] = new Edge(node, Nobody, IsGain: false);
            }
        }

        start[1] = edgeCount;
    }

    private void AddTeamEdges(int team)
    {
        var lists = allocation.Instance.TeamLists;
        var members = allocation.Members(team);
        var (entry, end) = (lists.Start[team], lists.Start[team + 1]);
        for (int node = start.Count - 1, member = 0; node < NodeCount && teamOfNode[node] == team; node++)
        {
            var rank = member < members.Length ? allocation.RankAtTeam[members[member]] : lists.NullRank(team);
            if (member > 0)
            {
                edges[edgeCount++] = new Edge(node - 1, Nobody, IsGain: true);
            }

            if (rank == lists.NullRank(team) && member < members.Length)
            {
                edges[edgeCount++] = new Edge(Outside, Nobody, IsGain: false);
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
                    edges[edgeCount++] = new Edge(groupOf[person], person, rankOfTeam < ownRank || lists.Rank[entry] < rank);
                }
            }

            start.Add(edgeCount);
        }
    }

    /// <param name="Target">The node that must make up for a loss in its turn.</param>
    /// <param name="Mover">Who moves, or <see cref="Nobody"/>.</param>
    /// <param name="IsGain">Whether she or the team is strictly better off.</param>
    public readonly record struct Edge(int Target, int Mover, bool IsGain);
}
