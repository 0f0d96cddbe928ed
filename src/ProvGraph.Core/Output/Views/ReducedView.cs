using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Output.Views;

/// <summary>The explanation without its goals, or without its rules as well. Edges pass over what is gone.</summary>
internal static class ReducedView
{
    /// <param name="lastKept">Nodes are numbered by kind, so those that stay are the first.</param>
    public static Graph Of(Graph graph, NodeKind lastKept)
    {
        var families = graph.Families.Where(nodes => nodes.Family.Kind <= lastKept).ToImmutableArray();
        var kept = Enumerable.Range(0, families.Sum(nodes => nodes.Count)).ToArray();
        var edges = new EdgeList();

        // This goes two calls deep at most: over a rule and a goal.
        void Link(int from, int over)
        {
            foreach (var child in graph.ChildrenOf(over))
            {
                if (child < kept.Length)
                {
                    edges.Add(from, child);
                }
                else
                {
                    Link(from, child);
                }
            }
        }

        Array.ForEach(kept, node => Link(node, node));
        var (firstChild, children) = edges.GroupBySource(kept.Length);
        var flags = Array.ConvertAll(kept, graph.FlagsOf);
        return new Graph(graph.Values, families, flags, firstChild, children, graph.Omitted)
        {
            Shares = lastKept == NodeKind.Rule ? graph.Shares : new Dictionary<int, Share>(),
            Receipts = graph.Receipts,
        };
    }
}
