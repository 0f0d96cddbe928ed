using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>
/// Nodes of a <see cref="GraphBuilder"/>, in the order of their arguments. Of several with the same arguments one is
/// listed, and the others are its repeats.
/// </summary>
internal sealed class SortedNodes
{
    private readonly int _arity;
    private readonly int[] _arguments;
    private readonly int[] _nodes;
    private readonly List<(int Node, int SameAs)> _repeats = [];

    private SortedNodes(int arity, int[] arguments, int[] nodes, int count)
    {
        (_arity, _arguments, _nodes) = (arity, arguments, nodes);
        Count = count;
    }

    private SortedNodes(int arity, int capacity)
        : this(arity, Uninitialized(checked(capacity * arity)), Uninitialized(capacity), count: 0)
    {
    }

    public int Count { get; private set; }

    public ReadOnlySpan<int> Nodes => _nodes.AsSpan(0, Count);

    /// <summary>A node that is named as <c>SameAs</c> is listed, or is a repeat further on.</summary>
    public IReadOnlyList<(int Node, int SameAs)> Repeats => _repeats;

    /// <param name="rows">The nodes' arguments. Their memory may be taken over, and so may that of the nodes.</param>
    public static SortedNodes Of(RowSet rows, int[] nodes, ValueOrder order)
    {
        if (order.IsAscending(rows))
        {
            return new SortedNodes(rows.Width, rows.Cells, nodes, rows.Count);
        }

        var sorted = new SortedNodes(rows.Width, rows.Count);
        foreach (var row in order.Sort(rows))
        {
            sorted.Append(rows[row], nodes[row]);
        }

        return sorted;
    }

    /// <summary>Merges the shortest lists first, so that the long ones are copied least often.</summary>
    public static SortedNodes Merge(IEnumerable<SortedNodes> lists, ValueOrder order)
    {
        var byLength = new PriorityQueue<SortedNodes, int>(lists.Select(list => (list, list.Count)));
        while (byLength.Count > 1)
        {
            var merged = Merge(byLength.Dequeue(), byLength.Dequeue(), order);
            byLength.Enqueue(merged, merged.Count);
        }

        return byLength.Peek();
    }

    /// <summary>The twins of those nodes that have one. See <see cref="NodeSet.AddTwin"/>.</summary>
    public SortedNodes Twins(List<NodeFlags> flags)
    {
        var twins = Uninitialized(Count);
        var withTwin = 0;
        for (var position = 0; position < Count; position++)
        {
            var hasTwin = (flags[_nodes[position]] & NodeFlags.HasTwin) != 0;
            twins[position] = hasTwin ? NodeSet.TwinOf(_nodes[position]) : -1;
            withTwin += hasTwin ? 1 : 0;
        }

        var sorted = withTwin == Count ? new SortedNodes(_arity, _arguments, twins, Count) : Keeping(twins, withTwin);
        var repeatedWithTwin = _repeats.Where(repeat => (flags[repeat.Node] & NodeFlags.HasTwin) != 0);
        sorted._repeats.AddRange(
            repeatedWithTwin.Select(repeat => (NodeSet.TwinOf(repeat.Node), NodeSet.TwinOf(repeat.SameAs))));
        return sorted;
    }

    /// <param name="first">The number that the first node is to have in the graph.</param>
    public FamilyNodes AsFamily(NodeFamily family, int first) => new(family, first, Count, _arguments);

    private static int[] Uninitialized(int length) => Arrays.Uninitialized<int>(length);

    private static SortedNodes Merge(SortedNodes left, SortedNodes right, ValueOrder order)
    {
        var merged = new SortedNodes(left._arity, left.Count + right.Count);
        merged._repeats.AddRange(left._repeats);
        merged._repeats.AddRange(right._repeats);
        var inRight = 0;
        for (var inLeft = 0; inLeft < left.Count; inLeft++)
        {
            var arguments = left.ArgumentsAt(inLeft);
            for (; inRight < right.Count && order.Compare(right.ArgumentsAt(inRight), arguments) < 0; inRight++)
            {
                merged.Append(right.ArgumentsAt(inRight), right._nodes[inRight]);
            }

            merged.Append(arguments, left._nodes[inLeft]);
        }

        for (; inRight < right.Count; inRight++)
        {
            merged.Append(right.ArgumentsAt(inRight), right._nodes[inRight]);
        }

        return merged;
    }

    /// <param name="nodes">For each position the node to put there, or a negative number to leave it out.</param>
    private SortedNodes Keeping(int[] nodes, int count)
    {
        var kept = new SortedNodes(_arity, count);
        for (var position = 0; position < Count; position++)
        {
            if (nodes[position] >= 0)
            {
                kept.Append(ArgumentsAt(position), nodes[position]);
            }
        }

        return kept;
    }

    private ReadOnlySpan<int> ArgumentsAt(int position) => _arguments.AsSpan(position * _arity, _arity);

    private void Append(ReadOnlySpan<int> arguments, int node)
    {
        if (Count > 0 && RowSet.AreEqual(arguments, ArgumentsAt(Count - 1)))
        {
            _repeats.Add((node, _nodes[Count - 1]));
            return;
        }

        RowSet.Copy(arguments, _arguments.AsSpan(Count * _arity));
        _nodes[Count++] = node;
    }
}
