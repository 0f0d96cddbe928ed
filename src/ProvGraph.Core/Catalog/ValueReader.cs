using ProvGraph.Core.Values;

namespace ProvGraph.Core.Catalog;

/// <summary>Interns a cursor's columns into their places in a row of values.</summary>
/// <param name="places">For each of the cursor's columns, its place in the row and among the types.</param>
/// <param name="row">Its other places keep what they hold.</param>
internal sealed class ValueReader(ValueTable values, IReadOnlyList<DataType> types, int[] places, int[] row)
{
    private readonly DataType[] _types = [.. places.Select(place => types[place])];
    private readonly byte[] _buffer = new byte[64];

    /// <summary>The row, valid until the next call.</summary>
    public ReadOnlySpan<int> Read(IRowCursor cursor, int firstColumn)
    {
        for (var column = 0; column < places.Length; column++)
        {
            var type = _types[column];
            row[places[column]] = cursor.TryGetText(firstColumn + column, out var text)
                ? values.Intern(type.ValueKind, CanonicalText.FromEngine(type.Kind, text, _buffer))
                : ValueTable.Null;
        }

        return row;
    }
}
