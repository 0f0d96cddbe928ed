using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>
/// Copies the few rows of a large table that several goals ask for, on an engine that has room for them and would scan
/// the table for each. For <c>Q(Y) :- E('a', X), E(X, Y), not E('a', Y)</c> those are the rows of E that start with
/// <c>'a'</c>. Only text is worth it, as it has to be decompressed for every scan.
/// </summary>
internal sealed class TableExcerpts(PlanGraph plans, ScratchTables scratch)
{
    private const int MostRows = 20_000;
    private const int MostExcerpts = 16;

    private readonly HashSet<ColumnValue> _untried = [];

    /// <summary>Notes the values that the program will look for more than once.</summary>
    public void Expect(AnnotatedProgram program)
    {
        // A rule counts again where its failures are wanted, and where its goals go into a derived goal's demand.
        var rules = program.Unified.Calls.SelectMany(call => program.Unified.Rules[call]).ToList();
        var failing = program.Rules.Where(rule => !rule.Succeeds).Select(rule => rule.Unified);
        var demanding = rules.Where(rule => rule.GoalCalls.Any(call => call is { Predicate.IsDerived: true }));
        var readings = rules.Concat(failing).Concat(demanding)
            .SelectMany(rule => rule.GoalCalls.OfType<Call>())
            .SelectMany(call => ColumnValue.In(call.Predicate, call.Constants))
            .Where(value => value.Constant is { Type.Kind: TypeKind.Text, IsNull: false });
        var repeated = readings.CountBy(value => value).Where(value => value.Value > 1);
        _untried.UnionWith(repeated.Select(value => value.Key).Take(MostExcerpts));
    }

    /// <summary>Makes those that the stratum reads, unless it has one already.</summary>
    public void StoreFor(Stratum stratum, StoredRows stored, long mostRowsOfSmallTable)
    {
        foreach (var rule in stratum.Rules)
        {
            // Only the rule of a call reads a table, and it has no other goal.
            if (rule.Body is not [Atom { Relation: Predicate predicate } goal])
            {
                continue;
            }

            foreach (var value in ColumnValue.In(predicate, goal.Arguments))
            {
                if (stored.ExcerptFor(goal) is null && _untried.Remove(value))
                {
                    TryStore(value, stored, mostRowsOfSmallTable);
                }
            }
        }
    }

    private void TryStore(ColumnValue value, StoredRows stored, long mostRowsOfSmallTable)
    {
        var all = stored.Of(value.Predicate);
        if (all?.Source?.Operator is not Scan { Table: { IsView: false, Source: EngineTable table } }
            || !scratch.HasMoreRowsThan(table, mostRowsOfSmallTable))
        {
            return;
        }

        var hasValue = Conditions.Same(all.Columns[value.Column], AtomRows.ScalarOf(value.Constant));
        var excerpt = plans.PlanOf(all with { Where = [.. all.Where, hasValue] });
        if (scratch.TryKeep(excerpt, MostRows))
        {
            stored.Excerpts[value] = all.ReadFrom(excerpt, all.Varying);
        }
    }
}
