using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>A node term of an edge rule, ready to make nodes from rows.</summary>
internal sealed class NodeTemplate(NodeTerm term, ImmutableArray<Term> layout, GraphBuilder graph)
{
    private readonly NodeSet _nodes = graph.NodesOf(term.Family);
    private readonly NodeFlags _flags = FlagsOf(term.Family, term.Holds);
    private NodeBatch? _batch;

    public NodeTerm Term { get; } = term;

    public RowTemplate Arguments { get; } = new(term.Arguments, layout, graph.Values);

    public static NodeFlags FlagsOf(NodeFamily family, bool holds)
    {
        if (!holds)
        {
            return NodeFlags.None;
        }

        return family.Predicate is { IsDerived: false } ? NodeFlags.Holds | NodeFlags.Stored : NodeFlags.Holds;
    }

    /// <summary>Says how many more nodes will be added.</summary>
    public void Reserve(int nodes) => _nodes.Reserve(nodes);

    /// <summary>Says that no two of the rows to come agree in all the terms of any of these keys.</summary>
    public void ExpectKeys(IEnumerable<IEnumerable<Term>> keys) =>
        _batch = keys.Any(key => key.All(Term.Arguments.Contains)) ? new NodeBatch() : null;

    public int Add(ReadOnlySpan<int> row, out bool added) => _nodes.Add(Arguments.Fill(row), _flags, out added, _batch);

    /// <inheritdoc cref="NodeSet.AddTwin"/>
    public int AddTwin(NodeTemplate twin) => _nodes.AddTwin(twin.Term.Family, twin._flags);
}
