using System.Runtime.CompilerServices;

namespace ProvGraph.Core.Model.Graphs;

/// <summary>
/// Some consecutive edges of a <see cref="Graph"/>, to go through with <c>foreach</c>. They may start or end among one
/// node's children, so that work can be shared out evenly even if a root has millions.
/// </summary>
internal ref struct EdgeRun
{
    private readonly ReadOnlySpan<int> _firstChild;
    private readonly ReadOnlySpan<int> _children;
    private int _source;
    private int _edge;

    /// <param name="firstChild">For each node the number of its first edge, and then the number of all edges.</param>
    /// <param name="children">For each edge, the node that it leads to.</param>
    public EdgeRun(ReadOnlySpan<int> firstChild, ReadOnlySpan<int> children, int start, int end)
    {
        _firstChild = firstChild;
        _children = children[..end];
        _edge = start - 1;

        // This may be a node with no edges just before the first source, which moving on will skip.
        var found = firstChild.BinarySearch(start);
        _source = found >= 0 ? found : ~found - 1;
    }

    public readonly (int From, int To) Current => (_source, _children[_edge]);

    public readonly EdgeRun GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (++_edge >= _children.Length)
        {
            return false;
        }

        while (_firstChild[_source + 1] <= _edge)
        {
            _source++;
        }

        return true;
    }
}
