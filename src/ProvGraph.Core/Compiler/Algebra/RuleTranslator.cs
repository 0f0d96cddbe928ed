using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>
/// Translates one rule into a bag of its head's rows. Positive atoms are joined one by one, and every other goal is
/// applied as soon as the variables that it needs are bound.
/// <code>
/// Q(X) :- R(X, Y), Y > 1, not S(Y).   becomes   SELECT R.1 FROM R WHERE R.2 > 1 AND NOT EXISTS (… S.1 = R.2)
/// </code>
/// How often a row comes means nothing, and repeats are dropped wherever that saves work, except in a rule for
/// <see cref="Role.Combinations"/>.
/// </summary>
internal sealed class RuleTranslator
{
    private const int LargestInlinedValue = 64;

    private readonly PlanGraph _plans;
    private readonly Rule _rule;
    private readonly Func<Relation, Selection?> _rowsOf;
    private readonly HashSet<Variable> _nonNull;
    private readonly List<Literal> _waiting;
    private readonly bool _keepsRepeats;
    private JoinBuilder _join;

    private RuleTranslator(PlanGraph plans, Rule rule, Func<Relation, Selection?> rowsOf)
    {
        (_plans, _rule, _rowsOf) = (plans, rule, rowsOf);
        _nonNull = rule.Body.NonNullVariables();
        _waiting = [.. rule.Body];
        _keepsRepeats = rule.Head.Relation is GeneratedRelation { Role: Role.Combinations };
        _join = new JoinBuilder(plans, rule.Head.Relation.Name);
    }

    /// <summary>Null if the rule derives nothing, whatever the data.</summary>
    public static Selection? Translate(PlanGraph plans, Rule rule, Func<Relation, Selection?> rowsOf)
    {
        if (GroupTranslator.IsFor(rule))
        {
            return new GroupTranslator(plans, rule).Translate(rowsOf);
        }

        if (rule.Body.Any(goal => goal is Window or Support))
        {
            (rule, rowsOf) = WindowRows.Lower(plans, rule, rowsOf);
        }

        var simplified = Equalities.Eliminate(rule);
        var specialised = simplified is null ? null : WithConstantColumns(simplified, rowsOf);
        return specialised is null ? null : new RuleTranslator(plans, specialised, rowsOf).Translate();
    }

    /// <summary>The rule with a constant for each variable in a column that has only one; null if two clash.</summary>
    private static Rule? WithConstantColumns(Rule rule, Func<Relation, Selection?> rowsOf)
    {
        var substitution = new Substitution();
        foreach (var atom in rule.Body.OfType<Atom>())
        {
            if (rowsOf(atom.Relation) is not { } rows)
            {
                return null;
            }

            foreach (var (column, argument) in rows.Columns.Zip(atom.Arguments))
            {
                // NULL stays in its variable, as the constant would match NULL where the variable joins nothing.
                if (column is Fixed { MayBeNull: false } only
                    && !substitution.Unify(new Constant(only.Value, only.Type), argument))
                {
                    return null;
                }
            }
        }

        return rule.Replace(substitution.Apply);
    }

    private Selection? Translate()
    {
        foreach (var atom in AtomsInJoinOrder())
        {
            var liveBefore = LiveVariables();
            _waiting.Remove(atom);
            var liveAfter = LiveVariables();
            bool IsNeeded(Variable variable) => liveAfter.Contains(variable) || _join.IsBound(variable);

            var all = _rowsOf(atom.Relation);
            var isTest = IsTestOfDerivedTuple(atom, all);
            var relation = all is not null && !isTest && CountsOnce(atom.Relation) ? _plans.Distinct(all) : all;
            if (AtomRows.Of(relation, atom, IsNeeded, MatchesNull) is not { } rows)
            {
                return null;
            }

            if (isTest)
            {
                _join.SemiJoin(rows, MatchesNull);
            }
            else
            {
                Join(rows, liveBefore);
            }

            ApplyReadyGoals();
        }

        ApplyReadyGoals();
        ApplyPostponedGoals();
        return _join.Project(_rule.Head.Arguments);
    }

    private List<Atom> AtomsInJoinOrder()
    {
        var atoms = _rule.Body.OfType<Atom>().ToList();
        var newRows = atoms.Find(IsOverNewRows);
        var request = atoms.Find(atom => atom.Relation.MatchesNull && !AsksOnlyForComputedValues(atom));
        return GoalOrder.Of(atoms, isCostly: AsksOnlyForComputedValues, first: newRows ?? request);
    }

    private bool IsOverNewRows(Atom atom) =>
        atom.Relation is GeneratedRelation { IsNewRows: true }
        || _rowsOf(atom.Relation) is { Source.IsInRecursiveStep: true };

    // Such a request can be joined only once the values are computed. At the start it would make a product.
    private bool AsksOnlyForComputedValues(Atom atom)
    {
        var computed = _rule.Body.OfType<Definition>().SelectMany(definition => definition.Binds).ToHashSet();
        return atom.Relation.MatchesNull && atom.Variables.Any() && atom.Variables.All(computed.Contains);
    }

    /// <summary>Where repeats count, a stored row counts as often as it is stored, and a derived tuple once.</summary>
    private bool CountsOnce(Relation relation) =>
        _keepsRepeats && relation is not (Predicate or GeneratedRelation { Role: Role.Combinations });

    // One known tuple counts once if it exists. Asking that spares the engine making all the tuples distinct.
    private bool IsTestOfDerivedTuple(Atom atom, Selection? rows) =>
        CountsOnce(atom.Relation)
        && !atom.HasWildcard
        && atom.Variables.Any()
        && atom.Variables.All(_join.IsBound)
        && rows is { Source.IsTable: true };

