using MatchingService.Core.Instances;
using MatchingService.Core.Instances.Rules;
using MatchingService.Core.Mechanisms.Rules;

namespace MatchingService.Core.Mechanisms.MostPlaced;

/// <summary>
/// A minimum-cost flow whose nodes are the teams and then the caps. A participant is no node: she is a way into a team
/// while she is unplaced, and afterwards a way from hers to another. Each phase finds every node's distance, and then
/// seats people along shortest ways for as long as there are any, as Dinic's algorithm does.
/// </summary>
internal sealed class CheapestFlow
{
    private const int None = -1;
    private const long Unreachable = long.MaxValue;

    private readonly Offers offers;
    private readonly RuleBook? rules;
    private readonly int teams;
    private readonly int[] room;
    private readonly int[] needed;
    private readonly int[] offerOf;
    private readonly List<int>[] members;
    private readonly List<int> unplaced;
    private readonly int[] level;
    private readonly int[] nextWay;
    private readonly List<Step> path = [];
    private long[] distance;

    public CheapestFlow(Instance instance, Terms? terms)
    {
        (offers, rules, teams) = (new Offers(instance, terms), instance.Rules, instance.Teams.Count);
        room = [.. terms?.Quotas ?? instance.Seats, .. rules?.Caps.Select(cap => cap.Quota) ?? []];
        needed = [.. room.Select((_, node) => node < teams && rules?.IsOptional[node] == false ? rules.Minimums[node] : 0)];
        (offerOf, unplaced) = (Allocation.NobodyPlaced(instance), [.. Enumerable.Range(0, instance.Participants.Count)]);
        members = [.. Enumerable.Range(0, teams).Select(_ => new List<int>())];
        (level, nextWay, distance) = (new int[room.Length], new int[room.Length], new long[room.Length]);
    }

    public int[] Solve(SolveWatch watch)
    {
        while (FindDistances() is < 0 and var cheapest)
        {
            do
            {
                watch.Report(1 - ((double)unplaced.Count / offerOf.Length));
                FindLevels();
            } while (unplaced.RemoveAll(participant => TrySeat(participant, cheapest, watch)) > 0);
        }

        return Array.ConvertAll(offerOf, offer => offer == None ? Allocation.Unplaced : offers.Team[offer]);
    }

    /// <summary>For a team, the node of its cap.</summary>
    private int CapOf(int node) => node < teams && rules?.CapOf(node) is { } cap and not RuleBook.None ? teams + cap : None;

    /// <summary>What a way costs that ends here.</summary>
    private long CostToEnd(int node) =>
        room[node] == 0 || CapOf(node) != None || distance[node] == Unreachable
            ? Unreachable
            : distance[node] + (needed[node] > 0 ? offers.MinimumCost : 0);

    /// <summary>Dijkstra's algorithm, with the last distances as potentials. Returns the cost of the cheapest way to an end.</summary>
    private long FindDistances()
    {
        var (potential, queue) = (distance, new PriorityQueue<int, long>());
        Array.Fill(distance = new long[room.Length], Unreachable);
        void Reach(int node, long cost)
        {
            if (cost < distance[node])
            {
                distance[node] = cost;
                queue.Enqueue(node, cost - potential[node]);
            }
        }

        foreach (var participant in unplaced)
        {
            for (var offer = offers.Start[participant]; offer < offers.Start[participant + 1]; offer++)
            {
                Reach(offers.Team[offer], offers.Cost[offer]);
            }
        }

        while (queue.TryDequeue(out var node, out var reduced))
        {
            for (var way = 0; reduced == distance[node] - potential[node] && way < WaysFrom(node); way++)
            {
                if (!IsMember(node, way))
                {
                    Reach(ThroughCap(node, way), distance[node]);
                    continue;
                }

                var member = members[node][way];
                var paid = distance[node] - offers.Cost[offerOf[member]];
                for (var offer = offers.Start[member]; offer < offers.Start[member + 1]; offer++)
                {
                    Reach(offers.Team[offer], paid + offers.Cost[offer]);
                }
            }
        }

        return Enumerable.Range(0, room.Length).Min(CostToEnd);
    }

