using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting.Demand;

/// <summary>
/// One goal's use of a derived predicate. It stands in the goal as its relation until an <see cref="AdornedCall"/>
/// has been chosen for it.
/// </summary>
/// <param name="bound">The columns whose values the context gives.</param>
/// <param name="context">Goals of the same rule that are evaluated first.</param>
internal sealed class CallSite(CallFiring callee, Atom goal, Seq<int> bound, ImmutableArray<Literal> context)
    : Relation(goal.Relation.Name, goal.Relation.Types)
{
    public CallFiring Callee { get; } = callee;

    public Seq<int> Bound { get; private set; } = bound;

    public ImmutableArray<Literal> Context { get; private set; } = context;

    /// <summary>The relation that takes its place.</summary>
    public Relation? Resolved { get; set; }

    /// <summary>Asks for all of the call's tuples instead.</summary>
    public void Unbind() => (Bound, Context) = ([], []);

    /// <summary>
    /// Whether the rule fires for every tuple that the goal demands. It does in <c>Q(Y) :- E(a, X), Two(X, Y)</c>, as
    /// the other goal has gone into the demand, and any Y will do. It would not with <c>Y > 1</c>, or for
    /// <c>Two(Y, Y)</c>.
    /// </summary>
    public bool UsesAllItDemands(Rule rule)
    {
        var positiveGoal = goal.Over(this);
        if (!rule.Body.Contains(positiveGoal))
        {
            return false;
        }

        // With no bound column there is no demand for the context to go into.
        var inDemand = Bound.Count > 0 ? Context : [];
        var terms = rule.Body.SelectMany(literal => literal.Terms).ToList();
        bool TakesAnyValue(Term argument, int column) =>
            argument is Constant
                ? argument == Callee.Call.Constants[column]
                : argument is Variable && terms.Count(term => term == argument) == 1;

        var unbound = goal.Arguments.Index().Where(argument => !Bound.Contains(argument.Index));
        return rule.Body.Remove(positiveGoal).All(inDemand.Contains)
            && unbound.All(argument => TakesAnyValue(argument.Item, argument.Index));
    }

    /// <summary>The rule that puts the goal's bound arguments in demand.</summary>
    public Rule DemandRule(Relation demand) =>
        new(new Atom(demand, [.. Bound.Select(column => goal.Arguments[column])]), Context);
}
