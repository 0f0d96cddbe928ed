using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>Edges in blocks, so that growing copies nothing.</summary>
internal sealed class EdgeList
{
    private const int FirstBlockSize = 1 << 10;
    private const int LargestBlockSize = 1 << 20;

    private readonly List<(int From, int To)[]> _blocks = [];
    private (int From, int To)[] _last = [];
    private int _usedInLast;

    public void Add(int from, int to)
    {
        if (_usedInLast == _last.Length)
        {
            AddBlock();
        }

        _last[_usedInLast++] = (from, to);
    }

    /// <summary>Gives the ends of all edges their new numbers.</summary>
    public void Renumber(int[] newNumbers) =>
        Cores.ForEach(_blocks.Count, newNumbers.Length, block => Renumber(Used(_blocks[block]), newNumbers));

    /// <summary>Each node's distinct children in ascending order. Empties the list.</summary>
    public (int[] FirstChild, int[] Children) GroupBySource(int nodeCount)
    {
        var firstChild = Arrays.Cleared<int>(nodeCount + 1);
        foreach (var block in _blocks)
        {
            foreach (var edge in Used(block))
            {
                firstChild[edge.From]++;
            }
        }

        var edgesSoFar = 0;
        foreach (ref var count in firstChild.AsSpan())
        {
            edgesSoFar += count;
            count = edgesSoFar;
        }

        // Filling each node's place from its end leaves firstChild at its start, and keeps the order of arrival.
        var children = Arrays.Uninitialized<int>(firstChild[^1]);
        for (var block = _blocks.Count - 1; block >= 0; block--)
        {
            var edges = Used(_blocks[block]);
            for (var i = edges.Length - 1; i >= 0; i--)
            {
                children[--firstChild[edges[i].From]] = edges[i].To;
            }
        }

        _blocks.Clear();
        SortAndDropRepeats(firstChild, children);
        return (firstChild, children);
    }

    private static void Renumber(Span<(int From, int To)> edges, int[] newNumbers)
    {
        foreach (ref var edge in edges)
        {
            edge = (newNumbers[edge.From], newNumbers[edge.To]);
        }
    }

    private static void SortAndDropRepeats(int[] firstChild, int[] children)
    {
        var kept = 0;
        for (var node = 0; node < firstChild.Length - 1; node++)
        {
            var own = children.AsSpan(firstChild[node]..firstChild[node + 1]);
            firstChild[node] = kept;
            if (!Arrays.IsSorted<int>(own))
            {
                own.Sort();
            }

            var previous = -1;
            foreach (var child in own)
            {
                if (child != previous)
                {
                    children[kept++] = previous = child;
                }
            }
        }

        firstChild[^1] = kept;
    }

    private void AddBlock()
    {
        _last = Arrays.Uninitialized<(int, int)>(Math.Clamp(2 * _last.Length, FirstBlockSize, LargestBlockSize));
        _blocks.Add(_last);
        _usedInLast = 0;
    }

    private Span<(int From, int To)> Used((int, int)[] block) =>
        block.AsSpan(0, block == _last ? _usedInLast : block.Length);
}
