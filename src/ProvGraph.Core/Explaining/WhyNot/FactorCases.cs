using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>
/// All combinations of values for one factor, numbered by their keys and then by their ranged values.
/// </summary>
internal sealed class FactorCases
{
    private readonly int[][] _ranges;
    private readonly int[] _keyRowOfHead;

    /// <param name="ranges">The values of each of the space's ranged variables.</param>
    public FactorCases(FailureSpace space, Factor factor, int[][] ranges)
    {
        _ranges = ranges;
        Factor = factor;
        Columns = [.. factor.Atom.Arguments.Select(term => space.Layout.IndexOf(term))];
        RangedVariables = [.. Columns.Skip(factor.Keys.Length).Select(column => column - space.Keys.Length)];
        Listed = new RowSet(Columns.Length);
        KeyRows = new RowSet(factor.Keys.Length);

        _keyRowOfHead = new int[space.Heads.Count];
        var keys = new int[factor.Keys.Length];
        var hasAllKeys = keys.Length == space.Keys.Length;
        for (var head = 0; head < space.Heads.Count; head++)
        {
            RowSet.Pick(space.Heads[head], Columns.AsSpan(0, keys.Length), keys);
            _keyRowOfHead[head] = hasAllKeys ? KeyRows.AddToBatch(keys, out _) : KeyRows.Add(keys);
        }

        Count = RangedVariables.Aggregate(KeyRows.Count, (count, variable) => checked(count * ranges[variable].Length));
    }

    public Factor Factor { get; }

    public Relation Relation => Factor.Atom.Relation;

    /// <summary>Where its variables are in a derivation's row.</summary>
    public int[] Columns { get; }

    /// <summary>Its ranged variables, as positions among the space's.</summary>
    public int[] RangedVariables { get; }

    /// <summary>The cases that the engine lists.</summary>
    public RowSet Listed { get; }

    /// <summary>The distinct values that the heads have for its keys.</summary>
    public RowSet KeyRows { get; }

    public int Count { get; }

    /// <summary>The number of the case that a derivation has.</summary>
    /// <param name="positions">For each ranged variable, the position of its value in its range.</param>
    public int NumberOf(int head, int[] positions) => NumberAt(_keyRowOfHead[head], positions);

    /// <summary>The same for one of the <see cref="KeyRows"/>.</summary>
    public int NumberAt(int keyRow, int[] positions)
    {
        var number = keyRow;
        foreach (var variable in RangedVariables)
        {
            number = (number * _ranges[variable].Length) + positions[variable];
        }

        return number;
    }
}
