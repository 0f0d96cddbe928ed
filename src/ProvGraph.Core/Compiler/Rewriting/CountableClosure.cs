using ProvGraph.Core.Compiler.Rewriting.Demand;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting;

internal enum ClosureForm
{
    /// <summary>As in <c>P(X, Y) :- P(X, Z), E(Z, Y)</c>.</summary>
    Linear,

    /// <summary>
    /// As in <c>P(X, Y) :- P(X, Z), E(Z, Y), X != Y</c>. The steps leave that last goal out, and a count avoids the
    /// source in its place. If only some steps have such a goal the count is too low, which is safe.
    /// </summary>
    NeverBackToSource,

    /// <summary><c>P(X, Y) :- P(X, Z), P(Z, Y)</c>. Its exits are its steps too, which gives the same tuples.</summary>
    JoinsTwoPaths,
}

/// <summary>A closure taken apart into exits and steps, from which its size follows without its tuples.</summary>
internal sealed record CountableClosure(PassThroughRecursion Recursion, ClosureForm Form)
{
    /// <summary>Null unless the question asks for a closure from its far end, and its rules read only tables.</summary>
    public static CountableClosure? OfFarEnd(FiringProgram program) =>
        PassThroughRecursion.OfQuestion(program) is { } recursion
        && OnDemandCalls.Of(program).AreAllOf(program.Unified.Root.Predicate)
            ? new CountableClosure(recursion, ClosureForm.Linear)
            : null;

    /// <summary>
    /// Null unless the call is for all of a closure whose exits and steps each pick from one table, so that they are
    /// cheap to list.
    /// </summary>
    public static CountableClosure? OfWhole(FiringProgram program, CallFiring call)
    {
        if (call.Call.HasConstants || !PassThroughRecursion.HasOnlyPlainRules(program, call.Call.Predicate))
        {
            return null;
        }

        bool JoinsNoTables(SuccessfulFiring firing) =>
            AtomsOf(firing).Where(atom => atom.Relation != call.Existing).ToList() is [var source]
            && OnDemandCalls.Of(program).CallOf(source) is null;

        var steps = call.Firings.Where(firing => PremiseOf(firing, call) is not null).ToList();
        var exits = call.Firings.Except(steps).ToList();
        if (steps.Count == 0 || !exits.All(JoinsNoTables))
        {
            return null;
        }

        if (steps is [var only] && ClosureLinearization.JoinsTwoPaths(only.Unified.Origin.Rule))
        {
            return OfTwoPaths(call, exits);
        }

        return steps.All(JoinsNoTables) ? OfLinearSteps(call, exits, steps) : null;
    }

    private static IEnumerable<Atom> AtomsOf(SuccessfulFiring firing) =>
        firing.Rule.Body.Select(goal => goal.InnerAtom).OfType<Atom>();

    private static Atom? PremiseOf(SuccessfulFiring firing, CallFiring call) =>
        AtomsOf(firing).FirstOrDefault(atom => atom.Relation == call.Existing);

    private static CountableClosure? OfTwoPaths(CallFiring call, List<SuccessfulFiring> exits)
    {
        if (PassThroughRecursion.OfAllTuples(call, exits, passedColumns: [0]) is not { } ofExits)
        {
            return null;
        }

        // The exit P(A, B) is a step from a premise that ends in A.
        static RecursionPart AsStep(RecursionPart exit) =>
            exit with { Premise = exit.Tuple with { Arguments = [Wildcard.Instance, exit.Tuple.Arguments[0]] } };

        var recursion = ofExits with { Parts = [.. ofExits.Parts, .. ofExits.Parts.Select(AsStep)] };
        return new CountableClosure(recursion, ClosureForm.JoinsTwoPaths);
    }

    private static CountableClosure? OfLinearSteps(
        CallFiring call, List<SuccessfulFiring> exits, List<SuccessfulFiring> steps)
    {
        bool IsPassed(int column) =>
            steps.All(step => step.Tuple.Arguments[column] == PremiseOf(step, call)!.Arguments[column]);

        var passed = Enumerable.Range(0, call.Call.Predicate.Arity).Where(IsPassed).ToList();
        if (passed.Count == 0)
        {
            return null;
        }

        if (PassThroughRecursion.OfAllTuples(call, [.. exits, .. steps], passed) is { } linear)
        {
            return new CountableClosure(linear, ClosureForm.Linear);
        }

        var isOverPairs = passed.Count == 1 && call.Existing.Types is [var first, var second] && first == second;
        var freeSteps = steps.Select(step => AllowingReturn(step, PremiseOf(step, call)!, passed[0]));
        return isOverPairs && PassThroughRecursion.OfAllTuples(call, [.. exits, .. freeSteps], passed) is { } free
            ? new CountableClosure(free, ClosureForm.NeverBackToSource)
            : null;
    }

    /// <summary>The step with <c>Y is not NULL</c> in place of <c>X != Y</c>, where Y is an end of it.</summary>
    private static SuccessfulFiring AllowingReturn(SuccessfulFiring step, Atom premise, int passedColumn)
    {
        var source = step.Tuple.Arguments[passedColumn];
        var ends = step.Tuple.Variables.Union(premise.Variables).Where(variable => variable != source).ToList();
        Literal WithoutSource(Literal goal)
        {
            var avoiding = ends.Find(end =>
                goal == new Comparison(ComparisonOperator.NotEqual, source, end)
                || goal == new Comparison(ComparisonOperator.NotEqual, end, source));
            return avoiding is null ? goal : new NotNull(avoiding);
        }

        return step with { Rule = step.Rule with { Body = [.. step.Rule.Body.Select(WithoutSource)] } };
    }
}
