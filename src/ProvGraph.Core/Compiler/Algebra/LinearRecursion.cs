using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>
/// Translates a stratum, the relations that are recursive with each other, into one <see cref="Recursion"/>, which is
/// SQL's <c>WITH RECURSIVE</c>. It has to be <i>linear</i>: no rule has more than one goal of the stratum. A rule with
/// none is a <i>seed</i>, and runs once. A rule with one is a <i>step</i>, and runs on each round's new rows:
/// <code>
/// Even(0).                                       seed
/// Odd(Y, L) :- Even(X), Next(X, Y, L).           step
/// Even(Y) :- Odd(X, _), Next(X, Y, _).           step
/// </code>
/// SQL has no mutual recursion, so the relations are kept in one table. They use its <i>shared columns</i> by type, and
/// a first column, the <i>tag</i>, tells their rows apart:
/// <code>
/// Even(0) and Odd(1, 'a')   are the rows   (1, 0, NULL) and (2, 1, 'a')
/// </code>
/// </summary>
internal sealed class LinearRecursion
{
    private readonly PlanGraph _plans;
    private readonly Stratum _stratum;
    private readonly Func<Relation, Selection?> _rowsOf;
    private readonly List<DataType> _sharedTypes = [];

    // Each relation's columns, as constants or as references to the shared ones.
    private readonly Dictionary<Relation, Scalar[]> _columns = [];

    /// <param name="rowsOf">The rows of the relations below the stratum.</param>
    public LinearRecursion(PlanGraph plans, Stratum stratum, Func<Relation, Selection?> rowsOf)
    {
        (_plans, _stratum, _rowsOf) = (plans, stratum, rowsOf);
        if (IsTagged)
        {
            _sharedTypes.Add(DataType.Integer);
        }

        foreach (var relation in stratum.Relations)
        {
            _columns[relation] = PlaceColumns(relation);
        }
    }

    private bool IsTagged => _stratum.Relations.Length > 1;

    private Names Names => new(
        _stratum.Relations[0].Name,
        [.. _sharedTypes.Select((_, column) => IsTagged && column == 0 ? "part" : $"c{column + 1}")]);

    /// <param name="mostRows">The recursion is cut off, and its statement void, past this.</param>
    /// <param name="clock">Set if it is among the relations. Its end voids the statement too.</param>
    public IEnumerable<(Relation Relation, Selection? Rows)> Translate(long? mostRows, RecursionClock? clock = null)
    {
        var branches = TranslateRules().Select(InSharedColumns).Distinct().ToList();
        var seeds = branches.FindAll(plan => !plan.IsInRecursiveStep);
        var steps = branches.FindAll(plan => plan.IsInRecursiveStep);
        Plan? result = null;
        if (seeds.Count > 0)
        {
            Operator closure = steps.Count > 0
                ? new Recursion(UnionOf(seeds), UnionOf(steps), [.. _sharedTypes])
                : new Distinct(UnionOf(seeds));
            result = _plans.Add(closure, Names);
            if (mostRows is { } most)
            {
                // A statement keeps the rows of a recursion anyway.
                var guard = new Limit(result, most + 1, IsGuard: true)
                {
                    IsQuickToRepeat = closure is Recursion,
                    Stopped = StopOf(clock, result),
                };
                result = _plans.Add(guard, Names);
            }
        }

        return _stratum.Relations.Select(relation => (relation, result is null ? null : RowsIn(result, relation)));
    }

    private RecursionStop? StopOf(RecursionClock? clock, Plan shared)
    {
        if (clock is null)
        {
            return null;
        }

        var rounds = RowsIn(shared, clock.End.Relation);
        var end = AtomRows.Of(rounds, clock.End, isWanted: _ => false, matchesNull: _ => false)!;
        return new RecursionStop(end.Selection.Where, clock.MostRounds, clock.LongestText);
    }

    private Scalar[] PlaceColumns(Relation relation)
    {
        var heads = _stratum.Rules.Select(rule => rule.Head).Where(head => head.Relation == relation).ToList();
        HashSet<int> taken = IsTagged ? [0] : [];
        Scalar Place(DataType type, int column)
        {
            var arguments = heads.Select(head => head.Arguments[column]).Distinct().ToList();
            return arguments switch
            {
                [Constant constant] => AtomRows.ScalarOf(constant),
                [Wildcard] => new Fixed(Value.Any, type),
                _ => new ColumnRef(0, TakeSharedColumn(type, taken), type, Nullable: false),
            };
        }

        return [.. relation.Types.Select(Place)];
    }

    private int TakeSharedColumn(DataType type, HashSet<int> taken)
    {
        var column = 0;
        while (column < _sharedTypes.Count && (_sharedTypes[column] != type || taken.Contains(column)))
        {
            column++;
        }

        if (column == _sharedTypes.Count)
        {
            _sharedTypes.Add(type);
        }

        taken.Add(column);
        return column;
    }

    // Columns are taken to be free of NULL until a rule is seen to put one there, and then all rules are done again.
    private List<Branch> TranslateRules()
    {
        var newRows = _plans.Add(new NewRows([.. _sharedTypes]), Names);
        Selection? RowsInStep(Relation used) => _columns.ContainsKey(used) ? RowsIn(newRows, used) : _rowsOf(used);

        var branches = new List<Branch>();
        do
        {
            branches.Clear();
            foreach (var rule in _stratum.Rules)
            {
                if (RuleTranslator.Translate(_plans, rule, RowsInStep) is { } rows)
                {
                    branches.Add(new Branch(rule.Head.Relation, rows));
                }
            }
        }
        while (branches.Any(TryMarkNullable));
        return branches;
    }

    /// <summary>Marks the columns in which the branch can put NULL, and says whether any was not marked yet.</summary>
    private bool TryMarkNullable(Branch branch)
    {
        var columns = _columns[branch.Relation];
        var marked = false;
        for (var column = 0; column < columns.Length; column++)
        {
            if (columns[column] is ColumnRef { Nullable: false } shared && branch.Rows.Columns[column].MayBeNull)
            {
                columns[column] = shared with { Nullable = true };
                marked = true;
            }
        }

        return marked;
    }

    private Fixed TagOf(Relation relation) => Fixed.Of(_stratum.Relations.IndexOf(relation) + 1);

    private Selection RowsIn(Plan shared, Relation relation)
    {
        var tag = new ColumnRef(0, 0, DataType.Integer, Nullable: false);
        Seq<Condition> where = IsTagged ? [Compare.Equal(tag, TagOf(relation))] : [];
        var wholeRow = Enumerable.Range(0, relation.Arity).ToSeq();
        return new Selection(shared, [.. _columns[relation]], where, Keys: [wholeRow], Names.Numbered(relation));
    }

    private Plan InSharedColumns(Branch branch)
    {
        Scalar[] columns = [.. _sharedTypes.Select(type => new Fixed(Value.Null, type))];
        if (IsTagged)
        {
            columns[0] = TagOf(branch.Relation);
        }

        foreach (var (place, value) in _columns[branch.Relation].Zip(branch.Rows.Columns))
        {
            if (place is ColumnRef shared)
            {
                columns[shared.Index] = value;
            }
        }

        return _plans.PlanOf(branch.Rows with { Columns = [.. columns], Names = Names });
    }

    private Plan UnionOf(List<Plan> branches) =>
        branches is [var only] ? only : _plans.Add(new UnionAll([.. branches]), Names);

    /// <summary>What one rule adds to its relation.</summary>
    private sealed record Branch(Relation Relation, Selection Rows);
}
