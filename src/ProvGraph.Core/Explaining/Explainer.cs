using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Explaining.Why;
using ProvGraph.Core.Explaining.WhyNot;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Explaining;

/// <summary>
/// Builds the explanation from the roots down. One statement explains existing tuples as far as positive goals lead.
/// Missing tuples take a step of their own at each level, so that their derivations are counted before any is made.
/// </summary>
internal static class Explainer
{
    /// <param name="afterQueries">
    /// Called once the engine is not needed, before the graph takes most of its memory.
    /// </param>
    /// <returns>The explanation of all the program's questions, and those that match no tuple.</returns>
    public static (Explanation Explanation, List<Question> Unmatched) Explain(
        Session session, CheckedProgram program, ExplainOptions options, Action? afterQueries = null)
    {
        session = session with
        {
            MostRecursiveRows = options.MaxRows,
            MostComputedRows = options.MaxRows,
            ClosureLimit = new ClosureLimit(),
            MostRowsOfSmallTable = options.MostRowsOfSmallTable,
        };
        var graph = new GraphBuilder(session.Values);
        var unmatched = new List<Question>();
        foreach (var (position, question) in program.Questions.Index())
        {
            var rewritten = session.Rewrite<EdgeProgram>(program, question, options.Domains);
            var explanation = new ExplanationBuilder(graph, options);
            var missing = new MissingTuples(session, rewritten, explanation);
            FetchAllLevels(rewritten, explanation, new ExistingTuples(session, rewritten, explanation), missing);
            if (position == program.Questions.Length - 1)
            {
                afterQueries?.Invoke();
            }

            missing.AddPostponedDerivations();
            if (!explanation.HasRoots)
            {
                unmatched.Add(question);
            }
        }

        session.Log.Enter("order");
        return (new Explanation(program, graph.Build(), options.Top), unmatched);
    }

    private static void FetchAllLevels(
        EdgeProgram program, ExplanationBuilder explanation, ExistingTuples existing, MissingTuples missing)
    {
        foreach (var (root, rule) in program.Firing.Annotated.Roots.Zip(program.Connected.Roots))
        {
            if (root.Exists)
            {
                existing.ExplainRoots(root, rule);
            }
            else
            {
                missing.FetchRoots(rule);
            }
        }

        // Negation leads from existing tuples to missing ones, and from those back to the rows that block them.
        // A missing total leads to the real one.
        while (explanation.TakeMissing() is { Count: > 0 } tuples)
        {
            missing.Explain(tuples);
            if (explanation.TakeBlocked() is { Count: > 0 } goals)
            {
                existing.ExplainBlockers(goals);
            }

            if (explanation.TakeOtherTotals() is { Count: > 0 } totals)
            {
                existing.ExplainOtherTotals(totals);
            }
        }
    }
}
