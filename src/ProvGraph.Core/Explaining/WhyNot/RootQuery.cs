using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Demand;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>Has the engine list the missing tuples that match the question.</summary>
internal static class RootQuery
{
    /// <summary>Fetches no further than one tuple past the limit on rows.</summary>
    /// <param name="roots">The rule that gives them: the question's ranges, less the tuples that exist.</param>
    public static RowSet Fetch(WhyNotScope scope, Rule roots)
    {
        var step = scope.StepWith(ranges: []);
        step.Add(IsOnlyRecursionOnDemand(scope.Program) ? WithoutDemandForRanges(scope.Program, roots) : [roots]);
        var rows = step.PrepareOnEngine(roots.Head.Relation);
        return scope.Session.FetchSet(rows, roots.Head.Arguments.Length, scope.Options.MaxRows);
    }

    // A range can narrow the other derived predicates in a rule, so with any of those it stays in the demand.
    private static bool IsOnlyRecursionOnDemand(FiringProgram program)
    {
        var asked = program.Unified.Root.Predicate;
        return program.Unified.Predicates.IsRecursive(asked) && OnDemandCalls.Of(program).AreAllOf(asked);
    }

    // Demanded for every X of its range, P(X, b) is computed for all pairs. Asked as it stands, it can start from b.
    private static Rule[] WithoutDemandForRanges(FiringProgram program, Rule roots)
    {
        var existing = program.MissingRoots!.ExistingInRange;
        var memberships = program.QuestionRanges.Select(ranged => ranged.Membership);
        return [existing, roots with { Body = [.. memberships, new Negation(existing.Head)] }];
    }
}
