using System.Numerics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>
/// An immutable graph of up to many millions of nodes. Nodes are numbered in an order that depends on nothing but
/// the nodes: by family (kind, then rule and goal position or name), then by arguments. Children ascend.
/// </summary>
internal sealed class Graph(
    ValueTable values,
    ImmutableArray<FamilyNodes> families,
    NodeFlags[] flags,
    int[] firstChild,
    int[] children,
    IReadOnlyDictionary<int, BigInteger> omitted)
{
    private readonly int[] _familyStarts = [.. families.Select(family => family.First)];

    public ValueTable Values { get; } = values;

    /// <summary>
    /// The families that have nodes, in node order. Walking these is the fast way to visit every node.
    /// </summary>
    public ImmutableArray<FamilyNodes> Families { get; } = families;

    public int NodeCount => flags.Length;

    public int EdgeCount => firstChild[^1];

    /// <summary>No node from this one on is a root.</summary>
    public int EndOfRoots =>
        Families.LastOrDefault(nodes => nodes.Family.Kind is NodeKind.Tuple or NodeKind.NegatedTuple)?.End ?? 0;

    public IEnumerable<int> Roots => Enumerable.Range(0, EndOfRoots).Where(IsRoot);

    /// <summary>For each tuple that <c>--top</c> has cut, how many of its derivations are left out.</summary>
    public IReadOnlyDictionary<int, BigInteger> Omitted { get; } = omitted;

    /// <summary>For each successful derivation of a rule that aggregates, what it adds to its group.</summary>
    public IReadOnlyDictionary<int, Share> Shares { get; init; } = new Dictionary<int, Share>();

    /// <summary>For each tuple that is a total, what it is made of: usually by one rule.</summary>
    public ILookup<int, Receipt> Receipts { get; init; } = Array.Empty<Receipt>().ToLookup(_ => 0);

    /// <summary>How often a derivation counts in its group's total. It is 1 for every other node.</summary>
    public long WeightOf(int node) => Shares.TryGetValue(node, out var share) ? share.Weight : 1;

    public NodeFamily FamilyOf(int node) => NodesAround(node).Family;

    /// <summary>Ids in <see cref="Values"/>.</summary>
    public ReadOnlySpan<int> ArgumentsOf(int node) => NodesAround(node).ArgumentsOf(node);

    public Value[] ValuesOf(int node) => Array.ConvertAll(ArgumentsOf(node).ToArray(), id => Values[id]);

    public ReadOnlySpan<int> ChildrenOf(int node) => children.AsSpan(firstChild[node]..firstChild[node + 1]);

    /// <summary>The edges with these numbers. They are numbered by their sources, and then by their targets.</summary>
    public EdgeRun Edges(int start, int end) => new(firstChild, children, start, end);

    public NodeFlags FlagsOf(int node) => flags[node];

    public bool Holds(int node) => (flags[node] & NodeFlags.Holds) != 0;

    public bool IsRoot(int node) => (flags[node] & NodeFlags.Root) != 0;

    public bool IsStored(int node) => (flags[node] & NodeFlags.Stored) != 0;

    public bool IsEmptyTotal(int node) => (flags[node] & NodeFlags.EmptyTotal) != 0;

    /// <summary>Whether a rule that aggregates gives the tuple.</summary>
    public bool IsTotal(int node) => IsEmptyTotal(node) || Receipts.Contains(node);

    /// <summary>Whether the tuple exists without any derivation.</summary>
    public bool NeedsNoProof(int node) => IsStored(node) || IsEmptyTotal(node);

    /// <summary>The position of the node's family in <see cref="Families"/>.</summary>
    public int FamilyIndexOf(int node)
    {
        var found = _familyStarts.AsSpan().BinarySearch(node);
        return found >= 0 ? found : ~found - 1;
    }

    private FamilyNodes NodesAround(int node) => Families[FamilyIndexOf(node)];
}

/// <summary>The nodes of one family, which have consecutive numbers.</summary>
internal sealed class FamilyNodes(NodeFamily family, int first, int count, int[] arguments)
{
    private readonly int _arity = family.Arity;

    public NodeFamily Family { get; } = family;

    public int First { get; } = first;

    public int Count { get; } = count;

    public int End => First + Count;

    public ReadOnlySpan<int> ArgumentsOf(int node) => arguments.AsSpan((node - First) * _arity, _arity);

    /// <summary>The arguments of the node and of those after it, up to that many nodes.</summary>
    public ReadOnlySpan<int> ArgumentsFrom(int node, int nodes) =>
        arguments.AsSpan((node - First) * _arity, Math.Min(nodes, End - node) * _arity);
}
