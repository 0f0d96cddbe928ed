using ProvGraph.Core.Graphs;

namespace ProvGraph.Core.Output.Pictures;

internal enum Shape
{
    Oval,
    Box,
    Rounded,
}

/// <summary>How a node is drawn. A red one has a dashed border too, and a root a thick one.</summary>
internal readonly record struct Look(Shape Shape, bool IsGreen, bool IsRoot = false)
{
    public const string EdgeColour = "#6b7280";

    public string Fill => IsGreen ? "#d9f2dc" : "#fde0dd";

    public string Border => IsGreen ? "#1a7f37" : "#c0262d";

    public int BorderWidth => IsRoot ? 3 : 1;

    public static Shape ShapeOf(NodeKind kind) => kind switch
    {
        NodeKind.Rule or NodeKind.Fact => Shape.Box,
        NodeKind.Goal => Shape.Rounded,
        _ => Shape.Oval,
    };
}
