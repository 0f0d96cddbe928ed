using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>
/// The failed derivations of one rule for some missing tuples: every head with every combination of the ranged
/// variables' values. <see cref="FactoredFiring"/> has an example.
/// </summary>
internal sealed class FailureSpace
{
    private readonly FactoredFiring _factored;

    private FailureSpace(FactoredFiring factored, RowSet heads)
    {
        _factored = factored;
        Heads = heads;
        Keys = [.. factored.Heads.Variables];
        Layout = [.. Keys, .. Ranged.Select(ranged => ranged.Variable), .. Computed.Select(own => own.Variable)];
    }

    public FailedFiring Firing => _factored.Firing;

    public UserRule Origin => Firing.Annotated.Origin;

    /// <summary>The variables that the missing tuples bind.</summary>
    public ImmutableArray<Variable> Keys { get; }

    /// <summary>Their values, a row for each tuple. A head is known by its number here.</summary>
    public RowSet Heads { get; }

    public Atom HeadsAtom => _factored.Heads;

    public ImmutableArray<RangedVariable> Ranged => _factored.Ranged;

    public IEnumerable<Domain> Ranges => Ranged.Select(ranged => ranged.Range);

    public ImmutableArray<ComputedVariable> Computed => _factored.Computed;

    /// <summary>The columns of a derivation's row: the keys, the ranged variables, then the computed ones.</summary>
    public ImmutableArray<Term> Layout { get; }

    /// <summary>What stands for each of the rule's variables.</summary>
    public ImmutableArray<Term> Bindings => _factored.Bindings;

    /// <summary>One for each goal, then any that must hold for a row to be a derivation at all.</summary>
    public ImmutableArray<Factor> Factors => _factored.Factors;

    public int GoalCount => Firing.Tests.Length;

    /// <summary>The derivations of those missing tuples that the rule's head fits.</summary>
    public static FailureSpace OfTuples(FactoredFiring factored, RowSet tuples, ValueTable values)
    {
        var head = factored.Firing.MissingHead.Arguments;
        var asHead = new RowTemplate(head, head, values);
        var asKeys = new RowTemplate(factored.Heads.Arguments, head, values);
        var heads = new RowSet(factored.Heads.Arguments.Length);
        foreach (var row in ValueOrder.SortIfCheap(values, tuples))
        {
            if (asHead.Fits(tuples[row]))
            {
                heads.AddToBatch(asKeys.Fill(tuples[row]), out _);
            }
        }

        return new FailureSpace(factored, heads);
    }

    /// <summary>The derivations of all of a question's missing tuples, under one head that has no keys.</summary>
    public static FailureSpace OfQuestion(FactoredFiring factored)
    {
        var oneEmptyRow = new RowSet(0);
        oneEmptyRow.Add([]);
        return new FailureSpace(factored, oneEmptyRow);
    }

    /// <summary>The number of heads, where those that differ only in the totals they ask for count as one.</summary>
    public int CountGroups()
    {
        int[] columns = [.. Enumerable.Range(0, Keys.Length).Where(column => Bindings.Contains(Keys[column]))];
        var groups = new RowSet(columns.Length);
        var group = new int[columns.Length];
        for (var head = 0; head < Heads.Count; head++)
        {
            RowSet.Pick(Heads[head], columns, group);
            groups.Add(group);
        }

        return groups.Count;
    }

    public Domain RangeOf(Variable variable) => Ranged.First(ranged => ranged.Variable == variable).Range;

    /// <summary>The factors at these positions, in groups that share ranged variables.</summary>
    public List<List<int>> Connect(IEnumerable<int> factors) =>
        GoalOrder.ConnectedGroups([.. factors], factor => Factors[factor].Ranged);
}
