using System.Numerics;
using ProvGraph.Core.Diagnostics;
using ProvGraph.Core.Graphs;

namespace ProvGraph.Core.Views;

/// <summary>
/// An edge from each root to every stored row that it reaches, and to every missing tuple that could be stored.
/// The way leads through negated goals too, and a root that is such a tuple rests on itself.
/// </summary>
internal static class LineageView
{
    public const int MaxEdges = 20_000_000;

    public static Graph Of(Graph graph, int maxEdges = MaxEdges)
    {
        var builder = new GraphBuilder(graph.Values);
        var copies = new int[graph.NodeCount];
        var isBase = new bool[graph.NodeCount];
        foreach (var tuples in graph.Families.Where(nodes => nodes.Family.Kind == NodeKind.Tuple))
        {
            var copied = builder.NodesOf(tuples.Family);
            for (var tuple = tuples.First; tuple < tuples.End; tuple++)
            {
                isBase[tuple] = graph.Holds(tuple) ? graph.IsStored(tuple) : tuples.Family.Predicate!.HasStoredRows;
                if (isBase[tuple] || graph.IsRoot(tuple))
                {
                    copies[tuple] = copied.Add(tuples.ArgumentsOf(tuple), graph.FlagsOf(tuple), out _);
                }
            }
        }

        var reach = new Reach(graph);
        var edges = 0;
        foreach (var root in graph.Roots)
        {
            var omitted = BigInteger.Zero;
            foreach (var node in reach.From(root))
            {
                omitted += graph.Omitted.GetValueOrDefault(node);
                if (isBase[node])
                {
                    builder.AddEdge(copies[root], copies[node]);
                    edges++;
                }
            }

            if (edges > maxEdges)
            {
                throw Errors.LineageTooLarge(maxEdges).ToException();
            }

            builder.SetOmitted(copies[root], omitted);
        }

        return builder.Build();
    }
}

/// <summary>Finds what one node after another leads to, at the cost of what it finds.</summary>
internal sealed class Reach(Graph graph)
{
    private readonly bool[] _seen = new bool[graph.NodeCount];
    private readonly List<int> _reached = [];

    /// <summary>The node and all below it. The list is good until the next call.</summary>
    public List<int> From(int start)
    {
        _reached.ForEach(node => _seen[node] = false);
        _reached.Clear();
        _reached.Add(start);
        _seen[start] = true;
        for (var next = 0; next < _reached.Count; next++)
        {
            foreach (var child in graph.ChildrenOf(_reached[next]))
            {
                if (!_seen[child])
                {
                    _seen[child] = true;
                    _reached.Add(child);
                }
            }
        }

        return _reached;
    }
}
