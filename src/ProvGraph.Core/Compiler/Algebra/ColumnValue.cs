using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>A constant that a goal asks for in one column of a predicate.</summary>
internal sealed record ColumnValue(Predicate Predicate, int Column, Constant Constant)
{
    public static IEnumerable<ColumnValue> In(Predicate predicate, IEnumerable<Term> arguments) =>
        from argument in arguments.Index()
        where argument.Item is Constant
        select new ColumnValue(predicate, argument.Index, (Constant)argument.Item);
}
