namespace ProvGraph.Benchmarks;

internal sealed record GraphSize(long Nodes, long Edges, long Derivations)
{
    /// <summary>Counts the command's JSON, which has a node or an edge on each line. All the commands must agree.</summary>
    public static GraphSize Of(Command[] commands)
    {
        var sizes = Array.ConvertAll(commands, Of);
        Array.ForEach(sizes, size => Bench.Expect(sizes[0], size, "the same graph on both engines"));
        return sizes[0];
    }

    private static GraphSize Of(Command command)
    {
        var (nodes, edges, derivations) = (0L, 0L, 0L);
        foreach (var line in (command with { Arguments = [.. command.Arguments.Select(word => word == "dot" ? "json" : word)] }).Lines())
        {
            var start = line.AsSpan().TrimStart();
            nodes += start.StartsWith("{\"id\"") ? 1 : 0;
            edges += start.StartsWith("{\"from\"") ? 1 : 0;
            derivations += start.StartsWith("{\"id\": \"rule:") ? 1 : 0;
        }

        return new GraphSize(nodes, edges, derivations);
    }
}
