using System.Text.RegularExpressions;
using ProvGraph.Core.Output;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Output;

/// <summary>A graph large enough that its text is formatted in blocks, on several threads.</summary>
public partial class LargeGraphTests
{
    private const int Values = 230;

    private static readonly string LongValue = new('x', 500);

    private static readonly string Program =
        string.Concat(Enumerable.Range(1, Values - 1).Select(number => $"N('it''s {number}'). "))
        + $"N('{LongValue}'). Q(X, Y) :- N(X), N(Y). WHY Q(X, Y).";

    [Fact]
    public void Json_has_the_edges_of_the_edge_relation_in_the_same_order()
    {
        var explanation = Given.Explanation(Program);

        var edges = new Dump(explanation.As(OutputFormat.Json)).Edges;
        var lines = edges.Select(edge => $"\"{edge.From[1..]}\",\"{edge.To[1..]}\",true,true");
        Assert.Equal(explanation.As(OutputFormat.Csv).Split('\n')[1..^1], lines);
    }

    [Fact]
    public void Dot_has_each_node_once_and_in_order_and_a_tooltip_for_each_long_value()
    {
        var dot = Given.Explanation(Program).As(OutputFormat.Dot);

        var nodes = (2 * Values * Values) + (3 * Values);
        var roots = Enumerable.Range(Values, Values * Values);
        var others = Enumerable.Range(0, nodes).Except(roots);
        Assert.Equal(roots.Concat(others).Select(node => $"{node}"), Node().Matches(dot).Select(match => match.Value));
        Assert.Equal((3 * Values * Values) + (2 * Values), dot.Split(" -> ").Length - 1);
        Assert.Equal((2 * ((2 * Values) - 1)) + 3, dot.Split('\n').Count(line => line.Contains(LongValue)));
    }

    [GeneratedRegex(@"(?<=^  n)\d+(?= \[)", RegexOptions.Multiline)]
    private static partial Regex Node();
}
