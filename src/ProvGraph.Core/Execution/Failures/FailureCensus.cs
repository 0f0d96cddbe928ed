using System.Numerics;
using ProvGraph.Core.Algebra;
using ProvGraph.Core.Datalog;
using ProvGraph.Core.Diagnostics;

namespace ProvGraph.Core.Execution.Failures;

/// <summary>Counts failed derivations by the goals that fail in them, without listing them.</summary>
internal sealed class FailureCensus
{
    // The engines plan a long union in more than linear time.
    private const int CountsPerStatement = 200;

    private readonly Session _session;
    private readonly Ranges _ranges;
    private readonly long? _limit;
    private readonly Func<Relation, Slice?> _sliceOf;
    private readonly Dictionary<FailureSpace, List<RulePart>> _parts = [];
    private readonly Dictionary<FailureSpace, ListedGroups> _listed = [];

    /// <param name="limit">The most combinations of values that may be tried one by one.</param>
    public FailureCensus(Session session, Ranges ranges, IReadOnlyList<FailureSpace> spaces, long? limit)
    {
        (_session, _ranges, _limit) = (session, ranges, limit);
        ranges.Count(spaces.SelectMany(space => space.Ranged).Select(ranged => ranged.Range));
        var toList = new List<FailureSpace>();
        foreach (var space in spaces.Where(space => DerivationsPerHead(space) > 0))
        {
            CheckComparisons(space);
            if (RulePart.Of(space, SizeOf(space)) is { } parts)
            {
                _parts[space] = parts;
            }
            else
            {
                toList.Add(space.Heads.Count * DerivationsPerHead(space) > (limit ?? int.MaxValue)
                    ? throw Errors.TooManyGoalsToCount(space.Origin.Name, space.Origin.Span).ToException()
                    : space);
            }
        }

        toList.SelectMany(space => space.Ranged).ToList().ForEach(ranged => ranges.Fetch(ranged.Range));
        FailureProduct.Fetch(session, ranges, toList).ForEach(product => _listed[product.Space] = new ListedGroups(product, session.Values));
        _sliceOf = ranges.NewStep([.. _parts.Keys]).Translate(_parts.Keys.SelectMany(space =>
            space.Factors.Select(factor => factor.Atom.Relation).Concat(space.Ranged.Select(ranged => ranged.Range.Relation))));
        foreach (var requests in _parts.Values.SelectMany(parts => parts).SelectMany(part => part.Requests(session.Graph, _sliceOf)).Chunk(CountsPerStatement))
        {
            session.Fetch(requests);
        }
    }

    public BigInteger DerivationsPerHead(FailureSpace space) => Product(space.Ranged.Select(ranged => ranged.Variable), SizeOf(space));

    /// <summary>The head's closest groups that are not empty, at most so many.</summary>
    public List<CountedGroup> GroupsOf(FailureSpace space, int head, int most)
    {
        _session.Cancellation.ThrowIfCancellationRequested();
        if (!_parts.TryGetValue(space, out var parts))
        {
            return _listed.TryGetValue(space, out var listed) ? [.. listed.GroupsOf(head).Order(CountedGroup.Closeness).Take(most)] : [];
        }

        // Closeness adds up over independent parts, so the closest groups are made of the closest parts.
        List<CountedGroup> groups = [new CountedGroup(space, head, 0, 1)];
        foreach (var own in parts.Select(part => part.GroupsOf(head)))
        {
            groups = [.. groups.SelectMany(group => own.Select(part => new CountedGroup(space, head, group.Failed | part.Failed, group.Count * part.Count)))
                .Order(CountedGroup.Closeness).Take(most)];
        }

        return groups;
    }

    /// <summary>Gives each group as many examples as it wants.</summary>
    public void FindExamples(IReadOnlyList<CountedGroup> groups)
    {
        foreach (var listed in groups.Where(group => _listed.ContainsKey(group.Space)).GroupBy(group => group.Space))
        {
            _listed[listed.Key].FindExamples([.. listed]);
        }

        new ExampleSearch(_session, _ranges, _sliceOf, _parts, _limit).Run(groups.Where(group => _parts.ContainsKey(group.Space)));
    }

    public static BigInteger Product(IEnumerable<Variable> variables, Func<Variable, BigInteger> sizeOf) =>
        variables.Aggregate(BigInteger.One, (product, variable) => product * sizeOf(variable));

    private Func<Variable, BigInteger> SizeOf(FailureSpace space) => variable => _ranges.SizeOf(space.RangeOf(variable)).Count;

    // An equality is a join, and a comparison of one variable is a pass over its range. Any other is a product.
    private void CheckComparisons(FailureSpace space)
    {
        foreach (var factor in space.Factors)
        {
            if (factor.Goal is not Comparison comparison
                || comparison is { Operator: ComparisonOperator.Equal or ComparisonOperator.NotEqual, Left: Term, Right: Term })
            {
                continue;
            }

            var sizes = factor.Ranged.Select(SizeOf(space)).Append(factor.Keys.IsEmpty ? 1 : space.Heads.Count).ToList();
            if (_limit is { } limit && sizes.Count(size => size > 1) > 1 && sizes.Aggregate(BigInteger.Multiply) is var cases && cases > limit)
            {
                var causes = factor.Ranged.Select(variable => Errors.RangeSize(variable.Name, SizeOf(space)(variable), isExact: true));
                throw Errors.ComparisonTooLargeToCount(comparison.ToString(), cases, limit, space.Origin.Span, causes).ToException();
            }
        }
    }
}
