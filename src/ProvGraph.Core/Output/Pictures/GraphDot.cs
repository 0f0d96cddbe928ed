using System.Text;
using ProvGraph.Core.Graphs;
using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Wording;
using ProvGraph.Core.Values;
using ProvGraph.Core.Views;

namespace ProvGraph.Core.Output.Pictures;

/// <summary>A graph of any size as DOT, a node or an edge on each line. Nothing is allocated for either.</summary>
internal static class GraphDot
{
    public static void Write(ViewedGraph viewed, Utf8Output output)
    {
        Dot.Begin([.. Captions.Questions(viewed.Source), .. Captions.Caveats(viewed.Source)], Captions.Outcomes(viewed.View), output);
        WriteNodes(viewed, output);
        WriteEdges(viewed.Graph, output);
        output.WriteLine("}");
    }

    private static void WriteNodes(ViewedGraph viewed, Utf8Output output)
    {
        var graph = viewed.Graph;
        var shortened = new ValueWriter(graph.Values, Escaping.Dot, '\'', value => Escaping.Dot.Apply(Words.Shorten(value)), Words.LongestValue);
        var labels = new NodeWriter(graph, shortened, family => LabelOf(family, " [label=\"", Words.Shorten));
        NodeWriter? tooltips = null;
        foreach (var (family, nodes) in graph.Families.Index())
        {
            var kind = nodes.Family.Kind;
            var mayBeCut = kind == NodeKind.Tuple && graph.Omitted.Count > 0;
            var defaults = new byte[4][];
            var current = -1;
            for (var node = nodes.First; node < nodes.End; node++)
            {
                var look = (int)(graph.FlagsOf(node) & (NodeFlags.Holds | NodeFlags.Root));
                if (look != current)
                {
                    current = look;
                    output.Write(defaults[look] ??= Encoding.UTF8.GetBytes(Dot.Defaults(new Look(Look.ShapeOf(kind), viewed.IsGreen(kind, node), graph.IsRoot(node)))));
                }

                var longValues = shortened.LongValues;
                output.Write("  n"u8);
                output.Write(node);
                labels.Write(output, family, node);
                if (mayBeCut && graph.Omitted.TryGetValue(node, out var omitted))
                {
                    output.Write($@"\n{Words.LeftOut(omitted)}");
                }

                if (shortened.LongValues > longValues)
                {
                    (tooltips ??= Tooltips(graph)).Write(output, family, node);
                }

                output.Write("\"]\n"u8);
            }
        }
    }

    private static NodeWriter Tooltips(Graph graph) =>
        new(graph, ValueWriter.OfLiterals(graph.Values, Escaping.Dot), family => LabelOf(family, "\", tooltip=\"", value => value.ToString()));

    private static Label LabelOf(NodeFamily family, string before, Func<Value, string> spell) =>
        new Label().Add(before).Add(Labels.InPicture(family, Escaping.Dot.Apply, spell).Map(text => text.Replace("\n", @"\n")));

    private static void WriteEdges(Graph graph, Utf8Output output)
    {
        for (var node = 0; node < graph.NodeCount; node++)
        {
            foreach (var child in graph.ChildrenOf(node))
            {
                output.Write("  n"u8);
                output.Write(node);
                output.Write(" -> n"u8);
                output.Write(child);
                output.Write("\n"u8);
            }
        }
    }
}
