using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;
using static ProvGraph.Core.Compiler.SqlWriting.SqlText;

namespace ProvGraph.Core.Compiler.SqlWriting;

/// <summary>Writes one statement: a common table expression for each plan that needs a name, then the result.</summary>
internal sealed class SqlWriter
{
    private readonly SqlDialect _dialect;
    private readonly IReadOnlyDictionary<Plan, EngineTable> _stored;
    private readonly QueryWriter _queries;
    private readonly Sharing _sharing;
    private readonly SqlNames _names = new();
    private readonly Dictionary<Plan, string> _defined = [];
    private readonly List<string> _definitions = [];
    private string _newRows = "";

    /// <param name="stored">Plans whose rows are in tables already.</param>
    private SqlWriter(
        SqlDialect dialect,
        ValueTable values,
        IReadOnlyDictionary<Plan, EngineTable> stored,
        IReadOnlyList<Plan> outputs,
        bool isForPeople = false)
    {
        (_dialect, _stored) = (dialect, stored);
        _queries = new QueryWriter(dialect, values, Reference, CanMerge, isForPeople);
        _sharing = new Sharing(outputs, stored.ContainsKey, isWithinStatement: true);
        var scanned = _sharing.BottomUp.Select(plan => (plan.Operator as Scan)?.Table.Source);
        var filled = _sharing.BottomUp.Select(plan => (plan.Operator as ScratchRows)?.Table);
        var kept = _sharing.BottomUp.Select(stored.GetValueOrDefault);
        foreach (var table in scanned.Concat(filled).Concat(kept).OfType<EngineTable>())
        {
            _names.Reserve(table.Path[^1]);
        }

        // Defining the kept plans first bounds how deep writing any other one has to go.
        foreach (var plan in _sharing.BottomUp.Where(_sharing.IsKept))
        {
            Reference(plan);
        }
    }

    /// <summary>
    /// A statement for people: the plan's rows in the order of their texts, under its own column names.
    /// </summary>
    public static string Ordered(SqlDialect dialect, ValueTable values, Plan plan)
    {
        var writer = new SqlWriter(dialect, values, new Dictionary<Plan, EngineTable>(), [plan], isForPeople: true);
        var columns = ColumnsOf(plan);
        var list = string.Join(", ", columns.Zip(plan.Names.Columns, (column, name) => $"{column} AS {name}"));
        var order = columns.Zip(plan.Types).Where(column => column.Second == DataType.Text)
            .Select(column => dialect.CodePointKey(column.First));
        return writer.Statement($"SELECT {list}\nFROM {writer.Reference(plan)}\nORDER BY {string.Join(", ", order)};");
    }

    /// <summary>A statement that gives the plan's rows, to be stored.</summary>
    public static string ForStoring(
        SqlDialect dialect, ValueTable values, IReadOnlyDictionary<Plan, EngineTable> stored, Plan plan)
    {
        var writer = new SqlWriter(dialect, values, stored, [plan]);
        return writer.Statement($"SELECT * FROM {writer.Reference(plan)}");
    }

    /// <summary>A statement that can stand for the plan if its input has no repeats.</summary>
    public static string ForInputOf(SqlDialect dialect, ValueTable values, Plan distinct)
    {
        var input = ((Distinct)distinct.Operator).Input;
        var writer = new SqlWriter(dialect, values, new Dictionary<Plan, EngineTable>(), [input]);
        var columns = ColumnsOf(input).Zip(ColumnsOf(distinct), Aliased);
        return writer.Statement($"SELECT {ListOf(columns)} FROM {writer.Reference(input)}");
    }

    /// <summary>A statement that gives the plan's distinct rows as these types, in columns c1, c2 and so on.</summary>
    /// <param name="except">A table of such rows, which are left out.</param>
    public static string ForNewRows(
        SqlDialect dialect,
        ValueTable values,
        IReadOnlyDictionary<Plan, EngineTable> stored,
        Plan plan,
        IEnumerable<DataType> types,
        EngineTable? except)
    {
        var writer = new SqlWriter(dialect, values, stored, [plan]);
        var columns = ColumnsOf(plan).Zip(types, dialect.Cast).Select((typed, column) => $"{typed} AS c{column + 1}");
        var rows = $"{ListOf(columns)} FROM {writer.Reference(plan)}";
        return writer.Statement(except is null
            ? $"SELECT DISTINCT {rows}"
            : $"SELECT {rows}\nEXCEPT SELECT * FROM {SqlDialect.TableName(except)}");
    }

