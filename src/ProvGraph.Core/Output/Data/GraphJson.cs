using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Output.Bytes;
using ProvGraph.Core.Output.Views;

namespace ProvGraph.Core.Output.Data;

/// <summary>A graph as <c>provgraph/1</c>.</summary>
internal static class GraphJson
{
    public static void Write(ViewedGraph viewed, Utf8Output output)
    {
        var graph = viewed.Graph;
        Json.Begin(output, "provgraph/1");
        Json.Member(output, "view", Json.Of(viewed.View.ToString().ToLowerInvariant()));
        Json.Request(output, viewed.Source);
        Json.Rules(output, viewed.Source.Program.Rules);
        if (viewed.View == View.Lineage)
        {
            WriteColumnNames(graph, output);
        }

        var ids = NodeWriter.OfIds(graph, Escaping.Json);
        WriteNodes(viewed, ids, output);
        WriteEdges(graph, ids, output);
        Json.End(output);
    }

    private static void WriteColumnNames(Graph graph, Utf8Output output) => Json.List(output, "relations",
        from nodes in graph.Families
        where nodes.Family.Kind == NodeKind.Tuple && !nodes.Family.Predicate!.ColumnNames.IsEmpty
        let columns = Json.Strings(nodes.Family.Predicate!.ColumnNames)
        select $"{{\"name\": {Json.Of(nodes.Family.Name)}, \"columns\": {columns}}}");

    private static void WriteNodes(ViewedGraph viewed, NodeWriter ids, Utf8Output output)
    {
        var graph = viewed.Graph;
        var fields = new NodeWriter(graph, Json.Values(graph.Values), family =>
            Label.OfList(
                $"\", \"kind\": \"{family.KindName}\", \"name\": {Json.Of(family.Name)}, \"args\": [",
                family.Arity,
                ", ",
                "], \"holds\": "));
        void WriteBlock(Utf8Output block, int start, int end)
        {
            for (var node = start; node < end; node++)
            {
                var family = graph.FamilyIndexOf(node);
                block.Write(JsonList.Before(isFirst: node == 0));
                block.Write("{\"id\": \""u8);
                ids.Write(block, family, node);
                fields.Write(block, family, node);
                WriteStatus(viewed, graph.Families[family].Family, node, block);
                block.Write("}"u8);
            }
        }

        Json.Member(output, "nodes", "[");
        BlockWriter.WriteNodes(output, graph.NodeCount, WriteBlock);
        output.Write(JsonList.After(hasItems: graph.NodeCount > 0));
    }

    /// <summary>The value of <c>holds</c>, and the members that only some nodes have.</summary>
    private static void WriteStatus(ViewedGraph viewed, NodeFamily family, int node, Utf8Output output)
    {
        var graph = viewed.Graph;
        output.Write(graph.Holds(node) ? "true"u8 : "false"u8);
        if (graph.IsRoot(node))
        {
            output.Write(", \"root\": true"u8);
        }

        if (graph.IsStored(node))
        {
            output.Write(", \"stored\": true"u8);
            output.Write(SourceOf(family.Predicate));
        }

        if (viewed.View == View.Game)
        {
            output.Write(viewed.IsGreen(family.Kind, node) ? ", \"won\": true"u8 : ", \"won\": false"u8);
        }

        if (family.Kind == NodeKind.Tuple && graph.Omitted.TryGetValue(node, out var omitted))
        {
            output.Write($", \"omitted\": \"{omitted}\"");
        }

        if (graph.Shares.Count > 0 || graph.Receipts.Count > 0)
        {
            WriteAggregateFields(graph, node, output);
        }
    }

    private static void WriteAggregateFields(Graph graph, int node, Utf8Output output)
    {
        if (graph.WeightOf(node) is > 1 and var weight)
        {
            output.Write($", \"weight\": {weight}");
        }

        if (graph.Receipts.Contains(node))
        {
            output.Write($", \"receipts\": {Json.Array(graph.Receipts[node].Select(JsonOf))}");
        }
    }

    private static string JsonOf(Receipt receipt) =>
        $"{{\"rule\": {Json.Of(receipt.Rule.Name)}, \"rows\": \"{receipt.Rows}\", "
        + $"\"storedRepeatedly\": {Json.Array(receipt.StoredRepeatedly.Select(JsonOf))}, "
        + $"\"joinedRepeatedly\": {Json.Array(receipt.JoinedRepeatedly.Select(JsonOf))}}}";

    private static string JsonOf(RepeatedRow row) =>
        $"{{\"name\": {Json.Of(row.Predicate.Name)}, \"args\": {Json.Array(row.Values.Select(Json.Of))}, "
        + $"\"times\": {row.Times}}}";

    private static ReadOnlySpan<byte> SourceOf(Predicate? predicate) => predicate switch
    {
        { IsDerived: false, Origin: not null } => ", \"source\": \"engine\""u8,
        { Table.IsView: true } => ", \"source\": \"view\""u8,
        _ => [],
    };

    private static void WriteEdges(Graph graph, NodeWriter ids, Utf8Output output)
    {
        void WriteBlock(Utf8Output block, int start, int end)
        {
            var isFirst = start == 0;
            foreach (var (from, to) in graph.Edges(start, end))
            {
                block.Write(JsonList.Before(isFirst));
                block.Write("{\"from\": \""u8);
                ids.Write(block, from);
                block.Write("\", \"to\": \""u8);
                ids.Write(block, to);
                block.Write("\"}"u8);
                isFirst = false;
            }
        }

        Json.Member(output, "edges", "[");
        BlockWriter.WriteEdges(output, graph, WriteBlock);
        output.Write(JsonList.After(hasItems: graph.EdgeCount > 0));
    }
}
