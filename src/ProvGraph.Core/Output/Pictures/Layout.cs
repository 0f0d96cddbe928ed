using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace ProvGraph.Core.Output.Pictures;

/// <summary>Places a picture's nodes in layers from left to right, with Msagl.</summary>
internal static class Layout
{
    public const double FontSize = 13;
    public const double LineHeight = 16;

    /// <summary>Its nodes and edges are in the picture's order. Read y as growing downwards.</summary>
    public static GeometryGraph Of(Picture picture)
    {
        var graph = new GeometryGraph();
        var nodes = picture.Nodes.Select(node => new Node(OutlineOf(node))).ToList();
        nodes.ForEach(graph.Nodes.Add);
        foreach (var (from, to) in picture.Edges)
        {
            graph.Edges.Add(new Edge(nodes[from], nodes[to]) { EdgeGeometry = { TargetArrowhead = new Arrowhead { Length = 8 } } });
        }

        if (nodes.Count == 0)
        {
            graph.BoundingBox = new Rectangle(new Point());
            return graph;
        }

        var settings = new SugiyamaLayoutSettings
        {
            Transformation = PlaneTransformation.Rotation(Math.PI / 2),
            NodeSeparation = 10,
            LayerSeparation = 45,
        };
        new LayeredLayout(graph, settings).Run();
        return graph;
    }

    /// <summary>A generous estimate for Helvetica and its look-alikes, since the reader's font is not known.</summary>
    public static double WidthOf(string text) => FontSize * text.Sum(c => c switch
    {
        ' ' or ',' or '.' or ':' or ';' or '\'' or '(' or ')' or 'i' or 'j' or 'l' or 'f' or 't' or 'r' or 'I' or '-' => 0.33,
        'm' or 'w' or 'M' or 'W' or '@' or '%' or >= '\u2000' => 1,
        _ => char.IsUpper(c) ? 0.74 : 0.58,
    });

    private static ICurve OutlineOf(PictureNode node)
    {
        var width = node.Lines.Max(WidthOf) + 16;
        var height = (node.Lines.Count * LineHeight) + 10;
        var stretch = node.Lines.Count > 1 ? 1.35 : 1.12;
        return node.Look.Shape == Shape.Oval
            ? CurveFactory.CreateEllipse(width * stretch / 2, height * 1.3 / 2, default)
            : CurveFactory.CreateRectangle(width, height, default);
    }
}
