using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Tests.Core.Model.Graphs;

public class GraphBuilderTests
{
    private static readonly NodeFamily Tuples = new(NodeKind.Tuple, "T", Arity: 2);

    // The large sizes are sorted on several cores.
    [Theory]
    [InlineData(1, 5, 40)]
    [InlineData(2, 30, 300)]
    [InlineData(3, 400, 14_000)]
    public void Equal_nodes_become_one_however_they_were_added(int seed, int valueCount, int rowsPerGoal)
    {
        var random = new Random(seed);
        var values = new ValueTable();
        var builder = new GraphBuilder(values);
        int[] NextRow() => [.. Enumerable.Range(0, 2).Select(_ => values.Intern(Value.OfText($"{random.Next(valueCount):000}")))];
        string IdOf(NodeFamily family, ReadOnlySpan<int> row) => $"{family.IdPrefix}{values[row[0]]},{values[row[1]]})";
        var nodes = new SortedSet<string>(StringComparer.Ordinal);
        var edges = new SortedSet<string>(StringComparer.Ordinal);

        var root = NextRow();
        builder.Mark(builder.NodesOf(Tuples).Add(root, NodeFlags.Holds, out _), NodeFlags.Root);
        nodes.Add(IdOf(Tuples, root));
        for (var goal = 0; goal < 4; goal++)
        {
            // A batch that has repeats after all must do no harm.
            var family = new NodeFamily(NodeKind.Goal, $"g{goal}", Arity: 2, Goal: goal);
            var batch = goal % 2 == 0 ? new NodeBatch() : null;
            foreach (var row in Enumerable.Range(0, rowsPerGoal).Select(_ => NextRow()).Append(root))
            {
                var node = builder.NodesOf(family).Add(row, NodeFlags.Holds, out var added, batch);
                nodes.Add(IdOf(family, row));
                if (added && (goal < 2 || row[0] != row[1]))
                {
                    builder.AddEdge(node, builder.NodesOf(family).AddTwin(Tuples, NodeFlags.Holds | NodeFlags.Stored));
                    nodes.Add(IdOf(Tuples, row));
                    edges.Add($"{IdOf(family, row)} {IdOf(Tuples, row)}");
                }
            }
        }

        var graph = builder.Build();

        string Id(int node) => IdOf(graph.FamilyOf(node), graph.ArgumentsOf(node));
        var all = Enumerable.Range(0, graph.NodeCount).ToList();
        Assert.Equal(nodes.OrderBy(id => id.StartsWith("goal", StringComparison.Ordinal)), all.Select(Id));
        Assert.Equal(edges, all.SelectMany(node => graph.ChildrenOf(node).ToArray(), (from, to) => $"{Id(from)} {Id(to)}"));
        Assert.Equal([IdOf(Tuples, root)], graph.Roots.Select(Id));
        Assert.Equal(NodeFlags.Holds | NodeFlags.Stored | NodeFlags.Root, graph.FlagsOf(graph.Roots.Single()));
        Assert.Equal(NodeFlags.Holds, graph.FlagsOf(all[^1]));
    }
}
