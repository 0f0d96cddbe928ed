using ProvGraph.Core.Datalog;
using ProvGraph.Core.Graphs;

namespace ProvGraph.Core.Views;

/// <summary>The height, in nodes, of the lowest proof tree of each node that holds.</summary>
internal static class ProofHeights
{
    // Breadth first from the leaves: a derivation is settled by its last goal, any other node by its first child.
    public static int[] Of(Graph graph)
    {
        var heights = new int[graph.NodeCount];
        var awaited = new int[graph.NodeCount];
        var leaves = new List<int>();
        var upwards = new EdgeList();
        foreach (var nodes in graph.Families)
        {
            var family = nodes.Family;
            var isLeafGoal = family.Literal is Negation or Comparison;
            foreach (var node in Enumerable.Range(nodes.First, nodes.Count).Where(graph.Holds))
            {
                if (isLeafGoal || graph.IsStored(node))
                {
                    leaves.Add(node);
                    heights[node] = isLeafGoal ? 1 : 0;
                    continue;
                }

                awaited[node] = family.Kind == NodeKind.Rule ? graph.ChildrenOf(node).Length : 1;
                foreach (var child in graph.ChildrenOf(node))
                {
                    upwards.Add(child, node);
                }
            }
        }

        var (firstParent, parents) = upwards.GroupBySource([.. Enumerable.Range(0, graph.NodeCount)]);

        // Stored rows have the lower numbers, so the queue starts in order of height.
        var settled = new Queue<int>(leaves);
        while (settled.TryDequeue(out var node))
        {
            foreach (var parent in parents.AsSpan(firstParent[node]..firstParent[node + 1]))
            {
                if (--awaited[parent] == 0)
                {
                    heights[parent] = heights[node] + 1;
                    settled.Enqueue(parent);
                }
            }
        }

        return heights;
    }
}
