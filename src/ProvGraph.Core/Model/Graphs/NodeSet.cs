using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>
/// Stands for nodes that are known to differ from each other, such as the derivations of a join on keys. They need
/// comparing only with the nodes that their family had before.
/// </summary>
internal sealed class NodeBatch;

/// <summary>The nodes of one family in a <see cref="GraphBuilder"/>.</summary>
internal sealed class NodeSet(NodeFamily family, List<NodeFlags> flagsOfAllNodes)
{
    private RowSet _rows = new(family.Arity);
    private int[] _nodes = new int[4];
    private NodeBatch? _batch;

    public NodeFamily Family { get; } = family;

    public int Count => _rows.Count;

    /// <summary>The family of the nodes' twins, if any has one.</summary>
    public NodeFamily? TwinFamily { get; private set; }

    public static int TwinOf(int node) => node + 1;

    /// <summary>
    /// Makes room for that many more nodes at once, which spares the copies that growing leaves behind.
    /// </summary>
    public void Reserve(int nodes)
    {
        _rows.Reserve(nodes);
        Arrays.EnsureLength(ref _nodes, Count + nodes);
        flagsOfAllNodes.EnsureCapacity(flagsOfAllNodes.Count + nodes);
    }

    /// <summary>The node with these arguments. The flags count only if it is new.</summary>
    public int Add(ReadOnlySpan<int> arguments, NodeFlags flags, out bool added, NodeBatch? batch = null)
    {
        if (batch != _batch)
        {
            _rows.EndBatch();
            _batch = batch;
        }

        var row = batch is null ? _rows.Add(arguments, out added) : _rows.AddToBatch(arguments, out added);
        if (added)
        {
            Arrays.EnsureLength(ref _nodes, row + 1);
            _nodes[row] = flagsOfAllNodes.Count;
            flagsOfAllNodes.Add(flags);
        }

        return _nodes[row];
    }

    /// <summary>
    /// Gives the node that has just been added a twin: one of another family with the same arguments, as the goal
    /// <c>r1.2(a, b)</c> has the tuple <c>Train(a, b)</c>. A twin is neither looked up nor sorted. It takes its place
    /// from its goal, and becomes one with its equals when the graph is built.
    /// </summary>
    public int AddTwin(NodeFamily twinFamily, NodeFlags flags)
    {
        TwinFamily = twinFamily;
        flagsOfAllNodes[^1] |= NodeFlags.HasTwin;
        flagsOfAllNodes.Add(flags);
        return flagsOfAllNodes.Count - 1;
    }

    /// <summary>The node with these arguments, if there is one. Twins are not found.</summary>
    public int? Find(ReadOnlySpan<int> arguments) => _rows.IndexOf(arguments) is >= 0 and var row ? _nodes[row] : null;

    /// <summary>Leaves the set empty.</summary>
    public SortedNodes TakeSorted(ValueOrder order)
    {
        var sorted = SortedNodes.Of(_rows, _nodes, order);
        (_rows, _nodes) = (new RowSet(Family.Arity), []);
        return sorted;
    }
}
