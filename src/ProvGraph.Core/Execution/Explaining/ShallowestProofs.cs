using ProvGraph.Core.Datalog;
using ProvGraph.Core.Graphs;

namespace ProvGraph.Core.Execution.Explaining;

/// <summary>
/// Ranks successful derivations by the height of their lowest proof tree. A stored row has height 0, and a derivation
/// is one above its highest positive goal. Ties go by the order of the nodes.
/// </summary>
internal sealed class ShallowestProofs(Graph candidates, PredicateGraph predicates, int top)
{
    private readonly int[] _heights = Heights(candidates);

    public int[] ChildrenToKeep(int node)
    {
        int[] children = [.. candidates.ChildrenOf(node)];
        var kind = candidates.FamilyOf(node).Kind;

        // A single proof must not lead back to itself: not through a spare row, and not for a tuple that needs none.
        if (kind == NodeKind.Goal && top == 1 && IsRecursive(node))
        {
            return Lowest(children, 1);
        }

        if (kind == NodeKind.Tuple && top == 1 && candidates.IsStored(node) && IsRecursive(node))
        {
            return Lowest([.. children.Where(derivation => !candidates.ChildrenOf(derivation).ToArray().Any(IsRecursive))], 1);
        }

        return kind == NodeKind.Tuple ? Lowest(children, top) : children;
    }

    // Breadth first from the stored rows: a tuple or goal is settled by its first child, a derivation by its last.
    private static int[] Heights(Graph graph)
    {
        var reversed = new EdgeList();
        var unsettled = new int[graph.NodeCount];
        var isRule = new bool[graph.NodeCount];
        List<int> level = [], next = [];
        foreach (var nodes in graph.Families)
        {
            for (var node = nodes.First; node < nodes.First + nodes.Count; node++)
            {
                isRule[node] = nodes.Family.Kind == NodeKind.Rule;
                unsettled[node] = graph.IsStored(node) ? 0 : isRule[node] ? graph.ChildrenOf(node).Length : 1;
                if (unsettled[node] == 0)
                {
                    (isRule[node] ? next : level).Add(node);
                }

                foreach (var child in graph.ChildrenOf(node))
                {
                    reversed.Add(child, node);
                }
            }
        }

        var (firstParent, parents) = reversed.GroupBySource([.. Enumerable.Range(0, graph.NodeCount)]);
        var heights = new int[graph.NodeCount];
        heights.AsSpan().Fill(int.MaxValue);
        for (var height = 0; level.Count + next.Count > 0; height++, (level, next) = (next, []))
        {
            for (var i = 0; i < level.Count; i++)
            {
                heights[level[i]] = height;
                foreach (var parent in parents.AsSpan(firstParent[level[i]]..firstParent[level[i] + 1]))
                {
                    if (--unsettled[parent] == 0)
                    {
                        (isRule[parent] ? next : level).Add(parent);
                    }
                }
            }
        }

        return heights;
    }

    private int[] Lowest(int[] nodes, int count) =>
        nodes.Length <= count ? nodes : count == 1 ? [nodes.MinBy(node => _heights[node])] : [.. nodes.OrderBy(node => _heights[node]).Take(count)];

    private bool IsRecursive(int tupleOrGoal) => candidates.FamilyOf(tupleOrGoal) is var family
        && predicates.IsRecursive(family.Predicate ?? (Predicate)family.Rule!.Rule.Body[family.Goal].InnerAtom!.Relation);
}
