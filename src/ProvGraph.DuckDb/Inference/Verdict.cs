using ProvGraph.Core.Values;

namespace ProvGraph.DuckDb.Inference;

/// <summary>How far a column's cells are from the way DuckDB writes their type.</summary>
internal enum Spelling
{
    /// <summary>Casting a value to text gives the cell back, so the text need not be kept.</summary>
    Same,

    /// <summary>DuckDB can cast the cells, given a point for a decimal comma and NULL for the empty text.</summary>
    Castable,
    Foreign,
}

/// <summary>A column's type, and how to read its cells as that.</summary>
internal sealed record Verdict(DataType Type, Spelling Spelling = Spelling.Same)
{
    public static Verdict Text { get; } = new(DataType.Text);

    public DecimalMark Mark { get; init; } = DecimalMark.Point;

    public DateOrder Order { get; init; }

    /// <summary>For a decimal, the most digits that a value has room for.</summary>
    public int Digits { get; init; }

    public bool IsText => Type.Kind is TypeKind.Text or TypeKind.Unknown;
}
