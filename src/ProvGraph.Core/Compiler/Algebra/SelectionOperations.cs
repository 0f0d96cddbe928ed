using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>The operators, applied to selections. Each is left out where keys or constants make it needless.</summary>
internal static class SelectionOperations
{
    extension(PlanGraph plans)
    {
        /// <summary>The plan that has exactly the selection's rows and columns.</summary>
        public Plan PlanOf(Selection rows)
        {
            if (IsWholeSource(rows))
            {
                return rows.Source!;
            }

            Seq<Join> inputs = rows.Source is null ? [] : [new Join(JoinKind.Inner, rows.Source, [])];
            return plans.Add(new Select(inputs, rows.Where, rows.Columns), rows.Names);
        }

        public Selection Distinct(Selection rows, Deduplication method = Deduplication.Any)
        {
            if (rows.IsSet)
            {
                return rows;
            }

            var distinct = plans.Apply(rows, rows.Varying, input => new Distinct(input, method));
            return distinct with { Keys = [rows.Varying], MayRepeatOften = false };
        }

        public Selection Limit(Selection rows, long count) =>
            rows.Source is null ? rows : plans.Apply(rows, rows.Varying, input => new Limit(input, count));

        /// <summary>A limit that voids the statement if it is reached.</summary>
        public Selection Guard(Selection rows, long count, bool isQuickToRepeat = false)
        {
            Operator GuardOver(Plan input) =>
                new Limit(input, count, IsGuard: true) { IsQuickToRepeat = isQuickToRepeat };

            return rows.Source is null ? rows : plans.Apply(rows, rows.Varying, GuardOver);
        }

        /// <summary>The rows, or none at all if <paramref name="guarded"/> has been cut off by its guard.</summary>
        public Selection UnlessCutOff(Selection rows, Selection guarded)
        {
            if (guarded.Source is not { Operator: Limit { IsGuard: true, Count: var cut } } guard)
            {
                return rows;
            }

            var count = plans.PlanOf(plans.CountOf(guard));
            var counted = new ColumnRef(1, 0, count.Types[0], Nullable: false);
            Condition isWithinLimit = new Compare(ComparisonOperator.Less, counted, Fixed.Of(cut));
            Operator WithinLimit(Plan input) => new Select(
                [new Join(JoinKind.Inner, input, []), new Join(JoinKind.Semi, count, [isWithinLimit])],
                Where: [],
                [.. input.Types.Select((type, column) => new ColumnRef(0, column, type, Nullable: true))]);

            return plans.Apply(rows, rows.Varying, WithinLimit);
        }

        /// <summary>The same rows behind a limit that none reaches, into which no planner merges their user.</summary>
        public Selection Evaluated(Selection rows) =>
            plans.Apply(rows, rows.Varying, input => new Limit(input, Count: 1L << 60));

        /// <summary>For each value of the group columns, the first rows in the order of the other columns.</summary>
        public Selection Least(Selection rows, IEnumerable<int> groupColumns, long count)
        {
            var groups = groupColumns.Intersect(rows.Varying).ToList();
            return rows.IsUniqueOn(groups)
                ? rows
                : plans.Apply(rows, [.. groups.Union(rows.Varying)], input => new Least(input, groups.Count, count));
        }

        /// <summary>The number of rows.</summary>
        public Selection Count(Selection rows) => plans.Total(rows, groupColumns: [], weightColumns: []);

        public Selection CountOf(Plan plan) =>
            plans.Count(new Selection(plan, Columns: [], Where: [], Keys: [], plan.Names));

