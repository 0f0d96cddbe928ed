using System.Numerics;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>The number of values in a range, or a lower bound.</summary>
internal readonly record struct RangeSize(BigInteger Count, bool IsExact);

/// <summary>What one question has learnt of its ranges, so that each is fetched or counted once.</summary>
internal sealed class KnownRanges
{
    private readonly Dictionary<Domain, int[]> _listed = [];

    /// <summary>For each range that has been sampled, counted or fetched.</summary>
    public Dictionary<Domain, RangeSize> Sizes { get; } = [];

    /// <summary>For each range that has been fetched.</summary>
    public Dictionary<Domain, RowSet> Values { get; } = [];

    /// <summary>For each range that has been counted, its least values in order.</summary>
    public Dictionary<Domain, int[]> LeastValues { get; } = [];

    /// <summary>The values of a range that has been fetched, in their order if that comes cheap.</summary>
    public int[] ListOf(Domain range, ValueTable table)
    {
        if (!_listed.TryGetValue(range, out var listed))
        {
            var rows = Values[range];
            listed = _listed[range] = Array.ConvertAll(ValueOrder.SortIfCheap(table, rows), row => rows[row][0]);
        }

        return listed;
    }

    /// <summary>At least none, while nothing is known.</summary>
    public RangeSize SizeOf(Domain range) => Sizes.GetValueOrDefault(range);

    /// <summary>The number of ways to give each variable a value, or a lower bound.</summary>
    public BigInteger Combinations(IEnumerable<RangedVariable> variables) =>
        variables.Select(ranged => SizeOf(ranged.Range).Count).Product();
}
