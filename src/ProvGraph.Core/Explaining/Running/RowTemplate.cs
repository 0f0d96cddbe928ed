using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>
/// Terms, ready to be filled in from rows of a known layout. With the layout <c>(X, Y)</c>, the terms
/// <c>(Y, 'a', _)</c> make <c>(2, 'a', _)</c> of the row <c>(1, 2)</c>.
/// </summary>
internal sealed class RowTemplate
{
    private readonly int[] _filled;
    private readonly (int To, int From)[] _copies;

    public RowTemplate(ImmutableArray<Term> terms, ImmutableArray<Term> layout, ValueTable values)
    {
        _filled = [.. terms.Select(term => term is Constant constant ? values.Intern(constant.Value) : ValueTable.Any)];
        var variables = terms.Index().Where(term => term.Item is Variable);
        _copies = [.. variables.Select(variable => (variable.Index, layout.IndexOf(variable.Item)))];
    }

    /// <summary>What <see cref="Fill"/> gave last.</summary>
    public ReadOnlySpan<int> Filled => _filled;

    /// <summary>Where the terms are their own layout: whether the row has their constants and repeats.</summary>
    public bool Fits(ReadOnlySpan<int> row) => Fill(row).SequenceEqual(row);

    /// <summary>The terms' values, valid until the next call.</summary>
    public ReadOnlySpan<int> Fill(ReadOnlySpan<int> row)
    {
        foreach (var (to, from) in _copies)
        {
            _filled[to] = row[from];
        }

        return _filled;
    }
}
