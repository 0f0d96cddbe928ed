using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>One relation, or several that depend on each other, with their rules.</summary>
internal sealed record Stratum(ImmutableArray<Relation> Relations, ImmutableArray<Rule> Rules)
{
    private readonly HashSet<Relation> _members = [.. Relations];

    public bool IsRecursive => Rules.Any(rule => RecursiveGoals(rule).Any());

    /// <summary>Whether each rule uses them at most once, which is what <c>WITH RECURSIVE</c> can do.</summary>
    public bool IsLinear => Rules.All(rule => RecursiveGoals(rule).Count() <= 1);

    /// <summary>Whether a rule can make values that no row holds, so that a recursion need not end.</summary>
    public bool ComputesValues => ComputedColumns.Any();

    /// <summary>The columns into which recursive rules put such values.</summary>
    public IEnumerable<(Relation Relation, int Column)> ComputedColumns =>
        from rule in Rules
        where RecursiveGoals(rule).Any()
        from argument in rule.Head.Arguments.Index()
        where argument.Item is Variable variable && IsComputed(variable, rule)
        select (rule.Head.Relation, argument.Index);

    /// <summary>The positions of the rule's goals that are over one of the relations.</summary>
    public IEnumerable<int> RecursiveGoals(Rule rule) => Enumerable.Range(0, rule.Body.Length)
        .Where(goal => rule.Body[goal] is Atom atom && _members.Contains(atom.Relation));

    private static bool IsComputed(Variable variable, Rule rule) =>
        DefinedVariables.Behind([variable], rule.Body.OfType<Definition>()).Any(own => own.Value is not Term);
}

/// <summary>Translates a program's relations into plans, a stratum at a time.</summary>
/// <param name="adjust">A last change to each relation that is not recursive.</param>
internal sealed class ProgramTranslator(
    PlanGraph plans,
    StoredRows stored,
    ILookup<Relation, Rule> rules,
    Func<Relation, Selection, Selection>? adjust = null)
{
    private const int MostConstantsToFilterOut = 8;

    private readonly Dictionary<Relation, Selection?> _rows = [];

    /// <summary>Gives the relation these rows in place of its rules.</summary>
    public void Bind(Relation relation, Selection? rows) => _rows[relation] = rows;

    public Selection? RowsOf(Relation relation) =>
        relation is Predicate predicate ? stored.Of(predicate) : _rows[relation];

    /// <summary>All that the outputs need and that has no rows yet, each after the strata that it uses.</summary>
    public List<Stratum> StrataBelow(IEnumerable<Relation> outputs)
    {
        bool IsPending(Relation relation) => relation is not Predicate && !_rows.ContainsKey(relation);
        IEnumerable<Relation> UsedBy(Relation relation) =>
            rules[relation].SelectMany(rule => rule.Body.Relations).Where(IsPending);

        return Components.Of(outputs.Where(IsPending), UsedBy)
            .ConvertAll(relations => new Stratum([.. relations], [.. relations.SelectMany(own => rules[own])]));
    }

    /// <summary>Binds the relations of a linear stratum. Those below it are bound already.</summary>
    /// <param name="mostRecursiveRows">Where to cut a recursion off, if anywhere.</param>
    public void Translate(Stratum stratum, long? mostRecursiveRows)
    {
        if (stratum.IsRecursive)
        {
            var clock = mostRecursiveRows is { } most && stratum.ComputesValues ? new RecursionClock(most) : null;
            var recursion = new LinearRecursion(plans, clock?.AddTo(stratum) ?? stratum, RowsOf);
            foreach (var (member, rows) in recursion.Translate(mostRecursiveRows, clock))
            {
                Bind(member, rows);
            }

            return;
        }

        var relation = (GeneratedRelation)stratum.Relations.Single();
        var branches = Translate(stratum.Rules);
        if (branches.Count == 0)
        {
            Bind(relation, null);
            return;
        }

        var union = Union(relation.Role, branches);
        Bind(relation, adjust?.Invoke(relation, union) ?? union);
    }

    /// <summary>The rows of each rule that can derive any.</summary>
    public List<Selection> Translate(IEnumerable<Rule> own) =>
        [.. own.Select(rule => RuleTranslator.Translate(plans, rule, RowsFor(rule))).OfType<Selection>()];

    private Func<Relation, Selection?> RowsFor(Rule rule)
    {
        if (rule.Head.Relation is GeneratedRelation { Role: Role.Combinations } || GroupTranslator.IsFor(rule))
        {
            return relation => relation is Predicate predicate ? stored.WithRepeats(predicate) : RowsOf(relation);
        }

        // Other rules read a table only through the rule of a call, which has that one goal.
        var excerpt = rule.Body is [Atom only] ? stored.ExcerptFor(only) : null;
        return relation => excerpt ?? RowsOf(relation);
    }

    private Selection Union(Role role, List<Selection> branches) => role switch
    {
        // Repeated derivations cost less to drop on arrival than to hold all rows back for.
        Role.Firing or Role.Connected => plans.UnionAll(branches),
        Role.Combinations => branches.Single(),
        Role.Existing when branches is [{ Source.IsTable: true } table] => table,
        Role.Domain => DistinctValues(branches),
        _ => plans.Distinct(plans.UnionAll(branches)),
    };

    // Shrinking each column first lets the engine use its indexes, and work in parallel.
    private Selection DistinctValues(List<Selection> columns)
    {
        var methods = columns.ConvertAll(DeduplicationOf);
        var shrunk = columns.Zip(methods, (column, method) => plans.Distinct(column, method)).ToList();
        if (methods.TrueForAll(method => method == Deduplication.Any))
        {
            return plans.Distinct(plans.UnionAll(shrunk));
        }

        var constants = shrunk.FindAll(
            values => values is { Source: null, Where: [], Columns: [Fixed { MayBeNull: false }] });
        return constants.Count <= MostConstantsToFilterOut && shrunk.Except(constants).ToList() is [var only]
            ? WithConstants(only, constants)
            : plans.Distinct(plans.UnionAll(shrunk), Deduplication.BySorting);
    }

    // Taking the constants out of the distinct values and adding them again spares a second sort.
    private Selection WithConstants(Selection distinct, List<Selection> constants)
    {
        if (constants.Count == 0)
        {
            return distinct;
        }

        Condition DiffersFrom(Selection constant) =>
            new Compare(ComparisonOperator.NotEqual, distinct.Columns[0], constant.Columns[0]);

        var others = distinct with { Where = [.. distinct.Where, .. constants.Select(DiffersFrom)] };
        return plans.UnionAll([others, plans.Distinct(plans.UnionAll(constants))]) with { Keys = [[0]] };
    }

    private Deduplication DeduplicationOf(Selection values) =>
        values is { Source.Operator: Scan scan, Columns: [ColumnRef column] }
            ? stored.Deduplications.GetValueOrDefault((scan, column.Index), Deduplication.Any)
            : Deduplication.Any;
}