    private bool MatchesNull(Variable variable) => !_nonNull.Contains(variable);

    /// <summary>The variables that the head or a waiting goal still reads.</summary>
    private HashSet<Variable> LiveVariables() => [.. _waiting.Append(_rule.Head).SelectMany(goal => goal.Variables)];

    private void Join(AtomRows atom, HashSet<Variable> live)
    {
        if (_keepsRepeats)
        {
            _join.Join(atom, MatchesNull);
            return;
        }

        var rows = atom.Selection;
        var canBeRegrouped = rows.Source is { IsInRecursiveStep: false };
        var onlyFilters = atom.Variables.All(_join.IsBound) && _rule.Body.Length > 1;
        if (canBeRegrouped && onlyFilters && (!rows.IsSet || atom.Variables.IsEmpty))
        {
            _join.SemiJoin(atom, MatchesNull);
            return;
        }

        // A table stays bare, so that the engine can use its indexes, unless nothing joins it.
        var isProduct = _join.Bound.Any() && !atom.Variables.Any(_join.IsBound);
        if (canBeRegrouped && rows.MayRepeatOften && (isProduct || !rows.Source!.IsTable))
        {
            atom = atom with { Selection = _plans.Distinct(rows) };
        }

        // Repeats among the rows so far would multiply with this join, so they go first.
        var kept = _join.Bound.Where(live.Contains).ToList();
        var multipliesRepeats = !atom.IsUniqueOn(_join.IsBound) && _join.MayRepeatOften(kept);
        var isPlainTableJoin = _join.IsOneTable && !isProduct && !atom.Selection.MayRepeatOften;
        if (multipliesRepeats && !isPlainTableJoin)
        {
            RestartFrom(_plans.Distinct(_join.Project(kept)), kept);
        }

        // Each of these rows is fetched, which costs more than looking it up, however many there are.
        var isFetched = _rule.Head.Relation is GeneratedRelation { Role: Role.Fitting or Role.Connected };
        _join.Join(atom, MatchesNull, prefersLookup: isFetched);
    }

    private void RestartFrom(Selection rows, List<Variable> variables)
    {
        _join = new JoinBuilder(_plans, _rule.Head.Relation.Name);
        _join.Join(new AtomRows(rows, [.. variables]), MatchesNull);
    }

    private void ApplyReadyGoals()
    {
        bool IsReady(Literal goal) => goal is not Atom && goal.Needs.All(_join.IsBound) && !IsPostponed(goal);

        while (_waiting.Find(IsReady) is { } goal)
        {
            _waiting.Remove(goal);
            Apply(goal);
        }
    }

    // A flag drops no row, and a look-up in computed rows is dear, so both wait until the rows are fewest.
    private bool IsPostponed(Literal goal) => goal is GoalTest || NegatesComputedRows(goal);

    private bool NegatesComputedRows(Literal goal) =>
        goal.IsNegated && RowsToLookUp(goal) is { Selection.Source.IsTable: false, Variables.IsEmpty: false };

    private void ApplyPostponedGoals()
    {
        foreach (var negation in _waiting.FindAll(NegatesComputedRows))
        {
            // It gets the rows so far as one input, whose size the SQL can keep the planner from underestimating.
            var kept = _join.Bound.Where(LiveVariables().Contains).ToList();
            RestartFrom(_join.Project(kept), kept);
            _waiting.Remove(negation);
            Apply(negation);
        }

        _waiting.ForEach(Apply);
    }

    private void Apply(Literal goal)
    {
        switch (goal)
        {
            case NotNull known:
                _join.RequireKnown(known.Term);
                break;
            case Negation:
                _join.AntiJoin(RowsToLookUp(goal));
                break;
            case GoalTest { InnerAtom: not null } test:
                _join.BindToMatch(test.Flag, RowsToLookUp(test), trueIfMatched: !test.Goal.IsNegated);
                break;
            case GoalTest test:
                _join.Bind(test.Flag, new TruthOf(Conditions.Of(test.Goal, _join.ScalarOf), Expected: true));
                break;
            case Definition { Defined: Variable defined } definition when !_join.IsBound(defined):
                Define(defined, _join.ScalarOf(definition.Value));
                break;
            case Expansion expansion:
                Expand(expansion);
                break;
            case Definition or { IsCondition: true }:
                _join.Filter(Conditions.Of(goal, _join.ScalarOf));
                break;
            default:
                throw UnknownForm.Of(goal);
        }
    }

    private void Expand(Expansion goal)
    {
        var kept = _join.Bound.Intersect(LiveVariables().Union(goal.Variables)).ToList();
        var rows = ExpandedRows.Of(_plans, _join.Project(kept), kept, goal, MatchesNull)!;
        RestartFrom(rows.Selection, [.. rows.Variables]);
    }

    // A value is written out wherever its variable stands, so B = A + A, C = B + B, … would double at every step.
    private void Define(Variable variable, Scalar value)
    {
        static int SizeOf(Scalar scalar) => 1 + (scalar is ScalarCall call ? call.Arguments.Sum(SizeOf) : 0);

        _join.Bind(variable, value);
        if (SizeOf(value) > LargestInlinedValue)
        {
            var kept = _join.Bound.Where(LiveVariables().Contains).ToList();
            RestartFrom(_plans.Evaluated(_join.Project(kept)), kept);
        }
    }

    private AtomRows? RowsToLookUp(Literal goal) =>
        AtomRows.Of(_rowsOf(goal.InnerAtom!.Relation), goal.InnerAtom, isWanted: _ => true, matchesNull: _ => false);
}
