using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>Takes one case of a factor. Only the factor's own variables are set in the row.</summary>
internal delegate int CaseMapper(int factor, ReadOnlySpan<int> row, bool holds);

/// <summary>Takes one derivation, and for each factor what its case was mapped to.</summary>
internal delegate void DerivationHandler(int head, ReadOnlySpan<int> row, ReadOnlySpan<int> outcomes);

/// <summary>
/// The fetched parts of a <see cref="FailureSpace"/>, multiplied out. With 100 values each for Y and Z,
/// <c>Q(a) :- R(a, Y), S(Z)</c> has 10,000 derivations but only 200 cases of its goals. So the work for a case, such
/// as making its node, is done once, and each derivation looks up the outcomes of its cases.
/// </summary>
internal sealed class FailureProduct
{
    private readonly int[][] _ranges;
    private readonly FactorCases[] _factors;
    private readonly ComputedColumn[] _computed;
    private readonly CancellationToken _cancellation;

    private FailureProduct(FailureSpace space, WhyNotScope scope)
    {
        Space = space;
        _cancellation = scope.Session.Cancellation;
        _ranges = [.. space.Ranges.Select(range => scope.Ranges.ListOf(range, scope.Session.Values))];
        _factors = [.. space.Factors.Select(factor => new FactorCases(space, factor, _ranges))];
        _computed = [.. space.Computed.Select(computed => new ComputedColumn(space, computed))];
    }

    public FailureSpace Space { get; }

    public int Count => _ranges.Aggregate(Space.Heads.Count, (count, range) => checked(count * range.Length));

    /// <summary>Fetches the factors of all the spaces. The ranges are fetched already, and none is empty.</summary>
    public static List<FailureProduct> Fetch(WhyNotScope scope, IReadOnlyList<FailureSpace> spaces)
    {
        var products = spaces.Select(space => new FailureProduct(space, scope)).ToList();
        var allFactors = products.SelectMany(product => product._factors).ToList();
        var factors = allFactors.Except(CasesWithoutHeads.Fetch(scope, allFactors)).ToList();
        var computed = products.SelectMany(product => product._computed).ToList();
        var step = scope.StepWith(spaces);
        step.Add(computed.Select(column => column.Computed.Rule));
        var rowsOf = step.PrepareOnEngine(
            [.. factors.Select(cases => cases.Relation), .. computed.Select(column => column.Relation)]);
        scope.Session.Fetch(
        [
            .. factors.Select(cases => new Request(rowsOf(cases.Relation), row => cases.Listed.Add(row))),
            .. computed.Select(column => new Request(rowsOf(column.Relation), column.Add)),
        ]);
        return products;
    }

    public int FailingCasesOf(int goal)
    {
        var cases = _factors[goal];
        return cases.Factor.HoldsIfListed ? cases.Count - cases.Listed.Count : cases.Listed.Count;
    }

    /// <summary>For each factor, the outcome of each of its cases.</summary>
    public int[][] MapCases(CaseMapper map) => [.. _factors.Select((cases, factor) => MapCases(cases, factor, map))];

    /// <summary>Every derivation, head by head.</summary>
    /// <param name="outcomes">From <see cref="MapCases(CaseMapper)"/>.</param>
    public void ForEachDerivation(int[][] outcomes, DerivationHandler handle)
    {
        var row = new int[Space.Layout.Length];
        int[] allRanged = [.. Enumerable.Range(0, _ranges.Length)];
        var combinations = new RangeCombinations(_ranges, allRanged, row, Space.Keys.Length);
        var ownOutcomes = new int[_factors.Length];
        for (var head = 0; head < Space.Heads.Count; head++)
        {
            Space.Heads[head].CopyTo(row);
            do
            {
                _cancellation.ThrowIfCancellationRequested();
                for (var factor = 0; factor < _factors.Length; factor++)
                {
                    ownOutcomes[factor] = outcomes[factor][_factors[factor].NumberOf(head, combinations.Positions)];
                }

                Fill(_computed, row);
                handle(head, row, ownOutcomes);
            }
            while (combinations.MoveNext());
        }
    }

    private static void Fill(ComputedColumn[] columns, int[] row)
    {
        foreach (var column in columns)
        {
            column.Fill(row);
        }
    }

    private int[] MapCases(FactorCases cases, int factor, CaseMapper map)
    {
        var outcomes = new int[cases.Count];
        var row = new int[Space.Layout.Length];
        var combinations = new RangeCombinations(_ranges, cases.RangedVariables, row, Space.Keys.Length);
        var computed = Array.FindAll(_computed, own => cases.Factor.Definitions.Contains(own.Computed.Definition));
        var ownValues = new int[cases.Columns.Length];
        void MapCase(int keyRow)
        {
            _cancellation.ThrowIfCancellationRequested();
            var keys = cases.KeyRows[keyRow];
            for (var key = 0; key < keys.Length; key++)
            {
                row[cases.Columns[key]] = keys[key];
            }

            Fill(computed, row);
            RowSet.Pick(row, cases.Columns, ownValues);
            var isListed = cases.Listed.IndexOf(ownValues) >= 0;
            var holds = isListed == cases.Factor.HoldsIfListed;
            outcomes[cases.NumberAt(keyRow, combinations.Positions)] = map(factor, row, holds);
        }

        // The goal's first variable changes slowest, so that its nodes are made in their final order.
        var startsWithRanged = cases.Factor.Goal.Variables.Take(1).Any(cases.Factor.Ranged.Contains);
        var keyRowsAtOnce = startsWithRanged ? cases.KeyRows.Count : 1;
        for (var first = 0; first < cases.KeyRows.Count; first += keyRowsAtOnce)
        {
            do
            {
                for (var keyRow = first; keyRow < first + keyRowsAtOnce; keyRow++)
                {
                    MapCase(keyRow);
                }
            }
            while (combinations.MoveNext());
        }

        return outcomes;
    }
}
