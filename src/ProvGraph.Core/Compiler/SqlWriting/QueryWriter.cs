using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;
using static ProvGraph.Core.Compiler.SqlWriting.SqlText;

namespace ProvGraph.Core.Compiler.SqlWriting;

/// <summary>Writes one operator as a query over its inputs.</summary>
/// <param name="reference">What stands for an input after FROM.</param>
/// <param name="canMerge">Whether an input may be written into the query that uses it.</param>
/// <param name="isForPeople">Leaves out what is there only to steer the planner.</param>
internal sealed class QueryWriter(
    SqlDialect dialect, ValueTable values, Func<Plan, string> reference, Func<Plan, bool> canMerge, bool isForPeople)
{
    private const int LongestShortColumn = 60;

    /// <summary>The query for any plan but a scan or a recursion.</summary>
    public string Query(Plan plan) => plan.Operator switch
    {
        Rows rows => dialect.Rows(rows, values),
        Select select => Query(select, ColumnsOf(plan)),
        UnionAll union => Union([.. union.Branches.Select(branch => Projection(branch, plan))]),
        Distinct { Input.Types.IsEmpty: true } distinct => $"{Projection(distinct.Input, plan)}\nLIMIT 1",
        Distinct { Method: Deduplication.Any } distinct => Projection(distinct.Input, plan, "DISTINCT "),
        Distinct distinct => Query(distinct, plan),
        Limit limit => $"{Projection(limit.Input, plan)}\nLIMIT {limit.Count}",
        Least least => Query(least, plan),
        Total total => Query(total, plan),
        Grouping grouping => Query(grouping, plan),
        Windowed windowed => new WindowWriter(dialect, windowed.Step).Query(reference(windowed.Input), ColumnsOf(plan)),
        Lateral lateral => Query(lateral, plan),
        var other => throw UnknownForm.Of(other),
    };

    /// <summary>One SELECT that gives the input's rows under the column names of the plan that uses it.</summary>
    private string Projection(Plan input, Plan user, string modifier = "")
    {
        if (input.Operator is Select select && canMerge(input))
        {
            return Query(select, ColumnsOf(user), modifier);
        }

        var renamed = ColumnsOf(input).Zip(ColumnsOf(user), Aliased);
        return $"SELECT {modifier}{ListOf(renamed)} FROM {reference(input)} AS t";
    }

    private string OrderBy(Plan plan, int firstColumn) => string.Join(", ", ColumnsOf(plan).Index().Skip(firstColumn)
        .Select(
            column => plan.Types[column.Index].Kind == TypeKind.Text ? dialect.CodePointKey(column.Item) : column.Item)
        .Select(key => $"{key} NULLS FIRST"));

    private static string JoinClause(JoinKind kind, string source, string on) =>
        kind == JoinKind.Left ? $"LEFT JOIN {source} ON {(on == "" ? "true" : on)}"
        : on == "" ? $"CROSS JOIN {source}"
        : $"JOIN {source} ON {on}";

    /// <summary>Whether to write SEMI or ANTI JOIN for EXISTS: only if the join just equates columns.</summary>
    private bool IsWrittenAsJoin(Join join)
    {
        static bool IsPlain(Condition condition) =>
            condition is IsKnown { Operand: ColumnRef }
                or Compare { Operator: ComparisonOperator.Equal, Left: ColumnRef, Right: ColumnRef or Fixed };
        static bool LinksInputs(Condition condition) =>
            condition is Compare { Left: ColumnRef left, Right: ColumnRef right } && left.Input != right.Input;

        return dialect.HasFilteringJoins && !isForPeople && join.On.All(IsPlain) && join.On.Any(LinksInputs);
    }

    private string JoinInput(Plan plan, bool hasOthers) =>
        !isForPeople && hasOthers
        && plan is { IsTable: false, IsInRecursiveStep: false, Operator: not Rows, Types.IsEmpty: false }
            ? dialect.JoinInput(reference(plan), plan.Types.Length)
            : reference(plan);

    private string Query(Select select, IReadOnlyList<string> columns, string modifier = "")
    {
        var inputs = select.Joins
            .Select((join, position) =>
                new SqlInput($"t{position + 1}", ColumnsOf(join.Plan), (join.Plan.Operator as Scan)?.Table))
            .ToList();
        var scalars = new ScalarWriter(dialect, inputs);
        var outputs = select.Columns.Select(scalars.Output).Zip(columns, Aliased).ToList();
        var hasLongColumn = outputs.Any(output => output.Length > LongestShortColumn);
        var list = hasLongColumn ? string.Join(",\n  ", outputs) : ListOf(outputs);
        var lines = new List<string> { $"SELECT {modifier}{list}" };
        var where = new List<string>();
        foreach (var (join, input) in select.Joins.Zip(inputs))
        {
            var source = $"{JoinInput(join.Plan, hasOthers: select.Joins.Count > 1)} AS {input.Alias}";
            var on = string.Join(" AND ", join.On.Select(scalars.Write));
            var onlyFilters = join.Kind is JoinKind.Semi or JoinKind.Anti;
            var hasFrom = lines.Count > 1;
            if (onlyFilters && hasFrom && IsWrittenAsJoin(join))
            {
                lines.Add($"{(join.Kind == JoinKind.Anti ? "ANTI" : "SEMI")} JOIN {source} ON {on}");
            }
            else if (onlyFilters)
            {
                var exists = $"EXISTS (SELECT 1 FROM {source}{(on == "" ? "" : $" WHERE {on}")})";
                where.Add(join.Kind == JoinKind.Anti ? $"NOT {exists}" : exists);
            }
            else if (!hasFrom)
            {
                lines.Add($"FROM {source}");
                where.AddRange(join.On.Select(scalars.Write));
            }
            else if (join.IsLookup && !isForPeople && dialect.Lookup(source, on) is { } lookup)
            {
                lines.Add($"CROSS JOIN LATERAL {lookup} AS {input.Alias}");
            }
            else
            {
                lines.Add(JoinClause(join.Kind, source, on));
            }
        }

        where.AddRange(select.Where.Select(scalars.Write));
        static string KeywordAt(int position) => position == 0 ? "WHERE" : "  AND";
        lines.AddRange(where.Distinct().Select((condition, position) => $"{KeywordAt(position)} {condition}"));
        return string.Join('\n', lines);
    }

    // DISTINCT ON never hashes. Bytes sort fastest, but an index has the order of its column's collation.
    private string Query(Distinct distinct, Plan plan)
    {
        var column = ColumnsOf(plan)[0];
        var collation = distinct.Method == Deduplication.BySorting ? ByBytes(plan.Types[0]) : "";
        var input = Indented(Projection(distinct.Input, plan));
        return collation == ""
            ? $"SELECT DISTINCT ON ({column}) {column} FROM (\n{input}) AS t"
            : $"SELECT {column}{dialect.NeutralCollation} AS {column} "
                + $"FROM (SELECT DISTINCT ON (1) {column}{collation} AS {column} FROM (\n{input}) AS t) AS t";
    }

    private string Query(Least least, Plan plan)
    {
        var (input, order) = (ColumnsOf(least.Input), OrderBy(least.Input, least.GroupColumns));
        var select = $"SELECT {ListOf(input.Zip(ColumnsOf(plan), (column, name) => Aliased($"t.{column}", name)))}";
        var groups = string.Join(", ", input.Take(least.GroupColumns));
        return least.GroupColumns == 0
            ? $"{select}\nFROM (SELECT * FROM {reference(least.Input)} ORDER BY {order} LIMIT {least.Count}) AS t"
            : $"{select}\nFROM (SELECT *, row_number() OVER (PARTITION BY {groups} ORDER BY {order}) AS place"
                + $"\n  FROM {reference(least.Input)}) AS t\nWHERE place <= {least.Count}";
    }

    private string Query(Lateral lateral, Plan plan)
    {
        // The user's text stands within, so the alias must be none of theirs.
        var input = new SqlInput("provgraph_row", ColumnsOf(lateral.Input), Table: null);
        var added = lateral.Added.Select((_, column) => $"t.c{column + 1}");
        var inputColumns = input.Columns.Select(column => $"{input.Alias}.{column}");
        var outputs = inputColumns.Concat(added).Zip(ColumnsOf(plan), Aliased);
        return $"SELECT {ListOf(outputs)}\nFROM {reference(lateral.Input)} AS {input.Alias}\n"
            + $"CROSS JOIN LATERAL {new ScalarWriter(dialect, [input]).Write(lateral.Query)} AS t";
    }

    private string Query(Grouping grouping, Plan plan)
    {
        var input = new SqlInput("t", ColumnsOf(grouping.Input), Table: null);
        var groups = input.Columns.Take(grouping.GroupColumns).Select(column => $"t.{column}").ToList();
        var outputs = groups.Concat(grouping.Values.Select(new ScalarWriter(dialect, [input]).Output));
        var query = $"SELECT {ListOf(outputs.Zip(ColumnsOf(plan), Aliased))}\nFROM {reference(grouping.Input)} AS t";
        if (groups.Count > 0)
        {
            return $"{query}\nGROUP BY {string.Join(", ", groups)}";
        }

        return grouping.AlwaysHasRow ? query : $"{query}\nHAVING count(*) > 0";
    }

    private string Query(Total total, Plan plan)
    {
        // The aggregate sorts bare values, which is about twice as fast as sorting rows.
        if (total is { GroupColumns: 0, Input.Operator: Distinct { Method: Deduplication.BySorting } sorted }
            && canMerge(total.Input))
        {
            var counted = $"t.{ColumnsOf(sorted.Input)[0]}{ByBytes(total.Input.Types[0])}";
            return $"SELECT count(DISTINCT {counted}) AS {ColumnsOf(plan)[0]}\nFROM {reference(sorted.Input)} AS t";
        }

        var input = ColumnsOf(total.Input).Select(column => $"t.{column}").ToList();
        var groups = input[..total.GroupColumns];
        var sum = input.Count > groups.Count ? $"coalesce(sum({input[^1]}), 0)" : "count(*)";
        return $"SELECT {ListOf(groups.Append(sum).Zip(ColumnsOf(plan), Aliased))}\nFROM {reference(total.Input)} AS t"
            + (groups.Count == 0 ? "" : $"\nGROUP BY {string.Join(", ", groups)}");
    }
}
