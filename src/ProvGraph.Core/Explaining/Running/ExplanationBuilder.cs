using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>One question's part of the graph as it grows, and the nodes that still have to be explained.</summary>
internal sealed class ExplanationBuilder(GraphBuilder graph, ExplainOptions options)
{
    // Domains differ between questions, so each explains again the nodes that an earlier one made. With --top it does
    // not, as a tuple would then keep the derivations of two choices.
    private readonly int _firstOwnNode = options.Top is null ? graph.NodeCount : 0;
    private readonly HashSet<int> _revisited = [];
    private readonly long _earlierDerivations = graph.CountOf(NodeKind.Rule);
    private readonly long _maxDerivations = options.MaxDerivations ?? long.MaxValue;
    private Dictionary<Predicate, RowSet> _missing = [];
    private Dictionary<GoalEdges, RowSet> _blocked = new(ReferenceEqualityComparer.Instance);
    private Dictionary<OtherTotals, RowSet> _otherTotals = new(ReferenceEqualityComparer.Instance);

    public GraphBuilder Graph { get; } = graph;

    public ExplainOptions Options { get; } = options;

    public bool HasRoots { get; private set; }

    /// <summary>The derivations that this question has added.</summary>
    public long Derivations { get; private set; }

    public bool IsFirstVisit(int node, bool added) => added || (node < _firstOwnNode && _revisited.Add(node));

    public void CountDerivation()
    {
        ExpectDerivations(1);
        Derivations++;
    }

    /// <summary>Refuses to go on if that many more would pass the limit.</summary>
    public void ExpectDerivations(long more)
    {
        if (more + Derivations + _earlierDerivations > _maxDerivations)
        {
            throw Errors.TooManyDerivations(_maxDerivations).ToException();
        }
    }

    /// <summary>Gives a function that adds the predicate's tuple with the given values, and gives its node.</summary>
    public Func<ReadOnlySpan<int>, int> TupleAdder(Predicate predicate, bool exists)
    {
        var nodes = Graph.NodesOf(NodeFamily.Of(predicate));
        var flags = NodeTemplate.FlagsOf(nodes.Family, exists);
        return values =>
        {
            var node = nodes.Add(values, flags, out var added);
            if (!exists)
            {
                NoteMissing(predicate, values, node, added);
            }

            return node;
        };
    }

    public void MarkRoot(int node)
    {
        Graph.Mark(node, NodeFlags.Root);
        HasRoots = true;
    }

    /// <summary>Notes a missing tuple on the first visit of its node, if it has rules that can be explained.</summary>
    public void NoteMissing(Predicate predicate, ReadOnlySpan<int> tuple, int node, bool added)
    {
        if (predicate.IsDerived && IsFirstVisit(node, added))
        {
            RowsAt(_missing, predicate, tuple.Length).AddToBatch(tuple, out _);
        }
    }

    /// <summary>Notes that a negated goal fails for these arguments, so that the rows that fit get explained.</summary>
    public void NoteBlocked(GoalEdges goal, ReadOnlySpan<int> arguments) =>
        RowsAt(_blocked, goal, arguments.Length).Add(arguments);

    /// <summary>Notes the total that a missing tuple's group really has, so that it gets explained.</summary>
    public void NoteOtherTotal(OtherTotals totals, ReadOnlySpan<int> tuple) =>
        RowsAt(_otherTotals, totals, tuple.Length).Add(tuple);

    /// <summary>The missing tuples that have been noted since the last call.</summary>
    public Dictionary<Predicate, RowSet> TakeMissing()
    {
        var noted = _missing;
        _missing = [];
        return noted;
    }

    /// <summary>The blocked goals that have been noted since the last call.</summary>
    public Dictionary<GoalEdges, RowSet> TakeBlocked()
    {
        var noted = _blocked;
        _blocked = new(ReferenceEqualityComparer.Instance);
        return noted;
    }

    /// <summary>The totals that have been noted since the last call.</summary>
    public Dictionary<OtherTotals, RowSet> TakeOtherTotals()
    {
        var noted = _otherTotals;
        _otherTotals = new(ReferenceEqualityComparer.Instance);
        return noted;
    }

    private static RowSet RowsAt<TKey>(Dictionary<TKey, RowSet> sets, TKey key, int width)
        where TKey : notnull => sets.TryGetValue(key, out var rows) ? rows : sets[key] = new RowSet(width);
}
