using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting.Demand;

/// <summary>
/// Makes a transitive closure linear, so that SQL can express it. Joining two paths gives the same tuples as adding
/// one step to a path, and the step is added at the end that the caller has not given:
/// <code>
/// P(X, Y) :- E(X, Y).   P(X, Y) :- P(X, Z), P(Z, Y).
///
/// for P(a, Y):   P(a, Y) :- E(a, Y).   P(a, Y) :- P(a, Z), E(Z, Y).
/// for P(X, b):   P(X, b) :- E(X, b).   P(X, b) :- E(X, Z), P(Z, b).
/// </code>
/// An <i>exit rule</i> is one with no recursive goal, such as the first.
/// </summary>
internal sealed class ClosureLinearization(AdornedCall call, OnDemandCalls onDemand)
{
    private const int Start = 0;
    private const int End = 1;

    private readonly Predicate _predicate = call.Original.Call.Predicate;

    /// <summary>The rules of the call's tuples, or null if it is no such closure.</summary>
    /// <param name="isExplained">
    /// Whether the user's own rule will be joined over the result, to give derivations.
    /// </param>
    public List<Rule>? Rules(bool isExplained)
    {
        // The closure's rule calls the predicate with no constants, so this call of it has all the rules.
        var general = onDemand.All.FirstOrDefault(other => other.Call == Call.Whole(_predicate));
        var allRules = general?.TupleRules.ToList() ?? [];
        if (call.Original.Firings.Where(firing => !IsExit(firing.Rule)).ToList() is not [var closure]
            || allRules.Count(rule => !IsExit(rule)) != 1
            || !JoinsTwoPaths(closure.Unified.Origin.Rule))
        {
            return null;
        }

        var halves = onDemand.GoalsOver(_predicate, closure.Rule);
        var isWrittenInOrder = halves[0].Arguments[Start] == closure.Tuple.Arguments[Start];
        var (first, second) = isWrittenInOrder ? (halves[0], halves[1]) : (halves[1], halves[0]);
        var isOnlyEndGiven = call.IsGiven(End) && !call.IsGiven(Start);
        var (step, path) = isOnlyEndGiven ? (first, second) : (second, first);

        IEnumerable<Rule> WithOneStepFor(Atom half, Rule rule) =>
            allRules.Where(IsExit).Select(exit => Unfolding.Unfold(rule, half, exit, number: 0)).OfType<Rule>();

        var restricted = call.Restrict(closure.Tuple, closure.Rule.Body);
        var rules = call.Original.TupleRules.Where(IsExit).Select(exit => call.Restrict(exit.Head, exit.Body)).ToList();
        rules.AddRange(WithOneStepFor(step, restricted));
        if (isExplained)
        {
            // A derivation can split a path anywhere, so its other halves have to be evaluated as well. Nothing reads
            // these rules; their recursive goals put those halves in demand.
            var unread = GeneratedRelation.Declare(Role.Auxiliary, "Halves", []);
            rules.AddRange(WithOneStepFor(path, restricted with { Head = unread }));
        }

        return rules;
    }

    /// <summary>Whether the rule is <c>P(X, Y) :- P(X, Z), P(Z, Y)</c>, with its goals in either order.</summary>
    public static bool JoinsTwoPaths(Rule rule)
    {
        if (rule is not { Head.Arguments: [Variable from, Variable to], Body: [Atom one, Atom other] }
            || from == to
            || rule.Variables.ToList() is not [_, _, var middle])
        {
            return false;
        }

        bool IsPath(Atom goal, Term start, Term end) =>
            goal.Relation == rule.Head.Relation && goal.Arguments.SequenceEqual([start, end]);

        return (IsPath(one, from, middle) && IsPath(other, middle, to))
            || (IsPath(other, from, middle) && IsPath(one, middle, to));
    }

    private bool IsExit(Rule rule) => onDemand.GoalsOver(_predicate, rule).Count == 0;
}
