using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>Each predicate's stored rows, as whoever has read the catalog and the files has given them.</summary>
internal sealed class StoredRows(PlanGraph plans)
{
    private readonly Dictionary<Predicate, Selection?> _rows = [];
    private readonly Dictionary<Predicate, Lazy<Selection>> _withRepeats = [];

    /// <summary>The quickest way to a table column's distinct values, where that is known.</summary>
    public Dictionary<(Scan Table, int Column), Deduplication> Deduplications { get; } = [];

    /// <summary>Just the rows that have a value in a column, where those have been copied from a large table.</summary>
    public Dictionary<ColumnValue, Selection> Excerpts { get; } = [];

    /// <summary>An excerpt that has all the rows which fit the goal, if there is one.</summary>
    public Selection? ExcerptFor(Atom goal)
    {
        var asked = Excerpts.Count > 0 && goal.Relation is Predicate own ? ColumnValue.In(own, goal.Arguments) : [];
        return asked.FirstOrDefault(Excerpts.ContainsKey) is { } value ? Excerpts[value] : null;
    }

    public bool Has(Predicate predicate) => _rows.ContainsKey(predicate);

    public Selection? Of(Predicate predicate) => _rows[predicate];

    /// <summary>The same, where every row of a file comes as often as the file has it.</summary>
    public Selection? WithRepeats(Predicate predicate) =>
        _withRepeats.TryGetValue(predicate, out var rows) ? rows.Value : _rows[predicate];

    /// <param name="table">One that the engine can scan.</param>
    /// <param name="listed">Rows that travel with the statement: facts, and files that the engine cannot read.</param>
    /// <param name="repeats">For each further time that a file has one of those rows, the row's number.</param>
    public void Add(Predicate predicate, StoredTable? table, RowSet listed, IReadOnlyList<int> repeats)
    {
        var names = predicate.ColumnNames.IsEmpty
            ? Names.Numbered(predicate)
            : new Names(predicate.Name, predicate.ColumnNames);
        var branches = new List<Selection>();
        if (table is not null)
        {
            branches.Add(WholeTable(plans.Add(new Scan(table, [.. predicate.Types]), names), table));
        }

        if (plans.Rows(listed, predicate.Types, names, isGiven: false) is { } rows)
        {
            branches.Add(rows);
        }

        _rows[predicate] = branches.Count == 0 ? null : plans.UnionAll(branches);
        if (repeats.Count > 0)
        {
            _withRepeats[predicate] = new(() => plans.UnionAll([.. branches, Repeated(predicate, listed, repeats)]));
        }
    }

    // Only sets travel, so each repeat takes a number along that tells it from the others.
    private Selection Repeated(Predicate predicate, RowSet listed, IReadOnlyList<int> repeats)
    {
        var numbered = new RowSet(predicate.Arity + 1);
        foreach (var (number, row) in repeats.Index())
        {
            numbered.Add([.. listed[row], plans.Values.Intern(Fixed.Of(number).Value)]);
        }

        var names = Names.Numbered(predicate);
        names = names with { Columns = [.. names.Columns, "n"] };
        var rows = plans.Rows(numbered, [.. predicate.Types, DataType.Integer], names, isGiven: false)!;
        return rows.Project([.. Enumerable.Range(0, predicate.Arity)]);
    }

    private static Selection WholeTable(Plan scan, StoredTable table)
    {
        // Numbers that differ can be one float.
        bool StaysDistinct(int column) =>
            scan.Types[column].Kind != TypeKind.Float || table.Columns[column].Type.Kind == TypeKind.Float;

        var keys = table.Keys.Where(key => key.All(StaysDistinct)).Select(key => key.ToSeq());
        var columns = table.Columns
            .Select((column, index) => new ColumnRef(0, index, scan.Types[index], column.Nullable));
        return new Selection(scan, [.. columns], Where: [], [.. keys], scan.Names);
    }
}
