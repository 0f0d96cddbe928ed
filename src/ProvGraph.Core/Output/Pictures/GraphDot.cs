using System.Text;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;
using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Views;
using ProvGraph.Core.Output.Wording;

namespace ProvGraph.Core.Output.Pictures;

/// <summary>A graph of any size as DOT, a node or an edge on each line. Nothing is allocated for either.</summary>
internal sealed class GraphDot
{
    // Two numbers, and the nine bytes of "  n", " -> n" and the line's end.
    private const int MostBytesOfEdge = 9 + (2 * Line.MostDigits);

    private readonly ViewedGraph _viewed;
    private readonly Graph _graph;
    private readonly NodeWriter _labels;
    private readonly Lazy<NodeWriter> _tooltips;

    private GraphDot(ViewedGraph viewed)
    {
        (_viewed, _graph) = (viewed, viewed.Graph);
        var shortened = new ValueWriter(
            _graph.Values, Escaping.Dot, '\'', value => Escaping.Dot.Apply(Words.Shorten(value)), Words.LongestValue);
        _labels = new NodeWriter(
            _graph, shortened, family => LabelOf(family, " [label=\"", Escaping.Dot, Words.Shorten));
        _tooltips = new(() => new NodeWriter(
            _graph,
            ValueWriter.OfLiterals(_graph.Values, Escaping.DotTooltip),
            family => LabelOf(family, "\", tooltip=\"", Escaping.DotTooltip, value => value.ToString())
                .Map(text => text + Escaping.DotJoint)));
    }

    public static void Write(ViewedGraph viewed, Utf8Output output)
    {
        var source = viewed.Source;
        var writer = new GraphDot(viewed);
        Dot.Begin(Captions.OfPicture(source), Captions.Outcomes(viewed.View), HasRecursiveRules(source.Graph), output);

        // Graphviz breaks cycles by searching from its first node, so with the roots first, they stay on the left.
        foreach (var roots in (bool[])[true, false])
        {
            void WriteBlock(Utf8Output block, int start, int end) => writer.WriteNodes(block, start, end, roots);

            BlockWriter.WriteNodes(output, roots ? viewed.Graph.EndOfRoots : viewed.Graph.NodeCount, WriteBlock);
        }

        BlockWriter.WriteEdges(output, viewed.Graph, writer.WriteEdges);
        output.WriteLine("}");
    }

    private static bool HasRecursiveRules(Graph graph)
    {
        var uses = graph.Families.Where(nodes => nodes.Family.Literal is Atom)
            .ToLookup(goals => goals.Family.Rule!.Rule.Head.Relation, goals => ((Atom)goals.Family.Literal!).Relation);
        return Components.Of(uses.Select(user => user.Key), user => uses[user])
            .Any(component => component is not [var only] || uses[only].Contains(only));
    }

    private static Label LabelOf(NodeFamily family, string before, Escaping escaping, Func<Value, string> spell)
    {
        var lines = Labels.InPicture(family, escaping.Apply, spell, named: false);
        return new Label().Add(before).Add(lines.Map(text => text.Replace("\n", @"\n")));
    }

    private void WriteEdges(Utf8Output output, int start, int end)
    {
        foreach (var (from, to) in _graph.Edges(start, end))
        {
            var line = output.StartLine(MostBytesOfEdge);
            line.Add("  n"u8);
            line.Add(from);
            line.Add(" -> n"u8);
            line.Add(to);
            line.Add("\n"u8);
            output.End(line);
        }
    }

    private void WriteNodes(Utf8Output output, int start, int end, bool roots)
    {
        while (start < end)
        {
            var family = _graph.FamilyIndexOf(start);
            var endInFamily = Math.Min(end, _graph.Families[family].End);
            WriteNodesOfFamily(output, family, start..endInFamily, roots);
            start = endInFamily;
        }
    }

    private void WriteNodesOfFamily(Utf8Output output, int family, Range nodes, bool roots)
    {
        var kind = _graph.Families[family].Family.Kind;
        var mayHaveNotes = kind != NodeKind.Goal && NodeNotes.AreInGraph(_graph);
        var mayShortenValues = _labels.MayShortenValues;
        var (green, red) = (DefaultsOf(isGreen: true), DefaultsOf(isGreen: false));
        byte[]? current = null;
        for (var node = nodes.Start.Value; node < nodes.End.Value; node++)
        {
            if (_graph.IsRoot(node) != roots)
            {
                continue;
            }

            if ((_viewed.IsGreen(kind, node) ? green : red) is var defaults && defaults != current)
            {
                output.Write(current = defaults);
            }

            output.Write("  n"u8);
            output.Write(node);
            _labels.Write(output, family, node);
            if (mayHaveNotes && NodeNotes.Of(_graph, node) is { } note)
            {
                output.Write($@"\n{note}");
            }

            if (mayShortenValues && _labels.ShortensValue(family, node))
            {
                _tooltips.Value.Write(output, family, node);
            }

            output.Write("\"]\n"u8);
        }

        byte[] DefaultsOf(bool isGreen) =>
            Encoding.UTF8.GetBytes(Dot.Defaults(new Look(Look.ShapeOf(kind), isGreen, roots)));
    }
}