    // A team's ways are its members and then its cap. A cap's are its teams, one of which gives up a seat.
    private int WaysFrom(int node) => node < teams ? members[node].Count + 1 : rules!.Caps[node - teams].Teams.Length;

    private bool IsMember(int node, int way) => node < teams && way < members[node].Count;

    /// <summary>Where that way leads; the node itself when it is shut.</summary>
    private int ThroughCap(int node, int way) =>
        node < teams ? (room[node] > 0 && CapOf(node) != None ? CapOf(node) : node)
        : rules!.Caps[node - teams].Teams[way] is var team && members[team].Count > 0 ? team
        : node;

    private void FindLevels()
    {
        Array.Fill(level, None);
        Array.Clear(nextWay);
        var queue = new Queue<int>();
        void Visit(int from, int way, int newLevel)
        {
            while (Follow(from, way, None) is { } step)
            {
                level[step.Node] = newLevel;
                queue.Enqueue(step.Node);
            }
        }

        unplaced.ForEach(participant => Visit(None, participant, 0));
        while (queue.TryDequeue(out var node))
        {
            for (var way = 0; way < WaysFrom(node); way++)
            {
                Visit(node, way, level[node] + 1);
            }
        }
    }

    /// <summary>A step on a shortest way to a node of that level. From no node, the way is an unplaced participant.</summary>
    private Step? Follow(int from, int way, int wantedLevel)
    {
        if (from != None && !IsMember(from, way))
        {
            return ThroughCap(from, way) is var next && level[next] == wantedLevel && distance[next] == distance[from]
                ? new Step(next, None, None)
                : null;
        }

        var participant = from == None ? way : members[from][way];
        var paid = from == None ? 0 : distance[from] - offers.Cost[offerOf[participant]];
        for (var offer = offers.Start[participant]; offer < offers.Start[participant + 1]; offer++)
        {
            if (paid + offers.Cost[offer] == distance[offers.Team[offer]] && level[offers.Team[offer]] == wantedLevel)
            {
                return new Step(offers.Team[offer], participant, offer);
            }
        }

        return null;
    }

    private bool TrySeat(int participant, long cheapest, SolveWatch watch)
    {
        watch.ThrowIfCancelled();
        path.Clear();
        while (path.Count == 0 || CostToEnd(path[^1].Node) != cheapest)
        {
            var node = path.Count == 0 ? None : path[^1].Node;
            if (node != None && nextWay[node] >= WaysFrom(node))
            {
                level[node] = int.MaxValue;
                path.RemoveAt(path.Count - 1);
            }
            else if (Follow(node, node == None ? participant : nextWay[node], path.Count) is { } step)
            {
                path.Add(step);
            }
            else if (node == None)
            {
                return false;
            }
            else
            {
                nextWay[node]++;
            }
        }

        Shift();
        return true;
    }

    private void Shift()
    {
        for (var k = path.Count - 1; k >= 0; k--)
        {
            if (path[k] is (var team, not None and var participant, var offer))
            {
                if (k > 0)
                {
                    var (left, index) = (members[path[k - 1].Node], nextWay[path[k - 1].Node]);
                    left[index] = left[^1];
                    left.RemoveAt(left.Count - 1);
                    Count(path[k - 1].Node, -1);
                }

                offerOf[participant] = offer;
                members[team].Add(participant);
                Count(team, 1);
            }
        }
    }

    private void Count(int team, int more)
    {
        (room[team], needed[team]) = (room[team] - more, needed[team] - more);
        if (CapOf(team) != None)
        {
            room[CapOf(team)] -= more;
        }
    }

    private readonly record struct Step(int Node, int Participant, int Offer);
}