    /// <summary>Whether each row of <see cref="ForFetching"/> starts with the position of its plan.</summary>
    public static bool NumbersRows(IReadOnlyList<Plan> plans) => plans is not [{ Types.IsEmpty: false }];

    /// <summary>A statement that gives the rows of all the plans as text.</summary>
    public static string ForFetching(
        SqlDialect dialect, ValueTable values, IReadOnlyDictionary<Plan, EngineTable> stored, IReadOnlyList<Plan> plans)
    {
        var writer = new SqlWriter(dialect, values, stored, plans);
        var width = plans.Max(plan => plan.Types.Length);
        var parts = plans.Select((plan, position) =>
        {
            var columns = ColumnsOf(plan).Zip(plan.Types, dialect.FetchedText)
                .Concat(Enumerable.Repeat(dialect.Literal(Value.Null, DataType.Text), width - plan.Types.Length));
            var numbered = NumbersRows(plans) ? columns.Prepend($"'{position}'") : columns;
            return $"SELECT {string.Join(", ", numbered)} FROM {writer.Reference(plan)}";
        });
        return writer.Statement(Union([.. parts]));
    }

    private string Statement(string result)
    {
        var with = _defined.Keys.Any(plan => plan.Operator is Recursion) ? "WITH RECURSIVE" : "WITH";
        var statement = _definitions.Count == 0 ? result : $"{with}\n{string.Join(",\n", _definitions)}\n{result}";
        return SqlDialect.Finish(statement);
    }

    /// <summary>What stands for the plan after FROM. Its columns are <see cref="SqlText.ColumnsOf"/> it.</summary>
    private string Reference(Plan plan)
    {
        if (_stored.TryGetValue(plan, out var table))
        {
            return SqlDialect.TableName(table);
        }

        return plan.Operator switch
        {
            Scan scan => SqlDialect.TableName(scan.Table.Source),
            ScratchRows rows => SqlDialect.TableName(rows.Table),
            NewRows => _newRows,
            _ when plan.IsInRecursiveStep => $"(\n{Indented(_queries.Query(plan))})",
            _ => _defined.TryGetValue(plan, out var name) ? name : Define(plan),
        };
    }

    private string Define(Plan plan)
    {
        var name = _names.Relation(plan.Names.Relation);
        var query = plan.Operator is Recursion recursion ? RecursiveQuery(recursion, plan, name) : _queries.Query(plan);
        var columns = plan.Operator is Rows or Recursion
            ? $"({string.Join(", ", ColumnsOf(plan).DefaultIfEmpty(StandInColumn))})"
            : "";
        var keeping = plan.Operator is Recursion ? ""
            : _sharing.IsKept(plan) ? "MATERIALIZED "
            : _sharing.IsUsedOnce(plan) ? ""
            : "NOT MATERIALIZED ";
        _definitions.Add($"{name}{columns} AS {keeping}(\n{Indented(query)}\n)");
        return _defined[plan] = name;
    }

    private bool CanMerge(Plan plan) =>
        plan.IsInRecursiveStep || (_sharing.IsUsedOnce(plan) && !_sharing.IsKept(plan) && !_stored.ContainsKey(plan));

    // PostgreSQL wants both halves of exactly one type, and the recursion's name only once, in a FROM list.
    private string RecursiveQuery(Recursion recursion, Plan plan, string name)
    {
        string Typed(Plan half)
        {
            var columns = ColumnsOf(half).Zip(plan.Types, (column, type) =>
                _dialect.Cast(column, type) + (type.Kind == TypeKind.Text ? _dialect.NeutralCollation : ""));
            return $"SELECT {ListOf(columns)} FROM {Reference(half)} AS t";
        }

        var seed = Typed(recursion.Seed);
        var outer = _newRows;
        _newRows = _names.Relation("new");
        var open = Components.Reachable(
            [recursion.Step], step => step.Operator.Inputs.Where(input => input.IsInRecursiveStep));
        var newColumns = ColumnsOf(open.First(step => step.Operator is NewRows));
        var renamed = ListOf(ColumnsOf(plan).Zip(newColumns, Aliased));
        var step = $"WITH {_newRows} AS (SELECT {renamed} FROM {name})\n{Typed(recursion.Step)}";
        _newRows = outer;
        return $"{seed}\nUNION (\n{Indented(step)}\n)";
    }
}
