namespace ProvGraph.Core.Values;

/// <summary>Sorts distinct items by a sequence of integer keys, asking for the next key only among ties.</summary>
internal sealed class TieSorter(int count, Func<int, int, ulong> keyAtDepth)
{
    private readonly ulong[] _keys = GC.AllocateUninitializedArray<ulong>(count);

    public void Sort(int[] items)
    {
        var ties = new Stack<(int Start, int End, int Depth)>();
        if (items.Length > 1)
        {
            ties.Push((0, items.Length, 0));
        }

        while (ties.TryPop(out var tie))
        {
            var ascending = true;
            for (var i = tie.Start; i < tie.End; i++)
            {
                _keys[i] = keyAtDepth(items[i], tie.Depth);
                ascending &= i == tie.Start || _keys[i - 1] <= _keys[i];
            }

            if (!ascending)
            {
                _keys.AsSpan(tie.Start..tie.End).Sort(items.AsSpan(tie.Start..tie.End));
            }

            for (int start = tie.Start, end = start + 1; start < tie.End; start = end++)
            {
                while (end < tie.End && _keys[end] == _keys[start])
                {
                    end++;
                }

                if (end - start > 1)
                {
                    ties.Push((start, end, tie.Depth + 1));
                }
            }
        }
    }
}