        /// <summary>The group columns, then the sum over each group's rows of the weight columns' product.</summary>
        public Selection Total(Selection rows, IReadOnlyList<int> groupColumns, IEnumerable<int> weightColumns)
        {
            const string TotalName = "n";
            var weight = Product(weightColumns.Select(column => rows.Columns[column]));
            var groups = rows.Project(groupColumns);
            if (groups.IsSet)
            {
                return groups.Append(weight ?? Fixed.Of(1), TotalName);
            }

            var varying = groups.Project(groups.Varying);
            var input = plans.PlanOf(weight is null ? varying : varying.Append(weight, TotalName));
            var names = varying.Names with { Columns = [.. varying.Names.Columns, TotalName] };
            var plan = plans.Add(new Total(input, varying.Columns.Count), names);
            var total = new ColumnRef(0, varying.Columns.Count, plan.Types[^1], Nullable: false);
            var distinctGroups = groups.ReadFrom(plan, groups.Varying) with
            {
                Keys = [groups.Varying],
                MayRepeatOften = false,
            };
            return distinctGroups.Append(total, TotalName);
        }

        /// <summary>All rows of the branches, which are at least one.</summary>
        public Selection UnionAll(IReadOnlyList<Selection> branches)
        {
            if (branches is [var only])
            {
                return only;
            }

            // A column stays constant only if it is the same constant in every branch.
            Scalar CommonColumn(Scalar first, int column) =>
                first is Fixed && branches.All(branch => branch.Columns[column] == first)
                    ? first
                    : new ColumnRef(0, column, first.Type, branches.Any(branch => branch.Columns[column].MayBeNull));

            var common = branches[0] with
            {
                Columns = [.. branches[0].Columns.Select(CommonColumn)],
                Keys = [],
                MayRepeatOften = branches.Any(branch => branch.MayRepeatOften),
            };
            var varying = common.Varying;
            var inputs = branches.Select(branch => plans.PlanOf(branch.Project(varying))).Distinct();
            return common.ReadFrom(plans.Add(new UnionAll([.. inputs]), common.Project(varying).Names), varying);
        }

        /// <summary>A set of rows that is at hand.</summary>
        /// <param name="isGiven">
        /// Whether an earlier statement gave them. A column of one value is then a constant.
        /// </param>
        public Selection? Rows(RowSet rows, IReadOnlyList<DataType> types, Names names, bool isGiven)
        {
            if (rows.Count == 0)
            {
                return null;
            }

            Scalar ColumnOf(DataType type, int column)
            {
                var first = rows[0][column];
                return isGiven && first != ValueTable.Null && rows.Column(column).All(value => value == first)
                    ? new Fixed(plans.Values[first], type)
                    : new ColumnRef(0, column, type, Nullable: rows.Column(column).Contains(ValueTable.Null));
            }

            var selection = new Selection(null, [.. types.Select(ColumnOf)], Where: [], Keys: [], names);
            var sent = selection.Varying;
            if (sent.Count == 0)
            {
                return selection;
            }

            var listed = new Rows(rows, sent, [.. sent.Select(column => types[column])], isGiven);
            return selection.ReadFrom(plans.Add(listed, selection.Project(sent).Names), sent) with { Keys = [sent] };
        }

        /// <summary>Applies an operator that keeps its input's columns, which are these in this order.</summary>
        private Selection Apply(Selection rows, Seq<int> columns, Func<Plan, Operator> operatorOver)
        {
            var input = rows.Project(columns);
            return rows.ReadFrom(plans.Add(operatorOver(plans.PlanOf(input)), input.Names), columns);
        }
    }

    // A scan never counts, as it is the select above it that converts its columns.
    private static bool IsWholeSource(Selection rows) =>
        rows is { Source.Operator: not Scan, Where.Count: 0 }
        && rows.Columns.Count == rows.Source.Types.Length
        && rows.Columns.Index().All(column => column.Item is ColumnRef reference && reference.Index == column.Index);

    /// <summary>Null for 1.</summary>
    private static Scalar? Product(IEnumerable<Scalar> factors)
    {
        Scalar? product = null;
        foreach (var factor in factors.Where(factor => factor != Fixed.Of(1)))
        {
            product = product is null ? factor : new Calculation(ArithmeticOperator.Multiply, product, factor);
        }

        return product;
    }
}
