using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>
/// An operator of the relational algebra, over bags. Columns are positions; SQL names are given out last.
/// </summary>
internal abstract record Operator
{
    public virtual IEnumerable<Plan> Inputs => [];

    public abstract IEnumerable<DataType> Types { get; }
}

/// <summary>A table, with each column read as the type that analysis gave it.</summary>
internal sealed record Scan(StoredTable Table, Seq<DataType> ColumnTypes) : Operator
{
    public override IEnumerable<DataType> Types => ColumnTypes;
}

/// <summary>Rows that travel with the statement.</summary>
/// <param name="Columns">The columns of the set that are sent.</param>
/// <param name="IsGiven">Whether they are an earlier statement's result, and not the user's facts or file.</param>
internal sealed record Rows(RowSet Set, Seq<int> Columns, Seq<DataType> ColumnTypes, bool IsGiven) : Operator
{
    public override IEnumerable<DataType> Types => ColumnTypes;
}

/// <summary>A temporary table that earlier statements have filled, and that later ones may add to.</summary>
internal sealed record ScratchRows(EngineTable Table, Seq<DataType> ColumnTypes) : Operator
{
    public override IEnumerable<DataType> Types => ColumnTypes;
}

internal enum JoinKind
{
    Inner,
    Left,
    Semi,
    Anti,
}

internal sealed record Join(JoinKind Kind, Plan Plan, Seq<Condition> On)
{
    /// <summary>Whether it is best done by a <see cref="KeyLookup"/> for each row before it.</summary>
    public bool IsLookup { get; init; }
}

/// <summary>Joins, selects and projects. With no input it has one row.</summary>
internal sealed record Select(Seq<Join> Joins, Seq<Condition> Where, Seq<Scalar> Columns) : Operator
{
    public override IEnumerable<Plan> Inputs => Joins.Select(join => join.Plan);

    public override IEnumerable<DataType> Types => Columns.Select(column => column.Type);
}

internal sealed record UnionAll(Seq<Plan> Branches) : Operator
{
    public override IEnumerable<Plan> Inputs => Branches;

    public override IEnumerable<DataType> Types => Branches[0].Types;
}

internal abstract record UnaryOperator(Plan Input) : Operator
{
    public override IEnumerable<Plan> Inputs => [Input];

    public override IEnumerable<DataType> Types => Input.Types;
}

internal sealed record Distinct(Plan Input, Deduplication Method = Deduplication.Any) : UnaryOperator(Input);

/// <summary>Any <paramref name="Count"/> rows.</summary>
/// <param name="IsGuard">Whether reaching that count makes the whole statement's result void.</param>
internal sealed record Limit(Plan Input, long Count, bool IsGuard = false) : UnaryOperator(Input)
{
    /// <summary>Whether computing the rows again for each reader in a statement costs less than keeping them.</summary>
    public bool IsQuickToRepeat { get; init; }

    /// <summary>For the guard of a recursion with a <see cref="RecursionClock"/>.</summary>
    public RecursionStop? Stopped { get; init; }
}

/// <param name="Where">Picks the row that a recursion has if its clock has stopped it, at one of these limits.</param>
internal sealed record RecursionStop(Seq<Condition> Where, long MostRounds, long LongestText);

/// <summary>
/// Among the rows that agree in the first <paramref name="GroupColumns"/>, the least by the other columns.
/// </summary>
internal sealed record Least(Plan Input, int GroupColumns, long Count) : UnaryOperator(Input);

/// <summary>
/// The first <paramref name="GroupColumns"/>, and for each group the sum of the input's next column or, if there is
/// none, the number of rows.
/// </summary>
internal sealed record Total(Plan Input, int GroupColumns) : UnaryOperator(Input)
{
    public override IEnumerable<DataType> Types =>
        Input.Types.Take(GroupColumns).Append(new DataType(TypeKind.Decimal));
}

/// <summary>The first <paramref name="GroupColumns"/>, and for each group the values.</summary>
/// <param name="Values">Over aggregates and the group's columns.</param>
/// <param name="AlwaysHasRow">With no group column: whether it has its row even if the input has none.</param>
internal sealed record Grouping(Plan Input, int GroupColumns, Seq<Scalar> Values, bool AlwaysHasRow)
    : UnaryOperator(Input)
{
    public override IEnumerable<DataType> Types =>
        Input.Types.Take(GroupColumns).Concat(Values.Select(value => value.Type));
}

/// <summary>The least set that holds the seed and what the step makes of its <see cref="NewRows"/>.</summary>
internal sealed record Recursion(Plan Seed, Plan Step, Seq<DataType> ColumnTypes) : Operator
{
    public override IEnumerable<Plan> Inputs => [Seed, Step];

    public override IEnumerable<DataType> Types => ColumnTypes;
}

/// <summary>In a step, the rows that the last round of the nearest recursion added.</summary>
internal sealed record NewRows(Seq<DataType> ColumnTypes) : Operator
{
    public override IEnumerable<DataType> Types => ColumnTypes;
}
