using ProvGraph.Core.Algebra;
using ProvGraph.Core.Catalog;
using ProvGraph.Core.Datalog;
using ProvGraph.Core.Values;

namespace ProvGraph.Core.Sql;

/// <summary>Writes one statement: a common table expression for each plan that needs a name, then the result.</summary>
internal sealed class SqlWriter
{
    private const string NoColumns = "true AS present";
    private const int LongestShortColumn = 60;

    private readonly SqlDialect _dialect;
    private readonly ValueTable _values;
    private readonly IReadOnlyDictionary<Plan, EngineTable> _stored;
    private readonly bool _isForPeople;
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
        (_dialect, _values, _stored, _isForPeople) = (dialect, values, stored, isForPeople);
        _sharing = new Sharing(outputs, stored.ContainsKey);
        var scanned = _sharing.BottomUp.Select(plan => (plan.Operator as Scan)?.Table.Source);
        foreach (var table in scanned.Concat(stored.Values).OfType<EngineTable>())
        {
            _names.Reserve(table.Path[^1]);
        }

        // Defining the kept plans first bounds how deep writing any other one has to go.
        foreach (var plan in _sharing.BottomUp.Where(_sharing.IsKept))
        {
            Reference(plan);
        }
    }

    /// <summary>A statement for people: the plan's rows in the order of their texts, under its own column names.</summary>
    public static string Ordered(SqlDialect dialect, ValueTable values, Plan plan)
    {
        var writer = new SqlWriter(dialect, values, new Dictionary<Plan, EngineTable>(), [plan], isForPeople: true);
        var columns = ColumnsOf(plan);
        var list = string.Join(", ", columns.Zip(plan.Names.Columns, (column, name) => $"{column} AS {name}"));
        var order = columns.Zip(plan.Types).Where(column => column.Second == DataType.Text)
            .Select(column => column.First + ByCodePoint(column.Second));
        return writer.Statement($"SELECT {list}\nFROM {writer.Reference(plan)}\nORDER BY {string.Join(", ", order)};");
    }

    /// <summary>A statement that gives the plan's rows, to be stored.</summary>
    public static string ForStoring(SqlDialect dialect, ValueTable values, IReadOnlyDictionary<Plan, EngineTable> stored, Plan plan)
    {
        var writer = new SqlWriter(dialect, values, stored, [plan]);
        return writer.Statement($"SELECT * FROM {writer.Reference(plan)}");
    }

    /// <summary>A statement that gives the rows of all the plans as text: the plan's position, then its columns.</summary>
    public static string ForFetching(
        SqlDialect dialect, ValueTable values, IReadOnlyDictionary<Plan, EngineTable> stored, IReadOnlyList<Plan> plans)
    {
        var writer = new SqlWriter(dialect, values, stored, plans);
        var width = plans.Max(plan => plan.Types.Length);
        var parts = plans.Select((plan, position) =>
        {
            var columns = ColumnsOf(plan).Select(column => dialect.Cast(column, DataType.Text))
                .Concat(Enumerable.Repeat(dialect.Literal(Value.Null, DataType.Text), width - plan.Types.Length));
            return $"SELECT {string.Join(", ", columns.Prepend($"'{position}'"))} FROM {writer.Reference(plan)}";
        });
        return writer.Statement(Union([.. parts]));
    }

    public static IReadOnlyList<string> ColumnsOf(Plan plan) => plan.Operator is Scan scan
        ? [.. scan.Table.Columns.Zip(scan.ColumnTypes, (column, type) => SqlDialect.Quote(column.SqlNameFor(type)))]
        : SqlNames.Columns(plan.Names.Columns, plan.Types.Length);

    private static string Indented(string sql) => "  " + sql.Replace("\n", "\n  ");

    private static string ListOf(IEnumerable<string> columns) => string.Join(", ", columns.DefaultIfEmpty(NoColumns));

    // Groups keep a long union from nesting deeper than the engines allow.
    private static string Union(string[] branches) => branches.Length <= 64
        ? string.Join("\nUNION ALL\n", branches)
        : Union([.. branches.Chunk(64).Select(group => $"({Union(group)})")]);

    private static string OrderBy(Plan plan, int firstColumn) => string.Join(", ", ColumnsOf(plan).Index().Skip(firstColumn)
        .Select(column => $"{column.Item}{ByCodePoint(plan.Types[column.Index])} NULLS FIRST"));

    private static string ByCodePoint(DataType type) => type.Kind == TypeKind.Text ? " COLLATE \"C\"" : "";

    private string Statement(string result)
    {
        var with = _defined.Keys.Any(plan => plan.Operator is Recursion) ? "WITH RECURSIVE" : "WITH";
        return SqlDialect.Finish(_definitions.Count == 0 ? result : $"{with}\n{string.Join(",\n", _definitions)}\n{result}");
    }

    /// <summary>What stands for the plan after FROM. Its columns are <see cref="ColumnsOf"/> it.</summary>
    private string Reference(Plan plan)
    {
        if (_stored.TryGetValue(plan, out var table))
        {
            return SqlDialect.TableName(table);
        }

        return plan.Operator switch
        {
            Scan scan => SqlDialect.TableName(scan.Table.Source),
            NewRows => _newRows,
            _ when plan.IsOpen => $"(\n{Indented(Query(plan))})",
            _ => _defined.TryGetValue(plan, out var name) ? name : Define(plan),
        };
    }

    private string Define(Plan plan)
    {
        var name = _names.Relation(plan.Names.Relation);
        var query = plan.Operator is Recursion recursion ? Query(recursion, plan, name) : Query(plan);
        var columns = plan.Operator is Rows or Recursion ? $"({string.Join(", ", ColumnsOf(plan).DefaultIfEmpty("present"))})" : "";
        var keeping = plan.Operator is Recursion ? ""
            : _sharing.IsKept(plan) ? "MATERIALIZED "
            : _sharing.IsUsedOnce(plan) ? ""
            : "NOT MATERIALIZED ";
        _definitions.Add($"{name}{columns} AS {keeping}(\n{Indented(query)}\n)");
        return _defined[plan] = name;
    }

    private bool CanMerge(Plan plan) => plan.IsOpen || (_sharing.IsUsedOnce(plan) && !_sharing.IsKept(plan) && !_stored.ContainsKey(plan));

    private string Query(Plan plan) => plan.Operator switch
    {
        Rows rows => _dialect.Rows(rows, _values),
        Select select => Query(select, ColumnsOf(plan)),
        UnionAll union => Union([.. union.Branches.Select(branch => Projection(branch, plan))]),
        Distinct { Input.Types.IsEmpty: true } distinct => $"{Projection(distinct.Input, plan)}\nLIMIT 1",
        Distinct { Method: Deduplication.Any } distinct => Projection(distinct.Input, plan, "DISTINCT "),
        Distinct distinct => Query(distinct, plan),
        Limit limit => $"{Projection(limit.Input, plan)}\nLIMIT {limit.Count}",
        Least least => Query(least, plan),
        _ => Query((Total)plan.Operator, plan),
    };

    /// <summary>One SELECT that gives the input's rows under the column names of the plan that uses it.</summary>
    private string Projection(Plan input, Plan user, string modifier = "") => input.Operator is Select select && CanMerge(input)
        ? Query(select, ColumnsOf(user), modifier)
        : $"SELECT {modifier}{ListOf(ColumnsOf(input).Zip(ColumnsOf(user), Aliased))} FROM {Reference(input)} AS t";

    private static string Aliased(string sql, string name) =>
        sql == name || sql.EndsWith($".{name}", StringComparison.Ordinal) ? sql : $"{sql} AS {name}";

    private static string JoinClause(JoinKind kind, string source, string on) =>
        kind == JoinKind.Left ? $"LEFT JOIN {source} ON {(on == "" ? "true" : on)}"
        : on == "" ? $"CROSS JOIN {source}"
        : $"JOIN {source} ON {on}";

    private string JoinInput(Plan plan, bool hasOthers) =>
        !_isForPeople && hasOthers && plan is { IsTable: false, IsOpen: false, Operator: not Rows, Types.IsEmpty: false }
            ? _dialect.JoinInput(Reference(plan), plan.Types.Length)
            : Reference(plan);

    private string Query(Select select, IReadOnlyList<string> columns, string modifier = "")
    {
        var inputs = select.Joins
            .Select((join, position) => new SqlInput($"t{position + 1}", ColumnsOf(join.Plan), (join.Plan.Operator as Scan)?.Table))
            .ToList();
        var scalars = new ScalarWriter(_dialect, inputs);
        var outputs = select.Columns.Select(scalars.Output).Zip(columns, Aliased).ToList();
        var list = outputs.Any(output => output.Length > LongestShortColumn) ? string.Join(",\n  ", outputs) : ListOf(outputs);
        var lines = new List<string> { $"SELECT {modifier}{list}" };
        var where = new List<string>();
        foreach (var (join, input) in select.Joins.Zip(inputs))
        {
            var source = $"{JoinInput(join.Plan, hasOthers: select.Joins.Count > 1)} AS {input.Alias}";
            var on = string.Join(" AND ", join.On.Select(scalars.Write));
            if (join.Kind is JoinKind.Semi or JoinKind.Anti)
            {
                var exists = $"EXISTS (SELECT 1 FROM {source}{(on == "" ? "" : $" WHERE {on}")})";
                where.Add(join.Kind == JoinKind.Anti ? $"NOT {exists}" : exists);
            }
            else if (lines.Count == 1)
            {
                lines.Add($"FROM {source}");
                where.AddRange(join.On.Select(scalars.Write));
            }
            else
            {
                lines.Add(JoinClause(join.Kind, source, on));
            }
        }

        where.AddRange(select.Where.Select(scalars.Write));
        lines.AddRange(where.Distinct().Select((condition, position) => $"{(position == 0 ? "WHERE" : "  AND")} {condition}"));
        return string.Join('\n', lines);
    }

    // DISTINCT ON never hashes. Code points sort fastest, but an index has the order of its column's collation.
    private string Query(Distinct distinct, Plan plan)
    {
        var column = ColumnsOf(plan)[0];
        var collation = distinct.Method == Deduplication.BySorting ? ByCodePoint(plan.Types[0]) : "";
        var input = Indented(Projection(distinct.Input, plan));
        return collation == ""
            ? $"SELECT DISTINCT ON ({column}) {column} FROM (\n{input}) AS t"
            : $"SELECT {column}{_dialect.NeutralCollation} AS {column} "
                + $"FROM (SELECT DISTINCT ON (1) {column}{collation} AS {column} FROM (\n{input}) AS t) AS t";
    }

    private string Query(Least least, Plan plan)
    {
        var (input, order) = (ColumnsOf(least.Input), OrderBy(least.Input, least.GroupColumns));
        var select = $"SELECT {ListOf(input.Zip(ColumnsOf(plan), (column, name) => Aliased($"t.{column}", name)))}";
        var groups = string.Join(", ", input.Take(least.GroupColumns));
        return least.GroupColumns == 0
            ? $"{select}\nFROM (SELECT * FROM {Reference(least.Input)} ORDER BY {order} LIMIT {least.Count}) AS t"
            : $"{select}\nFROM (SELECT *, row_number() OVER (PARTITION BY {groups} ORDER BY {order}) AS place"
                + $"\n  FROM {Reference(least.Input)}) AS t\nWHERE place <= {least.Count}";
    }

    private string Query(Total total, Plan plan)
    {
        // The aggregate sorts bare values, which is about twice as fast as sorting rows.
        if (total is { GroupColumns: 0, Input.Operator: Distinct { Method: Deduplication.BySorting } sorted } && CanMerge(total.Input))
        {
            var counted = $"t.{ColumnsOf(sorted.Input)[0]}{ByCodePoint(total.Input.Types[0])}";
            return $"SELECT count(DISTINCT {counted}) AS {ColumnsOf(plan)[0]}\nFROM {Reference(sorted.Input)} AS t";
        }

        var input = ColumnsOf(total.Input).Select(column => $"t.{column}").ToList();
        var groups = input[..total.GroupColumns];
        var sum = input.Count > groups.Count ? $"coalesce(sum({input[^1]}), 0)" : "count(*)";
        return $"SELECT {ListOf(groups.Append(sum).Zip(ColumnsOf(plan), Aliased))}\nFROM {Reference(total.Input)} AS t"
            + (groups.Count == 0 ? "" : $"\nGROUP BY {string.Join(", ", groups)}");
    }

    // PostgreSQL wants both halves of exactly one type, and the recursion's name only once, in a FROM list.
    private string Query(Recursion recursion, Plan plan, string name)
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
        var open = Components.Reachable([recursion.Step], step => step.Operator.Inputs.Where(input => input.IsOpen));
        var newColumns = ColumnsOf(open.First(step => step.Operator is NewRows));
        var renamed = ListOf(ColumnsOf(plan).Zip(newColumns, Aliased));
        var step = $"WITH {_newRows} AS (SELECT {renamed} FROM {name})\n{Typed(recursion.Step)}";
        _newRows = outer;
        return $"{seed}\nUNION (\n{Indented(step)}\n)";
    }
}
