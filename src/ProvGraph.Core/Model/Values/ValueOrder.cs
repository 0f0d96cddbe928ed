using System.Buffers.Binary;
using System.Numerics;

namespace ProvGraph.Core.Model.Values;

/// <summary>The order of all output: by kind, numbers by value, text by code point.</summary>
internal sealed class ValueOrder
{
    private const int BytesPerKey = 7;

    private readonly int[] _ranks;

    /// <summary>Ranks the values that the table holds now.</summary>
    public ValueOrder(ValueTable values)
    {
        var ids = TieSorter.Sort(values.Count, keysPerItem: int.MaxValue, (id, depth) => KeyOfValue(values, id, depth));
        _ranks = Arrays.Uninitialized<int>(ids.Length);
        for (var rank = 0; rank < ids.Length; rank++)
        {
            _ranks[ids[rank]] = rank;
        }
    }

    /// <summary>How many values it has ranked.</summary>
    public int Count => _ranks.Length;

    /// <summary>Compares two rows without ranking the whole table.</summary>
    public static int Compare(ValueTable values, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var same = left.CommonPrefixLength(right);
        var order = 0;
        for (var depth = 0; order == 0 && same < left.Length; depth++)
        {
            order = KeyOfValue(values, left[same], depth).CompareTo(KeyOfValue(values, right[same], depth));
        }

        return order;
    }

    /// <summary>
    /// The numbers of the rows, in their order if that comes cheap: if they are few, or so many that it is worth
    /// ranking the whole table. Nodes that are made in their final order need no sorting.
    /// </summary>
    public static int[] SortIfCheap(ValueTable values, RowSet rows)
    {
        const int FewRows = 4096;
        if (rows.Count * 2L >= values.Count)
        {
            return values.Order.Sort(rows);
        }

        int[] numbers = [.. Enumerable.Range(0, rows.Count)];
        if (rows.Count <= FewRows)
        {
            Array.Sort(numbers, (left, right) => Compare(values, rows[left], rows[right]));
        }

        return numbers;
    }

    public int Compare(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var column = RowSet.FirstDifference(left, right);
        return column == left.Length ? 0 : _ranks[left[column]] - _ranks[right[column]];
    }

    /// <summary>Whether each row is greater than the one before it.</summary>
    public bool IsAscending(RowSet rows)
    {
        var row = 1;
        while (row < rows.Count && Compare(rows[row - 1], rows[row]) < 0)
        {
            row++;
        }

        return row >= rows.Count;
    }

    /// <summary>The numbers of the rows, in ascending order of the rows.</summary>
    public int[] Sort(RowSet rows)
    {
        // A key is the ranks of as many columns as fit into it.
        var bits = BitOperations.Log2((uint)_ranks.Length) + 1;
        var perKey = 64 / bits;
        ulong KeyAt(int row, int depth)
        {
            var key = 0UL;
            foreach (var value in rows[row][(depth * perKey)..Math.Min(rows.Width, (depth + 1) * perKey)])
            {
                key = (key << bits) | (uint)_ranks[value];
            }

            return key;
        }

        return TieSorter.Sort(rows.Count, keysPerItem: (rows.Width + perKey - 1) / perKey, KeyAt);
    }

    // Seven bytes, filled up with zeros, and then how many of them are the text's.
    private static ulong KeyOfText(ReadOnlySpan<byte> text, int depth)
    {
        var rest = text[Math.Min(text.Length, depth * BytesPerKey)..];
        if (rest.Length > BytesPerKey)
        {
            return (BinaryPrimitives.ReadUInt64BigEndian(rest) & ~0xFFUL) | BytesPerKey;
        }

        var key = (ulong)rest.Length;
        for (var i = 0; i < rest.Length; i++)
        {
            key |= (ulong)rest[i] << (8 * (BytesPerKey - i));
        }

        return key;
    }

    // Numbers that one double cannot tell apart go by their length before the point, then by their digits.
    private static ulong KeyOfNumber(ReadOnlySpan<byte> text, int depth)
    {
        if (depth == 0)
        {
            var number = CanonicalText.ParseFloat(text);
            var bits = BitConverter.DoubleToUInt64Bits(number);
            return double.IsNaN(number) ? ulong.MaxValue : double.IsNegative(number) ? ~bits : bits | (1UL << 63);
        }

        static int WholeLength(ReadOnlySpan<byte> digits) =>
            digits.IndexOf((byte)'.') is >= 0 and var point ? point : digits.Length;
        var key = depth > 1 ? KeyOfText(text, depth - 2) : (ulong)WholeLength(text);
        return text[0] == '-' ? ~key : key;
    }

    private static ulong KeyOfValue(ValueTable values, int id, int depth) =>
        depth == 0 ? (ulong)values.KindOf(id)
        : values.KindOf(id) == ValueKind.Number ? KeyOfNumber(values.TextOf(id), depth - 1)
        : KeyOfText(values.TextOf(id), depth - 1);
}
