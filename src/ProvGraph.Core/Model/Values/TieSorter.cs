using System.Numerics;

namespace ProvGraph.Core.Model.Values;

/// <summary>
/// Sorts the numbers from 0 by a sequence of integer keys each, asking for the next key only among ties. It is a radix
/// sort from the highest bit in which the keys differ. With letters for keys:
/// <code>
/// [cab, bee, cat, ant]   by first letter:   ant, bee, [cab, cat]   the second ties, so by the third:   cab, cat
/// </code>
/// Each bracket is a pile. Piles do not overlap, so the cores can sort them side by side.
/// </summary>
internal sealed class TieSorter
{
    private const int FewEnoughToInsert = 24;
    private const int MostDigitBits = 12;
    private const int PilesPerCore = 4;

    private readonly Func<int, int, ulong> _keyAtDepth;
    private readonly int _keysPerItem;
    private readonly int[] _items;
    private readonly ulong[] _keys;
    private readonly int[] _spareItems;
    private readonly ulong[] _spareKeys;

    private TieSorter(int count, int keysPerItem, Func<int, int, ulong> keyAtDepth)
    {
        (_keysPerItem, _keyAtDepth) = (keysPerItem, keyAtDepth);
        _items = [.. Enumerable.Range(0, count)];
        _keys = Arrays.Uninitialized<ulong>(count);
        _spareItems = Arrays.Uninitialized<int>(count);
        _spareKeys = Arrays.Uninitialized<ulong>(count);
    }

    /// <param name="keysPerItem">Items that agree in that many keys are equal.</param>
    /// <param name="keyAtDepth">Takes an item and the number of its key. Several threads may call it at once.</param>
    public static int[] Sort(int count, int keysPerItem, Func<int, int, ulong> keyAtDepth)
    {
        var sorter = new TieSorter(count, keysPerItem, keyAtDepth);
        var fairShare = count / (PilesPerCore * Environment.ProcessorCount);
        var piles = new Stack<Pile>();
        var smallPiles = new List<Pile>();
        sorter.PushIfUnsorted(piles, new Pile(0, count, Depth: 0, HasKeys: false));
        while (piles.TryPop(out var pile))
        {
            if (pile.Length > Math.Max(fairShare, Cores.MostItemsForOne))
            {
                sorter.Split(pile, piles);
            }
            else
            {
                smallPiles.Add(pile);
            }
        }

        Cores.ForEach(smallPiles.Count, count, pile => sorter.SortWhole(smallPiles[pile]));
        return sorter._items;
    }

    private void SortWhole(Pile whole)
    {
        var piles = new Stack<Pile>();
        piles.Push(whole);
        while (piles.TryPop(out var pile))
        {
            Split(pile, piles);
        }
    }

    /// <summary>Brings the pile nearer to its order, and leaves what is still to be sorted as further piles.</summary>
    private void Split(Pile pile, Stack<Pile> piles)
    {
        var keys = _keys.AsSpan(pile.Start, pile.Length);
        var items = _items.AsSpan(pile.Start, pile.Length);
        if (!pile.HasKeys)
        {
            for (var i = 0; i < keys.Length; i++)
            {
                keys[i] = _keyAtDepth(items[i], pile.Depth);
            }
        }

        if (keys.Length <= FewEnoughToInsert)
        {
            SortByInsertion(keys, items);
            PushTies(pile, piles);
        }
        else if (Arrays.IsSorted<ulong>(keys))
        {
            PushTies(pile, piles);
        }
        else
        {
            SplitByDigit(pile, piles);
        }
    }

    private static void SortByInsertion(Span<ulong> keys, Span<int> items)
    {
        for (var next = 1; next < keys.Length; next++)
        {
            var (key, item) = (keys[next], items[next]);
            var place = next;
            for (; place > 0 && keys[place - 1] > key; place--)
            {
                keys[place] = keys[place - 1];
                items[place] = items[place - 1];
            }

            keys[place] = key;
            items[place] = item;
        }
    }

    private void PushTies(Pile sorted, Stack<Pile> piles)
    {
        var keys = _keys.AsSpan(sorted.Start, sorted.Length);
        var start = 0;
        for (var end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                PushIfUnsorted(piles, new Pile(sorted.Start + start, end - start, sorted.Depth + 1, HasKeys: false));
                start = end;
            }
        }
    }

    private void SplitByDigit(Pile pile, Stack<Pile> piles)
    {
        var keys = _keys.AsSpan(pile.Start, pile.Length);
        var items = _items.AsSpan(pile.Start, pile.Length);
        var digitBits = Math.Min(MostDigitBits, BitOperations.Log2((uint)pile.Length));
        var shift = Math.Max(0, HighestDifferingBit(keys) + 1 - digitBits);
        var mask = (1 << digitBits) - 1;

        // First the size of each digit's pile, then the place for its next item.
        Span<int> places = stackalloc int[1 << digitBits];
        foreach (var key in keys)
        {
            places[(int)(key >> shift) & mask]++;
        }

        var start = pile.Start;
        foreach (ref var place in places)
        {
            var length = place;
            PushIfUnsorted(piles, new Pile(start, length, pile.Depth, HasKeys: true));
            place = start;
            start += length;
        }

        for (var i = 0; i < keys.Length; i++)
        {
            var place = places[(int)(keys[i] >> shift) & mask]++;
            _spareKeys[place] = keys[i];
            _spareItems[place] = items[i];
        }

        _spareKeys.AsSpan(pile.Start, pile.Length).CopyTo(keys);
        _spareItems.AsSpan(pile.Start, pile.Length).CopyTo(items);
    }

    private static int HighestDifferingBit(ReadOnlySpan<ulong> keys)
    {
        var differing = 0UL;
        foreach (var key in keys)
        {
            differing |= key ^ keys[0];
        }

        return BitOperations.Log2(differing);
    }

    private void PushIfUnsorted(Stack<Pile> piles, Pile pile)
    {
        if (pile.Length > 1 && pile.Depth < _keysPerItem)
        {
            piles.Push(pile);
        }
    }

    /// <summary>Items that lie together, and agree in all their keys before the one at this depth.</summary>
    /// <param name="HasKeys">Whether their keys at this depth have been asked for.</param>
    private readonly record struct Pile(int Start, int Length, int Depth, bool HasKeys);
}
