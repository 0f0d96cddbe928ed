using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>Puts the nodes of a <see cref="GraphBuilder"/> in the order of a <see cref="Graph"/>.</summary>
internal sealed class NodeNumbering
{
    private readonly List<NodeFlags> _oldFlags;

    /// <param name="sets">They are left empty.</param>
    /// <param name="flags">Those of the nodes, by their numbers in the builder.</param>
    public NodeNumbering(IReadOnlyList<NodeSet> sets, List<NodeFlags> flags, ValueOrder order)
    {
        _oldFlags = flags;
        var lists = SortedLists(sets, order)
            .GroupBy(list => list.Family, list => list.Nodes)
            .OrderBy(family => (family.Key.Kind, family.Key.Rule?.Index, family.Key.Goal))
            .ThenBy(family => family.Key.IdPrefix, StringComparer.Ordinal)
            .ToList();
        var merged = new SortedNodes[lists.Count];
        Cores.ForEach(lists.Count, flags.Count, family => merged[family] = SortedNodes.Merge(lists[family], order));

        var families = ImmutableArray.CreateBuilder<FamilyNodes>();
        var nodeCount = 0;
        foreach (var (family, nodes) in lists.Zip(merged))
        {
            families.Add(nodes.AsFamily(family.Key, first: nodeCount));
            nodeCount += nodes.Count;
        }

        Families = families.ToImmutable();
        Flags = Arrays.Cleared<NodeFlags>(nodeCount);
        NewNumbers = Arrays.Uninitialized<int>(flags.Count);
        Cores.ForEach(merged.Length, flags.Count, family => Number(merged[family], Families[family].First));
    }

    public ImmutableArray<FamilyNodes> Families { get; }

    /// <summary>By the nodes' new numbers.</summary>
    public NodeFlags[] Flags { get; }

    /// <summary>By the nodes' numbers in the builder. Nodes that have turned out to be equal have the same.</summary>
    public int[] NewNumbers { get; }

    /// <summary>Each set's nodes, and their twins. A family can so have several lists.</summary>
    private IEnumerable<FamilyList> SortedLists(IReadOnlyList<NodeSet> sets, ValueOrder order)
    {
        FamilyList[] ListsOf(NodeSet set)
        {
            var own = new FamilyList(set.Family, set.TakeSorted(order));
            return set.TwinFamily is { } twins ? [own, new FamilyList(twins, own.Nodes.Twins(_oldFlags))] : [own];
        }

        var lists = new FamilyList[sets.Count][];
        Cores.ForEach(sets.Count, _oldFlags.Count, set => lists[set] = ListsOf(sets[set]));
        return lists.SelectMany(ofOneSet => ofOneSet);
    }

    private void Number(SortedNodes sorted, int first)
    {
        var number = first;
        foreach (var node in sorted.Nodes)
        {
            Assign(node, number++);
        }

        foreach (var (node, sameAs) in sorted.Repeats.Reverse())
        {
            Assign(node, NewNumbers[sameAs]);
        }
    }

    private void Assign(int node, int number)
    {
        NewNumbers[node] = number;
        Flags[number] |= _oldFlags[node] & ~NodeFlags.HasTwin;
    }

    private sealed record FamilyList(NodeFamily Family, SortedNodes Nodes);
}
