using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>
/// Runs a recursion that has several recursive goals in a rule, in rounds. A tuple that is new must use
/// one that the last round found, so each rule is run once for each of its recursive goals:
/// <code>
/// P(X, Y) :- P(X, Z), P(Y, Z).   runs as   P(X, Y) :- NewP(X, Z), P(Y, Z).   P(X, Y) :- P(X, Z), NewP(Y, Z).
/// </code>
/// Between the rounds an <see cref="IRoundStore"/> holds the rows.
/// </summary>
internal sealed class SemiNaiveRounds(Session session, Stratum recursion, ProgramTranslator translator)
{
    // WITH RECURSIVE tries every rule in every round, which is quadratic in the length of a cycle of relations.
    private const int MostRelationsInOneStatement = 48;

    // A round's work is in its derivations, which can grow much faster than its tuples do.
    private const int DerivationsPerTuple = 4;

    // Each round here takes statements of its own, which read all the rows so far.
    private const int CostOfRoundInLinearRounds = 50;

    // After so many new rows a round may well have millions of derivations. Joining once more to count them then costs
    // less than keeping them.
    private const int MostNewRowsOfSmallRound = 50_000;

    private readonly long? _mostRounds = recursion.ComputesValues && session.MostRowsOf(recursion) is { } most
        ? new RecursionClock(most).MostRounds / CostOfRoundInLinearRounds
        : null;

    private readonly long? _mostRows = session.MostRowsOf(recursion);

    private readonly IRoundStore _store = session.Engine.Scratch is { } scratch
        ? new EngineRoundStore(session, scratch)
        : new ClientRoundStore(session);

    private readonly bool _isLinear = recursion.IsLinear;
    private long _rowsOfAllRelations;
    private bool _isGrowingFast;

    /// <summary>
    /// Whether SQL cannot express the recursion, or it has very many relations. One that computes values stays with
    /// SQL if it can, as it may take far more rounds there.
    /// </summary>
    public static bool IsFor(Stratum stratum) =>
        !stratum.IsLinear || (stratum.Relations.Length > MostRelationsInOneStatement && !stratum.ComputesValues);

    /// <summary>Leaves each of the recursion's relations bound to all its rows.</summary>
    public void Run()
    {
        foreach (var relation in recursion.Relations)
        {
            translator.Bind(relation, null);
        }

        var readers = RecursiveGoals().ToLookup(goal => goal.Relation);
        var rules = recursion.Rules.ToList();
        for (var round = 1; rules.Count > 0; round++)
        {
            if (round > _mostRounds)
            {
                throw Errors.RecursionDoesNotEnd(_mostRounds.Value).ToException();
            }

            var derived = rules.GroupBy(rule => rule.Head.Relation).Select(Derive).OfType<DerivedRows>().ToList();
            rules.Clear();
            var allGrown = _store.RunRound(derived);
            _isGrowingFast = allGrown.Exists(grown => grown.Added > MostNewRowsOfSmallRound);
            foreach (var grown in allGrown)
            {
                var newRows = Bind(grown);
                rules.AddRange(readers[grown.Relation].Select(goal => goal.RuleOver(newRows)));
            }
        }
    }

    private IEnumerable<RecursiveGoal> RecursiveGoals() =>
        from rule in recursion.Rules
        from position in recursion.RecursiveGoals(rule)
        select new RecursiveGoal(rule, position);

    /// <returns>The relation of its new rows.</returns>
    private GeneratedRelation Bind(GrownRelation grown)
    {
        // The relations of a linear recursion share their limit, as they do in one statement.
        _rowsOfAllRelations += grown.Added;
        if ((_isLinear ? _rowsOfAllRelations : grown.Count) > _mostRows)
        {
            throw Errors.RecursionTooLarge(_mostRows.Value).ToException();
        }

        var relation = (GeneratedRelation)grown.Relation;
        var newRows = new GeneratedRelation(relation.Role, relation.Name, relation.Types) { IsNewRows = true };
        translator.Bind(relation, grown.All);
        translator.Bind(newRows, grown.New);
        return newRows;
    }

    private DerivedRows? Derive(IGrouping<Relation, Rule> rules)
    {
        var branches = translator.Translate(rules);
        if (branches.Count == 0)
        {
            return null;
        }

        var derivations = session.Plans.UnionAll(branches);
        if (_mostRows is { } most)
        {
            derivations = _isLinear
                ? session.Plans.Guard(session.Plans.Distinct(derivations), most + 1)
                : session.Plans.Guard(derivations, (most * DerivationsPerTuple) + 1, isQuickToRepeat: _isGrowingFast);
        }

        return new DerivedRows(rules.Key, derivations);
    }

    private sealed record RecursiveGoal(Rule Rule, int Position)
    {
        public Relation Relation => Rule.Body[Position].InnerAtom!.Relation;

        /// <summary>The rule with this goal over another relation.</summary>
        public Rule RuleOver(Relation other) =>
            Rule with { Body = Rule.Body.SetItem(Position, Rule.Body[Position].Over(other)) };
    }
}
