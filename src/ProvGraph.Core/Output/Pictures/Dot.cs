using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Wording;

namespace ProvGraph.Core.Output.Pictures;

/// <summary>What the DOT of a graph and of a summary share.</summary>
internal static class Dot
{
    private const int LongestCaption = 160;

    public static void Begin(IEnumerable<string> captions, (string Green, string Red) outcomes, Utf8Output output)
    {
        var lines = captions.Select(line => Words.Shorten(line, LongestCaption)).Append($"green, solid: {outcomes.Green}    red, dashed: {outcomes.Red}");
        output.Write($$"""
            digraph provgraph {
              graph [rankdir=LR, nodesep=0.15, fontname="Helvetica", fontsize=12, labelloc=t, labeljust=l, label="{{Lines(lines, @"\l")}}\l "]
              node [fontname="Helvetica", fontsize=11, height=0.3, margin="0.1,0.04"]
              edge [color="{{Look.EdgeColour}}", arrowsize=0.7]

            """);
    }

    public static string Lines(IEnumerable<string> lines, string between) => string.Join(between, lines.Select(Escaping.Dot.Apply));

    /// <summary>The statement that gives all later nodes this look.</summary>
    public static string Defaults(Look look) =>
        $"  node [shape={(look.Shape == Shape.Oval ? "ellipse" : "box")}, "
        + $"style=\"filled{(look.Shape == Shape.Rounded ? ",rounded" : "")}{(look.IsGreen ? "" : ",dashed")}\", "
        + $"fillcolor=\"{look.Fill}\", color=\"{look.Border}\", penwidth={look.BorderWidth}]\n";
}
