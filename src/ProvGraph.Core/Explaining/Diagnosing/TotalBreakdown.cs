using ProvGraph.Core.Compiler.Trails;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnoses;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Diagnosing;

/// <summary>
/// Says what a total is made of: how many parts, the largest, and any fan-out. An order of 100 that is joined with two
/// shipments is summed as 200; the order is then the <i>multiplied</i> row, and the shipments are its <i>partners</i>.
/// </summary>
internal sealed class TotalBreakdown(DiagnosisScope scope, GroupTrails groups)
{
    private const int LargestShown = 5;
    private const int MostRepeatsChecked = 3;

    /// <summary>What the total that the test reads is made of, if it reads one.</summary>
    public TotalParts? Fetch(FailedTest fault) => groups.TotalReadBy(fault) is { } total ? Fetch(total)?.Parts : null;

    /// <summary>What the total is made of, and the columns of a join that multiplies one of its rows.</summary>
    public (TotalParts Parts, IEnumerable<PredicateColumn> JoinColumns)? Fetch(TrailCell total)
    {
        var parts = GroupTrails.PartsAmong(groups.Fetch(total.Segment.Trail, total.Lookup));
        var plan = parts.FirstOrDefault()?.Plan;
        var rule = plan?.Rule.Origin;
        if (rule?.Aggregation?.Columns.GetValueOrDefault(total.Column) is not { } aggregate)
        {
            return null;
        }

        var variables = aggregate.Aggregates.SelectMany(call => call.Terms).OfType<Variable>().Distinct().ToList();
        var arguments = variables.ConvertAll(variable => plan!.Rule.Bindings[rule.Variables.IndexOf(variable)]);
        var ofOnePlan = parts.FindAll(part => part.Plan == plan);
        var onlyCounts = aggregate.Aggregates.All(call => call.Kind == AggregateKind.Count);
        var (largest, values) = LargestOf(ofOnePlan, onlyCounts ? [] : arguments);
        var multiplication = FanOutIn(ofOnePlan, arguments) ?? FetchRepeatIn(ofOnePlan);
        var rows = StoredRowsOf(largest, arguments).Distinct().Take(LargestShown);
        var breakdown = new TotalParts($"{aggregate}", parts.Count, [.. values], multiplication?.Row)
        {
            LargestRows = [.. rows],
        };
        return (breakdown, multiplication?.JoinColumns ?? []);
    }

    // Parts have a size only where the aggregate reads one variable, as sum(Price) does.
    private (List<Trail> Parts, List<Value> Values) LargestOf(List<Trail> parts, List<Term> arguments)
    {
        if (arguments is not [Variable summed])
        {
            return ([.. parts.Take(LargestShown)], []);
        }

        var byValue = Comparer<int>.Create((left, right) => ValueOrder.Compare(scope.Values, [left], [right]));
        var largest = parts.OrderByDescending(part => part[summed], byValue).Take(LargestShown).ToList();
        return (largest, largest.ConvertAll(part => scope.Values[part[summed]]));
    }

    /// <summary>The stored rows of the parts, first those that the aggregate reads.</summary>
    private IEnumerable<Row> StoredRowsOf(List<Trail> parts, List<Term> arguments)
    {
        var cells = new Segment(parts[0], parent: null).CellsBehind(arguments);
        var sources = cells.Where(cell => cell.IsStored).Select(cell => cell.Lookup).Distinct().ToList();
        var read = parts.SelectMany(part => sources.Select(source => part.RowFoundBy(source, scope.Values)));
        return read.Concat(ProofSearch.StoredRowsOf(parts, scope.Values));
    }

    /// <summary>A row of the parts that its table has several times, the same in every column.</summary>
    private Multiplication? FetchRepeatIn(List<Trail> parts)
    {
        var keyless = parts[0].Plan.Lookups
            .Where(lookup => lookup.Atom is { IsComputed: false, Predicate.Table.Keys: [] });
        var alikeInCells =
            from lookup in keyless
            let distinctParts = parts.DistinctBy(part => part.RowOf(lookup))
            from copies in distinctParts.CountBy(part => part.RowFoundBy(lookup, scope.Values))
            where copies.Value > 1
            select (Lookup: lookup, Row: copies.Key, Copies: copies.Value);
        foreach (var (lookup, row, copies) in alikeInCells.Take(MostRepeatsChecked))
        {
            var allColumns = Enumerable.Range(0, row.Predicate.Arity);
            var wholeRows = scope.Queries.FetchRows(row, isComputed: false, allColumns, copies);
            var times = wholeRows.CountBy(whole => whole).Select(same => same.Value).DefaultIfEmpty().Max();
            if (times > 1)
            {
                var linked = lookup.Links.Select(link => link.Column).OfType<int>();
                var columns = Flattening.IdentifyingColumns(row.Predicate).Union(linked);
                var repeated = new MultipliedRow(row, times, Partners: [], IsUnusual: true);
                return new Multiplication(repeated, columns.Select(own => new PredicateColumn(row.Predicate, own)));
            }
        }

        return null;
    }

    /// <param name="arguments">What the aggregate reads.</param>
    private Multiplication? FanOutIn(List<Trail> parts, List<Term> arguments)
    {
        var segment = new Segment(parts[0], parent: null);
        var lookups = segment.Plan.Lookups;
        var valueSources = segment.CellsBehind(arguments).Select(cell => cell.Lookup).Distinct().ToList();

        // A sum is meant to count each source of its values once. A count has no such source, so it is taken to count
        // the rows of the joins that usually find many.
        var countedOnce = valueSources.Count > 0 ? valueSources : [.. lookups.Where(lookup => !lookup.IsToOne)];
        var partsSharingRows = parts.GroupBy(part => countedOnce.Select(part.RowOf).ToSeq()).MaxBy(Enumerable.Count)!;
        List<Trail> OnePerRowOf(Lookup lookup) => [.. partsSharingRows.DistinctBy(part => part.RowOf(lookup))];

        var fanOut = lookups.Except(countedOnce).FirstOrDefault(lookup => OnePerRowOf(lookup).Count > 1);
        if (countedOnce.Count == 0 || fanOut is null)
        {
            return null;
        }

        var row = partsSharingRows.First().RowFoundBy(countedOnce[^1], scope.Values);
        var partners = OnePerRowOf(fanOut).Select(part => part.RowFoundBy(fanOut, scope.Values));
        var multiplied = new MultipliedRow(row, partsSharingRows.Count(), [.. partners], IsUnusual: fanOut.IsToOne);
        var joined = fanOut.Links.SelectMany(link => link.Equality.Terms);
        return new Multiplication(multiplied, segment.CellsBehind(joined).Select(cell => cell.Place));
    }

    /// <summary>A row that counts several times, and the columns by which it does.</summary>
    private sealed record Multiplication(MultipliedRow Row, IEnumerable<PredicateColumn> JoinColumns);
}
