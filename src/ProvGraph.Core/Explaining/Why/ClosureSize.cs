using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Diagnostics;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Refuses a question about all pairs of a closure that has too many, before the engine has made any. A search of the
/// fetched steps from each source counts them in far less time. Where the steps are too many to fetch, some of
/// them still give a lower bound.
/// </summary>
internal static class ClosureSize
{
    private const int MostRowsOfPart = 200_000;

    // About a second.
    private const long MostStepsFollowed = 200_000_000;

    public static void RefuseIfTooLarge(Session session, ConnectedProgram program, ExplainOptions options)
    {
        if (options.MaxDerivations is not { } limit
            || !program.AllAreRoots
            || PassThroughRecursion.OfWholeClosure(program.Firing) is not { } recursion)
        {
            return;
        }

        // A step may fail to compute on a row that the recursion would never come to.
        var fetched = new FetchedSteps(session, recursion);
        Selection FirstRows(Selection rows) => session.Plans.Limit(rows, MostRowsOfPart);
        if (!session.Engine.TryRun(() => fetched.Fetch(program.Firing, FirstRows)))
        {
            return;
        }

        var (graph, exits) = fetched.ReadEdges(leastHeights: recursion.Parts.ConvertAll(_ => 0));
        var tuples = 0L;
        foreach (var ofSource in exits.TakeWhile(_ => graph.StepsFollowed < MostStepsFollowed))
        {
            session.Cancellation.ThrowIfCancellationRequested();
            graph.SearchFrom(ofSource);
            tuples += graph.NodesReached;
            if (tuples > limit)
            {
                throw Errors.RecursionTooLarge(limit).ToException();
            }
        }

        // Each step that a search follows is a derivation.
        if (options.Top is null && graph.StepsFollowed > limit)
        {
            throw Errors.TooManyDerivations(limit).ToException();
        }
    }
}
