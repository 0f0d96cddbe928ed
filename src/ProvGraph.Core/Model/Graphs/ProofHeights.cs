namespace ProvGraph.Core.Model.Graphs;

/// <summary>
/// The height of the lowest proof tree of each node that holds. Stored rows, negated goals and comparisons have
/// height 0, and a derivation is one above its highest goal.
/// </summary>
internal static class ProofHeights
{
    // Breadth first from the leaves: a derivation is settled by its last child, any other node by its first.
    public static int[] Of(Graph graph)
    {
        var upwards = new EdgeList();
        var awaited = new int[graph.NodeCount];
        var isRule = new bool[graph.NodeCount];
        List<int> level = [], next = [];
        foreach (var nodes in graph.Families)
        {
            var isLeaf = nodes.Family.Literal is { InnerAtom: null } or { IsNegated: true };
            foreach (var node in Enumerable.Range(nodes.First, nodes.Count).Where(graph.Holds))
            {
                var children = isLeaf || graph.NeedsNoProof(node) ? [] : graph.ChildrenOf(node);
                isRule[node] = nodes.Family.Kind == NodeKind.Rule;
                awaited[node] = isRule[node] ? children.Length : 1;
                if (children.IsEmpty)
                {
                    (isRule[node] ? next : level).Add(node);
                }

                foreach (var child in children)
                {
                    upwards.Add(child, node);
                }
            }
        }

        var (firstParent, parents) = upwards.GroupBySource(graph.NodeCount);
        var heights = new int[graph.NodeCount];
        for (var height = 0; level.Count + next.Count > 0; height++, (level, next) = (next, []))
        {
            for (var i = 0; i < level.Count; i++)
            {
                heights[level[i]] = height;
                foreach (var parent in parents.AsSpan(firstParent[level[i]]..firstParent[level[i] + 1]))
                {
                    if (--awaited[parent] == 0)
                    {
                        (isRule[parent] ? next : level).Add(parent);
                    }
                }
            }
        }

        return heights;
    }
}
