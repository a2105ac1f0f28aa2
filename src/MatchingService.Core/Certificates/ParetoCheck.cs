using MatchingService.Core.Instances;

namespace MatchingService.Core.Certificates;

/// <summary>
/// An allocation can be improved exactly when a strict gain lies inside a strongly connected component of its
/// <see cref="ImprovementGraph"/>. Each such component gives one witness: a short cycle through that gain.
/// </summary>
internal static class ParetoCheck
{
    public static Finding Run(Allocation allocation, IReadOnlyList<SeatPool> pools)
    {
        var graph = new ImprovementGraph(allocation, pools);
        var component = StrongComponents.Of(graph);
        var hasWitness = new HashSet<int>();
        var finding = new Finding();
        for (var node = 0; node < graph.NodeCount && finding.WantsWitness; node++)
        {
            for (var edge = graph.FirstEdge(node); edge < graph.EndOfEdges(node); edge++)
            {
                var gain = graph.EdgeAt(edge);
                if (gain.IsGain && component[gain.Target] == component[node] && hasWitness.Add(component[node]))
                {
                    finding.Add(Improvement.Describe(allocation, MovesOnCycle(graph, component, node, edge)));
                }
            }
        }

        return finding;
    }

    private static List<(int Participant, int Team)> MovesOnCycle(ImprovementGraph graph, int[] component, int origin, int firstEdge)
    {
        var reachedBy = new Dictionary<int, (int Node, int Edge)> { [graph.EdgeAt(firstEdge).Target] = (origin, firstEdge) };
        var queue = new Queue<int>(reachedBy.Keys);
        while (!reachedBy.ContainsKey(origin))
        {
            var node = queue.Dequeue();
            for (var edge = graph.FirstEdge(node); edge < graph.EndOfEdges(node); edge++)
            {
                var target = graph.EdgeAt(edge).Target;
                if (component[target] == component[origin] && reachedBy.TryAdd(target, (node, edge)))
                {
                    queue.Enqueue(target);
                }
            }
        }

        // Walked backwards, each mover takes the place that the next one leaves.
        var moves = new List<(int, int)>();
        var step = (Node: origin, Edge: -1);
        do
        {
            step = reachedBy[step.Node];
            if (graph.EdgeAt(step.Edge).Mover is var mover and not ImprovementGraph.Nobody)
            {
                moves.Add((mover, graph.TeamOf(step.Node)));
            }
        } while (step.Edge != firstEdge);
        return moves;
    }
}
