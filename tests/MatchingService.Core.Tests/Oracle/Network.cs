using System.Numerics;

namespace MatchingService.Core.Tests.Oracle;

/// <summary>A flow network with exact gains, from "source" to "sink". Any value can name a node.</summary>
internal sealed class Network
{
    private Dictionary<object, int> nodes = new() { ["source"] = 0, ["sink"] = 1 };

    // Each arc is followed by its reverse.
    private List<(int From, int To, int Room, BigInteger Gain)> arcs = [];

    public Network Copy() => new() { nodes = new(nodes), arcs = [.. arcs] };

    public int Add(object from, object to, int capacity, BigInteger gain)
    {
        nodes.TryAdd(from, nodes.Count);
        nodes.TryAdd(to, nodes.Count);
        arcs.AddRange((nodes[from], nodes[to], capacity, gain), (nodes[to], nodes[from], 0, -gain));
        return arcs.Count - 2;
    }

    public bool Carries(int arc) => arcs[arc + 1].Room > 0;

    /// <summary>One unit at a time along the best path, found by Bellman-Ford, while that gains anything.</summary>
    public void SendHeaviestFlow()
    {
        var leaving = Enumerable.Range(0, arcs.Count).ToLookup(arc => arcs[arc].From);
        while (true)
        {
            var (best, via, queue) = (new BigInteger?[nodes.Count], new int[nodes.Count], new Queue<int>([0]));
            best[0] = 0;
            while (queue.TryDequeue(out var node))
            {
                foreach (var arc in leaving[node].Where(arc => arcs[arc].Room > 0))
                {
                    var (to, gain) = (arcs[arc].To, best[node].Value + arcs[arc].Gain);
                    if (best[to] is null || gain > best[to])
                    {
                        (best[to], via[to]) = (gain, arc);
                        if (!queue.Contains(to))
                        {
                            queue.Enqueue(to);
                        }
                    }
                }
            }

            if (!(best[1] > 0))
            {
                return;
            }

            for (var node = 1; node != 0; node = arcs[via[node]].From)
            {
                arcs[via[node]] = arcs[via[node]] with { Room = arcs[via[node]].Room - 1 };
                arcs[via[node] ^ 1] = arcs[via[node] ^ 1] with { Room = arcs[via[node] ^ 1].Room + 1 };
            }
        }
    }
}
