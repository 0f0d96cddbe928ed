using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Tests.Core.Model.Graphs;

public class EdgeRunTests
{
    [Fact]
    public void A_run_can_start_and_end_anywhere()
    {
        // The nodes 0, 1, 3, 4 and 7 have no children.
        int[] firstChild = [0, 0, 0, 3, 3, 3, 4, 6, 6];
        (int From, int To)[] edges = [(2, 0), (2, 5), (2, 6), (5, 7), (6, 1), (6, 3)];
        var children = Array.ConvertAll(edges, edge => edge.To);
        for (var start = 0; start <= edges.Length; start++)
        {
            for (var end = start; end <= edges.Length; end++)
            {
                List<(int, int)> run = [];
                foreach (var edge in new EdgeRun(firstChild, children, start, end))
                {
                    run.Add(edge);
                }

                Assert.Equal(edges[start..end], run);
            }
        }
    }
}
