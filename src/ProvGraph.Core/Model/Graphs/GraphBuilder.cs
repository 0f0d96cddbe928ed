using System.Numerics;
using System.Runtime.InteropServices;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>Collects nodes and edges in any order and any number of times.</summary>
internal sealed class GraphBuilder(ValueTable values)
{
    private readonly Dictionary<NodeFamily, NodeSet> _families = [];
    private readonly List<NodeFlags> _flags = [];
    private readonly EdgeList _edges = new();
    private readonly Dictionary<int, BigInteger> _omitted = [];
    private readonly Dictionary<int, Share> _shares = [];
    private readonly Dictionary<(int Tuple, UserRule Rule), Receipt> _receipts = [];

    public ValueTable Values { get; } = values;

    /// <summary>How many numbers have been given to nodes.</summary>
    public int NodeCount => _flags.Count;

    public NodeSet NodesOf(NodeFamily family) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_families, family, out _) ??= new NodeSet(family, _flags);

    public long CountOf(NodeKind kind) =>
        _families.Values.Where(set => set.Family.Kind == kind).Sum(set => (long)set.Count);

    public bool Has(int node, NodeFlags flags) => (_flags[node] & flags) == flags;

    public void AddEdge(int from, int to) => _edges.Add(from, to);

    public void Mark(int node, NodeFlags flags) => _flags[node] |= flags;

    public void SetShare(int derivation, Share share) => _shares[derivation] = share;

    public void SetReceipt(int tuple, Receipt receipt) => _receipts[(tuple, receipt.Rule)] = receipt;

    public void SetOmitted(int tuple, BigInteger derivations)
    {
        if (derivations > 0)
        {
            _omitted[tuple] = derivations;
        }
    }

    /// <summary>Puts the nodes in their order, under new numbers. The builder is spent afterwards.</summary>
    public Graph Build()
    {
        List<NodeSet> largestFirst = [.. _families.Values.Where(set => set.Count > 0).OrderBy(set => -set.Count)];
        var numbering = new NodeNumbering(largestFirst, _flags, Values.Order);
        var newNumbers = numbering.NewNumbers;
        _edges.Renumber(newNumbers);
        var (firstChild, children) = _edges.GroupBySource(numbering.Flags.Length);
        var omitted = Renumbered(_omitted, newNumbers);
        return new Graph(Values, numbering.Families, numbering.Flags, firstChild, children, omitted)
        {
            Shares = Renumbered(_shares, newNumbers),
            Receipts = _receipts.OrderBy(own => own.Key.Rule.Index)
                .ToLookup(own => newNumbers[own.Key.Tuple], own => own.Value),
        };
    }

    private static Dictionary<int, T> Renumbered<T>(Dictionary<int, T> byNode, int[] newNumbers)
    {
        var renumbered = new Dictionary<int, T>(byNode.Count);
        foreach (var (node, value) in byNode)
        {
            renumbered[newNumbers[node]] = value;
        }

        return renumbered;
    }
}
