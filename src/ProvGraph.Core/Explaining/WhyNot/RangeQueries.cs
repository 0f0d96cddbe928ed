using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>Has the engine list or count ranges, and notes the result in <see cref="KnownRanges"/>.</summary>
internal sealed class RangeQueries(WhyNotScope scope)
{
    /// <summary>The most of a range's least values that come with its count.</summary>
    public const int LeastValuesFetched = 1024;

    // A value that all the columns have is sent once for each.
    private const int MostColumnsFetchedApart = 3;

    private readonly Session _session = scope.Session;
    private readonly KnownRanges _known = scope.Ranges;

    /// <summary>Fetches the range, but no further than one value past the limit on rows.</summary>
    public void FetchValues(Domain range)
    {
        if (_known.Values.ContainsKey(range))
        {
            return;
        }

        var most = scope.Options.MaxRows;
        var rows = scope.StepWith([range]).PrepareOnEngine(range.Relation);
        var values = TryFetchByColumn(rows, most) ?? _session.FetchSet(rows, width: 1, most);
        var isCut = values.Count > most;
        _known.Values[range] = values;
        _known.Sizes[range] = new RangeSize(values.Count, IsExact: !isCut);
    }

    /// <summary>Fetches the ranges' exact sizes, and only their least values.</summary>
    public void FetchSizes(IEnumerable<Domain> ranges)
    {
        var uncounted = ranges.Distinct().Where(range => !_known.LeastValues.ContainsKey(range)).ToList();
        var least = uncounted.ToDictionary(range => range, _ => new List<int>());
        var rowsOf = scope.StepWith(uncounted).PrepareOnEngine(uncounted.Select(range => range.Relation));
        List<Request> separateCounts = [], others = [];
        foreach (var range in uncounted)
        {
            _known.Sizes[range] = new RangeSize(0, IsExact: true);
            if (rowsOf(range.Relation) is not { } values)
            {
                continue;
            }

            var count = new Request(_session.Plans.Count(values), row => NoteSize(range, row[0]));
            var candidates = values;
            if (LargeColumnBelow(values) is { } column)
            {
                // It is quicker to read twice than to keep, and the counts of such columns can run side by side.
                separateCounts.Add(count);
                candidates = _session.Plans.Distinct(LeastOf(column));
            }
            else
            {
                others.Add(count);
            }

            others.Add(new Request(LeastOf(candidates), row => least[range].Add(row[0])));
        }

        _session.Fetch(separateCounts);
        _session.Fetch(others);
        uncounted.ForEach(range => NoteLeastValues(range, least[range]));
    }

    /// <summary>If the values are those of one table column that has very many, that column with its repeats.</summary>
    private static Selection? LargeColumnBelow(Selection values) =>
        values.Source?.Operator is Distinct { Method: Deduplication.BySorting, Input: { IsTable: true } column }
            ? values with { Source = column, Keys = [] }
            : null;

    /// <summary>
    /// Null unless the engine would sort the distinct values of a few large columns, only to drop those that they
    /// share. Dropping them on arrival is less work, and need not wait for the last.
    /// </summary>
    private RowSet? TryFetchByColumn(Selection? rows, long? most)
    {
        if (rows?.Source?.Operator is not Distinct { Method: Deduplication.BySorting, Input: var union }
            || union.Operator is not UnionAll { Branches.Count: <= MostColumnsFetchedApart and var columns })
        {
            return null;
        }

        var values = new RowSet(width: 1);
        void AddUpToOnePastLimit(ReadOnlySpan<int> row)
        {
            if (most is null || values.Count <= most)
            {
                values.Add(row);
            }
        }

        // A value comes at most once for each column.
        var withRepeats = rows with { Source = union, Keys = [] };
        var limited = most is { } limit ? _session.Plans.Limit(withRepeats, (limit * columns) + 1) : withRepeats;
        _session.Fetch([new Request(limited, AddUpToOnePastLimit)]);
        return values;
    }

    private Selection LeastOf(Selection values) => _session.Plans.Least(values, groupColumns: [], LeastValuesFetched);

    private void NoteSize(Domain range, int count) =>
        _known.Sizes[range] = new RangeSize(_session.Values.IntegerOf(count), IsExact: true);

    private void NoteLeastValues(Domain range, List<int> values)
    {
        if (values.Count == _known.Sizes[range].Count)
        {
            _known.Values[range] = RowSet.OfValues(values);
        }

        values.Sort((left, right) => ValueOrder.Compare(_session.Values, [left], [right]));
        _known.LeastValues[range] = [.. values];
    }
}
