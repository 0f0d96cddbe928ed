using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Output.Views;

/// <summary>The provenance game: a position is won if a move leads from it to a lost one.</summary>
internal sealed class GameView
{
    private readonly Graph _graph;
    private readonly List<FamilyNodes> _families;
    private readonly List<NodeFlags> _flags;
    private readonly EdgeList _edges = new();

    private GameView(Graph graph)
    {
        _graph = graph;
        _families = [.. graph.Families];
        _flags = [.. Enumerable.Range(0, graph.NodeCount).Select(graph.FlagsOf)];
    }

    public static Graph Of(Graph graph)
    {
        if (Enumerable.Range(0, graph.NodeCount).FirstOrDefault(graph.IsTotal, -1) is >= 0 and var total)
        {
            var tuple = $"{graph.FamilyOf(total).Predicate}({string.Join(", ", graph.ValuesOf(total))})";
            throw Errors.ViewOfTotal("game", tuple, "no single move to a derivation wins it").ToException();
        }

        return new GameView(graph).Build();
    }

    private Graph Build()
    {
        var negations = AddNegatedTuples();
        AddFacts();
        foreach (var nodes in _graph.Families)
        {
            var positive = nodes.Family.Literal is Atom;
            for (var node = nodes.First; node < nodes.End; node++)
            {
                foreach (var child in _graph.ChildrenOf(node))
                {
                    _edges.Add(node, positive ? negations[child] : child);
                }
            }
        }

        var (firstChild, children) = _edges.GroupBySource(_flags.Count);
        return new Graph(_graph.Values, [.. _families], [.. _flags], firstChild, children, _graph.Omitted);
    }

    /// <summary>The negated-tuple node of each tuple that needs one. That of a missing root becomes the root.</summary>
    private int[] AddNegatedTuples()
    {
        var underPositiveGoal = new bool[_graph.NodeCount];
        foreach (var goal in _graph.Families.Where(nodes => nodes.Family.Literal is Atom)
            .SelectMany(nodes => Enumerable.Range(nodes.First, nodes.Count)))
        {
            foreach (var tuple in _graph.ChildrenOf(goal))
            {
                underPositiveGoal[tuple] = true;
            }
        }

        var negations = new int[_graph.NodeCount];
        bool NeedsNegation(NodeKind _, int node) =>
            underPositiveGoal[node] || (_graph.IsRoot(node) && !_graph.Holds(node));
        AddTwins(NodeKind.NegatedTuple, NeedsNegation, (tuple, negation) =>
        {
            negations[tuple] = negation;
            _edges.Add(negation, tuple);
            if (!_graph.Holds(tuple))
            {
                _flags[negation] = _flags[tuple] | NodeFlags.Holds;
                _flags[tuple] = NodeFlags.None;
            }
        });
        return negations;
    }

    // A true comparison, or a negated goal that holds through NULL, has no tuple to move to, and needs a fact to be
    // won.
    private void AddFacts() => AddTwins(
        NodeKind.Fact,
        (kind, node) => _graph.IsStored(node)
            || (kind == NodeKind.Goal && _graph.Holds(node) && _graph.ChildrenOf(node).IsEmpty),
        (node, fact) =>
        {
            _edges.Add(node, fact);
            _flags[fact] = NodeFlags.Holds;
        });

    /// <summary>Adds, for each chosen node, one of the given kind with the same name and arguments.</summary>
    private void AddTwins(NodeKind kind, Func<NodeKind, int, bool> isChosen, Action<int, int> link)
    {
        foreach (var nodes in _graph.Families)
        {
            var first = _flags.Count;
            var arguments = new List<int>();
            var chosen = Enumerable.Range(nodes.First, nodes.Count).Where(node => isChosen(nodes.Family.Kind, node));
            foreach (var node in chosen)
            {
                arguments.AddRange(nodes.ArgumentsOf(node));
                _flags.Add(NodeFlags.None);
                link(node, _flags.Count - 1);
            }

            if (_flags.Count > first)
            {
                var twins = nodes.Family with { Kind = kind };
                _families.Add(new FamilyNodes(twins, first, _flags.Count - first, [.. arguments]));
            }
        }
    }
}
