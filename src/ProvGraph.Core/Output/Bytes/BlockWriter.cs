using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>Writes the items from <paramref name="start"/> up to <paramref name="end"/>, on any thread.</summary>
internal delegate void BlockFormatter(Utf8Output output, int start, int end);

/// <summary>Writes a long run of numbered items in order, while all cores format blocks of them.</summary>
internal static class BlockWriter
{
    private const int ItemsPerBlock = 4096;
    private const int MostBlocksAhead = 8;

    /// <summary>Writes the nodes that have a lower number than <paramref name="end"/>.</summary>
    public static void WriteNodes(Utf8Output output, int end, BlockFormatter format) =>
        Write(output, end, format, isLarge: end > Cores.MostItemsForOne);

    public static void WriteEdges(Utf8Output output, Graph graph, BlockFormatter format) =>
        Write(output, graph.EdgeCount, format, isLarge: graph.NodeCount > Cores.MostItemsForOne);

    private static void Write(Utf8Output output, int end, BlockFormatter format, bool isLarge)
    {
        if (!isLarge)
        {
            format(output, 0, end);
            return;
        }

        var formatting = new Queue<Task<Utf8Output>>();
        Utf8Output WriteOldest()
        {
            var block = formatting.Dequeue().GetAwaiter().GetResult();
            block.MoveTo(output);
            return block;
        }

        for (var next = 0; next < end; next += ItemsPerBlock)
        {
            var block = formatting.Count < MostBlocksAhead ? new Utf8Output(stream: null) : WriteOldest();
            var (first, last) = (next, Math.Min(end, next + ItemsPerBlock));
            formatting.Enqueue(Task.Run(() =>
            {
                format(block, first, last);
                return block;
            }));
        }

        while (formatting.Count > 0)
        {
            WriteOldest();
        }
    }
}
