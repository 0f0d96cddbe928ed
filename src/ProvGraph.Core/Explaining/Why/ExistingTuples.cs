using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Explains existing tuples, with one statement for all the successful derivations below them. It first tries
/// <see cref="Filtering.InClient"/>, and only if that passes the limit has the engine do the filtering.
/// </summary>
internal sealed class ExistingTuples(Session session, EdgeProgram program, ExplanationBuilder explanation)
{
    private readonly ILookup<AnnotatedCall, DerivationEdges> _derivations =
        program.Derivations.ToLookup(edges => edges.Connected.Annotated.Head);

    /// <param name="rule">Gives the existing tuples that match the question.</param>
    public void ExplainRoots(AnnotatedCall root, Rule rule)
    {
        session.ClosureLimit?.CheckExplanation(session, program.Connected, explanation.Options);
        var chosen = PassThroughTop.ChooseOnEngine(session, program.Connected, explanation.Options);
        Explain(ScopeBelow([root]) with { Root = (root, rule), Chosen = chosen });
    }

    /// <param name="goals">Negated goals, and the arguments for which they fail.</param>
    public void ExplainBlockers(Dictionary<GoalEdges, RowSet> goals) =>
        Explain(ScopeBelow(goals.Keys.Select(goal => goal.Below!)) with { Blocked = goals });

    /// <param name="totals">The tuples that the groups of missing ones really have.</param>
    public void ExplainOtherTotals(Dictionary<OtherTotals, RowSet> totals) =>
        Explain(ScopeBelow(totals.Keys.Select(own => own.Call)) with { OtherTotals = totals });

    private WhyScope ScopeBelow(IEnumerable<AnnotatedCall> entries)
    {
        IEnumerable<AnnotatedCall> ExistingBelow(AnnotatedCall call) =>
            from edges in _derivations[call]
            from goal in edges.Goals
            where goal.Below is { Exists: true }
            select goal.Below!;

        var calls = Components.Reachable(entries, ExistingBelow);
        return new WhyScope(program, calls, [.. calls.SelectMany(call => _derivations[call])]);
    }

    private void Explain(WhyScope scope)
    {
        bool TryFetch(Filtering filtering) => new DerivationFetch(session, scope, explanation, filtering).TryRun();

        if (TryFetch(Filtering.InClient) || TryFetch(Filtering.InEngine))
        {
            return;
        }

        var options = explanation.Options;
        var refusal = options.Top is null
            ? Errors.TooManyDerivations(options.MaxDerivations!.Value)
            : Errors.TooManyCandidates(options.MaxCandidates!.Value);
        throw refusal.ToException();
    }
}

/// <summary>The part of the program that one statement explains.</summary>
/// <param name="Calls">The existing tuples that its entries can lead to through positive goals.</param>
/// <param name="Derivations">The rules of those calls.</param>
internal sealed record WhyScope(EdgeProgram Program, List<AnnotatedCall> Calls, List<DerivationEdges> Derivations)
{
    /// <summary>Set if it is entered at the question, with the rule that gives the roots.</summary>
    public (AnnotatedCall Annotated, Rule Rule)? Root { get; init; }

    /// <summary>Set if it is known which derivations of the question's predicate are kept.</summary>
    public ChosenDerivations? Chosen { get; init; }

    /// <summary>The negated goals at which it is entered, and the arguments for which they fail.</summary>
    public Dictionary<GoalEdges, RowSet> Blocked { get; init; } = [];

    /// <summary>The totals at which it is entered, because missing tuples lead to them.</summary>
    public Dictionary<OtherTotals, RowSet> OtherTotals { get; init; } = [];
}
