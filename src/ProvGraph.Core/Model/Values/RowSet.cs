using System.Numerics;

namespace ProvGraph.Core.Model.Values;

/// <summary>A set of rows of interned values, numbered in the order in which they were added.</summary>
internal sealed class RowSet(int width)
{
    private int[] _cells = new int[width * 4];
    private ulong[] _slots = new ulong[8];

    // The rows from here on have no slot yet. They get one when the set is searched, which may be never.
    private int _indexed;
    private int _greatestValue = int.MinValue;
    private bool _isInBatch;

    public int Width { get; } = width;

    public int Count { get; private set; }

    /// <summary>The rows end to end, and some room after them.</summary>
    public int[] Cells => _cells;

    public ReadOnlySpan<int> this[int row] => _cells.AsSpan(row * Width, Width);

    /// <summary>A row for each value.</summary>
    public static RowSet OfValues(IEnumerable<int> values)
    {
        var rows = new RowSet(1);
        foreach (var value in values)
        {
            rows.Add([value]);
        }

        return rows;
    }

    /// <summary>The row's number, or -1. It may fill in slots, so only one thread may search at a time.</summary>
    public int IndexOf(ReadOnlySpan<int> row)
    {
        IndexAll();
        return (int)_slots[SlotOf(row, Hash(row))] - 1;
    }

    public int Add(ReadOnlySpan<int> row) => Add(row, out _);

    public int Add(ReadOnlySpan<int> row, out bool added)
    {
        EndBatch();

        // Values are numbered as they arrive, so a new row often shows itself by a value that none before it has.
        if (GreatestIn(row) > _greatestValue)
        {
            Append(row);
            added = true;
            return Count - 1;
        }

        IndexAll();
        var hash = Hash(row);
        var slot = SlotOf(row, hash);
        added = _slots[slot] == 0;
        if (!added)
        {
            return (int)_slots[slot] - 1;
        }

        Append(row);
        _slots[slot] = HashSlots.Entry(hash, ++_indexed);
        if (Count > _slots.Length / 4 * 3)
        {
            _slots = HashSlots.Resize(_slots, _slots.Length * 2);
        }

        return Count - 1;
    }

    /// <summary>
    /// Adds one of a batch of rows that are known to differ from each other. They are compared only with the rows
    /// before the batch, which spares each a miss of the cache.
    /// </summary>
    public int AddToBatch(ReadOnlySpan<int> row, out bool added)
    {
        if (!_isInBatch)
        {
            IndexAll();
            _isInBatch = true;
        }

        var earlier = _indexed == 0 ? -1 : (int)_slots[SlotOf(row, Hash(row))] - 1;
        added = earlier < 0;
        if (added)
        {
            Append(row);
        }

        return added ? Count - 1 : earlier;
    }

    /// <summary>Makes the rows of <see cref="AddToBatch"/> known to all that is added from now on.</summary>
    public void EndBatch() => _isInBatch = false;

    /// <summary>Makes room for that many more rows at once.</summary>
    public void Reserve(int rows) => Arrays.EnsureLength(ref _cells, checked((Count + rows) * Width));

    /// <summary>The value that each row has in the column.</summary>
    public IEnumerable<int> Column(int column) => Enumerable.Range(0, Count).Select(row => this[row][column]);

    /// <summary>Copies these columns of a row.</summary>
    public static void Pick(ReadOnlySpan<int> row, ReadOnlySpan<int> columns, Span<int> picked)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            picked[i] = row[columns[i]];
        }
    }

    /// <summary>Most rows are so short that a loop is quicker than the library's call.</summary>
    public static void Copy(ReadOnlySpan<int> row, Span<int> target)
    {
        for (var column = 0; column < row.Length; column++)
        {
            target[column] = row[column];
        }
    }

    public static bool AreEqual(ReadOnlySpan<int> left, ReadOnlySpan<int> right) =>
        FirstDifference(left, right) == left.Length;

    /// <summary>The first column in which two rows of one width differ, or else that width.</summary>
    public static int FirstDifference(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var column = 0;
        while (column < left.Length && left[column] == right[column])
        {
            column++;
        }

        return column;
    }

    private static uint Hash(ReadOnlySpan<int> row)
    {
        var hash = 0UL;
        foreach (var value in row)
        {
            hash = HashSlots.Mix(hash, (uint)value);
        }

        return HashSlots.Finish(hash);
    }

    private static int GreatestIn(ReadOnlySpan<int> row)
    {
        var greatest = int.MinValue;
        foreach (var value in row)
        {
            greatest = Math.Max(greatest, value);
        }

        return greatest;
    }

    private void Append(ReadOnlySpan<int> row)
    {
        Reserve(1);
        Copy(row, _cells.AsSpan(Count * Width));
        _greatestValue = Math.Max(_greatestValue, GreatestIn(row));
        Count++;
    }

    private void IndexAll()
    {
        if (Count > _slots.Length / 4 * 3)
        {
            _slots = HashSlots.Resize(_slots, (int)BitOperations.RoundUpToPowerOf2((uint)((Count / 3 * 4) + 8)));
        }

        for (; _indexed < Count; _indexed++)
        {
            HashSlots.Insert(_slots, HashSlots.Entry(Hash(this[_indexed]), _indexed + 1));
        }
    }

    private int SlotOf(ReadOnlySpan<int> row, uint hash)
    {
        var mask = _slots.Length - 1;
        var slot = (int)hash & mask;
        while (_slots[slot] is not 0 and var entry && (entry >> 32 != hash || !AreEqual(this[(int)entry - 1], row)))
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }
}
