using System.Diagnostics;
using System.Text;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.SqlWriting;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>A new temporary table, and how many rows it has.</summary>
internal sealed record FilledTable(EngineTable Table, long Rows);

/// <summary>
/// Keeps shared plans in temporary tables, on an engine that has room for them. Its planner then knows their size,
/// and later statements find them done.
/// </summary>
internal sealed class ScratchTables(IScratchSpace? scratch, SqlDialect dialect, PlanGraph plans, WorkLog log)
{
    // More rows than this are quicker to append than to parse.
    private const int MostInlineRows = 100;

    // A copy of a table with more rows takes enough memory to ask first whether it is needed.
    private const int MostRowsToCopy = 1_000_000;

    private readonly Dictionary<Plan, EngineTable> _tables = [];
    private readonly HashSet<Plan> _shortLived = [];

    public IReadOnlyDictionary<Plan, EngineTable> Tables => _tables;

    /// <summary>Has the engine store what the outputs share, and the longer lists of rows that they hold.</summary>
    public void StoreShared(IReadOnlyList<Plan> outputs)
    {
        var sharing = new Sharing(outputs, _tables.ContainsKey);
        foreach (var plan in sharing.BottomUp.Where(plan => !_tables.ContainsKey(plan)))
        {
            if (IsShortLived(plan, _shortLived))
            {
                _shortLived.Add(plan);
            }

            if (scratch is null)
            {
                continue;
            }

            if (plan.Operator is Rows { Set.Count: > MostInlineRows } rows)
            {
                _tables[plan] = Append(scratch, plan, rows);
            }
            else if (plan.Operator is not Rows && sharing.IsKept(plan))
            {
                Keep(scratch, plan);
            }
        }
    }

    public bool HasMoreRowsThan(EngineTable table, long rows) => scratch!.HasMoreRowsThan(table, rows);

    /// <summary>Stores the plan for the rest of the session, unless it proves to have more rows than that.</summary>
    public bool TryKeep(Plan plan, long mostRows)
    {
        var firstRows = new Plan(new Limit(plan, mostRows + 1), plan.Names);
        var filled = Store(scratch!, SqlWriter.ForStoring(dialect, plans.Values, _tables, firstRows));
        if (filled.Rows > mostRows)
        {
            scratch!.Drop(filled.Table);
            return false;
        }

        _tables[plan] = filled.Table;
        return true;
    }

    /// <summary>What the outputs join with short-lived rows, and would compute again for the next such rows.</summary>
    public List<Plan> LastingInputsOf(IReadOnlyList<Plan> outputs)
    {
        var shortLived = new HashSet<Plan>();
        foreach (var plan in new Sharing(outputs, _tables.ContainsKey).BottomUp)
        {
            if (IsShortLived(plan, shortLived))
            {
                shortLived.Add(plan);
            }
        }

        return [.. shortLived.SelectMany(plan => plan.Operator.Inputs).Except(shortLived)];
    }

    /// <summary>Stores those of the plan's rows that are not in the other table. The caller drops the result.</summary>
    public FilledTable StoreNewRows(Plan plan, IEnumerable<DataType> types, EngineTable? except) =>
        Store(scratch!, SqlWriter.ForNewRows(dialect, plans.Values, _tables, plan, types, except));

    /// <summary>Drops what depends on given rows, which are different or have grown by the next statement.</summary>
    public void DropShortLived()
    {
        foreach (var plan in _shortLived)
        {
            if (_tables.Remove(plan, out var table))
            {
                scratch!.Drop(table);
            }
        }

        plans.Forget(_shortLived);
        _shortLived.Clear();
    }

    // The fetch would tell as well, but only after all that rests on the recursion has been stored.
    private static void RefuseIfCutOff(Plan plan, long rows)
    {
        if (plan.Operator is Limit { IsGuard: true, Stopped: null, Count: var cut } && rows >= cut)
        {
            throw Errors.RecursionTooLarge(cut - 1).ToException();
        }
    }

    private static bool IsShortLived(Plan plan, HashSet<Plan> shortLivedBelow) =>
        plan.Operator is Rows { IsGiven: true } or ScratchRows || plan.Operator.Inputs.Any(shortLivedBelow.Contains);

    /// <summary>Whether it is the distinct rows of several columns of a table, with at most NULL left out.</summary>
    private static bool CopiesTable(Plan plan) =>
        plan.Operator is Distinct { Input.Operator: Select { Joins: [var only], Columns.Count: > 1 } select }
        && only is { Kind: JoinKind.Inner, Plan.Operator: Scan }
        && select.Columns.All(column => column is ColumnRef)
        && select.Where.Concat(only.On).All(condition => condition is IsKnown);

    private void Keep(IScratchSpace space, Plan plan)
    {
        // A table often has no repeats though no key says so. A large one is then read where it is.
        if (CopiesTable(plan))
        {
            var view = space.View(SqlWriter.ForInputOf(dialect, plans.Values, plan));
            if (space.HasMoreRowsThan(view, MostRowsToCopy) && space.SurelyHasNoRepeats(view))
            {
                _tables[plan] = view;
                return;
            }
        }

        var filled = Store(space, SqlWriter.ForStoring(dialect, plans.Values, _tables, plan));
        _tables[plan] = filled.Table;
        RefuseIfCutOff(plan, filled.Rows);
    }

    private FilledTable Store(IScratchSpace space, string sql)
    {
        var start = Stopwatch.GetTimestamp();
        var table = space.Store(sql, out var rows);
        var statement = $"CREATE TEMP TABLE {SqlDialect.TableName(table)} AS\n{sql}";
        log.StatementEnded?.Invoke(statement, Stopwatch.GetElapsedTime(start));
        return new FilledTable(table, rows);
    }

    private EngineTable Append(IScratchSpace space, Plan plan, Rows rows)
    {
        string Typed(string name, int column) => $"{dialect.Cast($"c{column}", plan.Types[column])} AS {name}";

        var text = space.Store(new RowsCursor(rows, plans.Values, dialect), rows.Columns.Count);
        var columns = string.Join(", ", SqlText.ColumnsOf(plan).Select(Typed));
        var typed = Store(space, $"SELECT {columns} FROM {SqlDialect.TableName(text)}");
        space.Drop(text);
        return typed.Table;
    }

    private sealed class RowsCursor(Rows rows, ValueTable values, SqlDialect dialect) : IRowCursor
    {
        private int _row = -1;

        public bool Read() => ++_row < rows.Set.Count;

        public bool TryGetText(int column, out ReadOnlySpan<byte> text)
        {
            var value = rows.Set[_row][rows.Columns[column]];
            text = values.TextOf(value);
            if (text.EndsWith(" BC"u8))
            {
                text = Encoding.UTF8.GetBytes(dialect.InputText(values[value].Text, rows.ColumnTypes[column]));
            }

            return value != ValueTable.Null;
        }

        public void Dispose()
        {
        }
    }
}
