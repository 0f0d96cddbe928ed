using System.Text;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>Writes a label for any node of a graph, without allocating.</summary>
/// <param name="labelOf">Its text must be escaped already.</param>
internal sealed class NodeWriter(Graph graph, ValueWriter values, Func<NodeFamily, Label> labelOf)
{
    private const int Batch = 64;

    private readonly SpelledLabel[] _labels = [.. graph.Families.Select(own => new SpelledLabel(labelOf(own.Family)))];

    /// <summary>Whether any value is too long to be written in full.</summary>
    public bool MayShortenValues => values.HasLongValues;

    /// <summary>Node ids, for the inside of a string of the format.</summary>
    public static NodeWriter OfIds(Graph graph, Escaping escaping) =>
        new(
            graph,
            ValueWriter.OfLiterals(graph.Values, escaping),
            family => Label.OfList(escaping.Apply(family.IdPrefix), family.Arity, ",", ")"));

    public void Write(Utf8Output output, int node) => Write(output, graph.FamilyIndexOf(node), node);

    public void Write(Utf8Output output, int family, int node)
    {
        // Nodes mostly come in order, so the next ones' values are worth fetching.
        if (node % Batch == 0)
        {
            values.Prefetch(graph.Families[family].ArgumentsFrom(node, Batch));
        }

        var arguments = graph.Families[family].ArgumentsOf(node);
        var label = _labels[family];
        var spelledValues = values.Spelled;
        var line = output.StartLine(label.MostBytes);
        for (var part = 0; part < label.Holes.Length; part++)
        {
            line.Add(label.Texts, part);
            if (label.Holes[part] == Label.NoArgument)
            {
                continue;
            }

            var value = arguments[label.Holes[part]];
            if (spelledValues.LengthOf(value) > 0)
            {
                line.Add(spelledValues, value);
                continue;
            }

            output.End(line);
            values.Write(output, value);
            line = output.StartLine(label.MostBytes);
        }

        output.End(line);
    }

    /// <summary>Whether the node's label has a value that is too long to be written in full.</summary>
    public bool ShortensValue(int family, int node)
    {
        var arguments = graph.Families[family].ArgumentsOf(node);
        foreach (var hole in _labels[family].Holes)
        {
            if (hole != Label.NoArgument && values.IsLong(arguments[hole]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A label's parts: each text, and the argument that follows it.</summary>
    private sealed class SpelledLabel
    {
        public SpelledLabel(Label label)
        {
            Holes = [.. label.Parts.Select(part => part.Argument)];
            Texts = new Snippets(Holes.Length, label.Parts.Sum(part => Encoding.UTF8.GetByteCount(part.Text)));
            foreach (var (text, _) in label.Parts)
            {
                Texts.Add(Encoding.UTF8.GetBytes(text));
            }

            MostBytes = Texts.Length + (Holes.Length * ValueWriter.LongestSnippet);
        }

        public Snippets Texts { get; }

        public int[] Holes { get; }

        /// <summary>With values that are spelled ahead.</summary>
        public int MostBytes { get; }
    }
}
