namespace MatchingService.Core.Certificates;

/// <summary>Tarjan's algorithm, with its own stack: a chain of moves can be as long as there are participants.</summary>
internal static class StrongComponents
{
    /// <summary>For each node, a number that it shares with exactly the nodes on a cycle with it.</summary>
    public static int[] Of(ImprovementGraph graph)
    {
        const int Finished = int.MaxValue;
        var component = new int[graph.NodeCount];
        var lowest = new int[graph.NodeCount];
        var unfinished = new Stack<int>();
        var path = new Stack<(int Node, int Edge, int Arrival)>();
        var clock = 0;
        for (var root = 0; root < graph.NodeCount; root++)
        {
            if (lowest[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPop(out var top))
            {
                var (node, edge, arrival) = top;
                var end = graph.EndOfEdges(node);
                for (; edge < end && lowest[graph.EdgeAt(edge).Target] is var low and not 0; edge++)
                {
                    lowest[node] = Math.Min(lowest[node], low);
                }

                if (edge < end)
                {
                    // This edge is read again on the way back, when its target has a number.
                    path.Push((node, edge, arrival));
                    Enter(graph.EdgeAt(edge).Target);
                }
                else if (lowest[node] == arrival)
                {
                    var member = -1;
                    while (member != node)
                    {
                        member = unfinished.Pop();
                        (component[member], lowest[member]) = (node, Finished);
                    }
                }
            }
        }

        return component;

        void Enter(int node)
        {
            lowest[node] = ++clock;
            unfinished.Push(node);
            path.Push((node, graph.FirstEdge(node), clock));
        }
    }
}
