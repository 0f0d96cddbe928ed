using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Counts a closure before the engine has made any of it. A ring of 3,000 nodes has only 3,000 steps to fetch, and a
/// search of those from each node counts its 9 million pairs in far less time. Both counts are lower bounds, so where
/// the steps are too many to fetch, some of them will do.
/// </summary>
internal sealed class ClosureSize
{
    private const int MostRowsOfPart = 200_000;

    // About a second.
    private const long MostStepsFollowed = 200_000_000;

    private readonly ClosureForm _form;
    private readonly FetchedSteps _fetched;

    private ClosureSize(ClosureForm form, FetchedSteps fetched) => (_form, _fetched) = (form, fetched);

    public long Tuples { get; private set; }

    /// <summary>Those of the recursive rules.</summary>
    public long Derivations { get; private set; }

    /// <param name="mostTuples">Counting stops once it is past this.</param>
    public static ClosureSize Fetch(Session session, FiringProgram program, CountableClosure closure, long mostTuples)
    {
        var size = new ClosureSize(closure.Form, new FetchedSteps(session, closure.Recursion));
        Selection FirstRows(Selection rows) => session.Plans.Limit(rows, MostRowsOfPart);

        // A step may fail to compute on a row that the recursion would never come to.
        if (session.Engine.TryRun(() => size._fetched.Fetch(program, FirstRows)))
        {
            size.Count(mostTuples, session.Cancellation);
        }

        return size;
    }

    private void Count(long mostTuples, CancellationToken cancellation)
    {
        var (graph, exits) = _fetched.ReadEdges(leastHeights: new int[_fetched.Rows.Count]);
        var pathsFrom = new long[_fetched.Nodes.Count];
        var pathsTo = new long[_fetched.Nodes.Count];
        foreach (var ofSource in exits.TakeWhile(_ => Tuples <= mostTuples && graph.StepsFollowed < MostStepsFollowed))
        {
            cancellation.ThrowIfCancellationRequested();

            // The engine may make no tuples from NULL: it fails X != Y, and is in no range of a why-not.
            var source = _fetched.Sources[ofSource.Key];
            if (source.Contains(ValueTable.Null))
            {
                continue;
            }

            graph.SearchFrom(ofSource, avoided: NodeAvoidedBy(source));
            Tuples += graph.NodesReached;
            if (_form == ClosureForm.JoinsTwoPaths)
            {
                CountPathsOf(source, graph, pathsFrom, pathsTo);
            }
        }

        // P(X, Z), P(Z, Y) fires for each path to Z with each path from Z. A linear rule fires for each step taken.
        Derivations = _form == ClosureForm.JoinsTwoPaths
            ? pathsTo.Zip(pathsFrom, (to, from) => to * from).Sum()
            : graph.StepsFollowed;
    }

    private void CountPathsOf(ReadOnlySpan<int> source, StepGraph searched, long[] pathsFrom, long[] pathsTo)
    {
        foreach (var node in searched.Reached)
        {
            pathsTo[node]++;
        }

        if (NodeWith(source) is { } start)
        {
            pathsFrom[start] = searched.NodesReached;
        }
    }

    // Two paths never meet in NULL.
    private int? NodeAvoidedBy(ReadOnlySpan<int> source) => _form switch
    {
        ClosureForm.NeverBackToSource => NodeWith(source),
        ClosureForm.JoinsTwoPaths => NodeWith([ValueTable.Null]),
        _ => null,
    };

    private int? NodeWith(ReadOnlySpan<int> values) =>
        _fetched.Nodes.IndexOf(values) is >= 0 and var node ? node : null;
}
