using System.Numerics;
using ProvGraph.Core.Algebra;
using ProvGraph.Core.Datalog;
using ProvGraph.Core.Diagnostics;
using ProvGraph.Core.Rewriting.Domains;
using ProvGraph.Core.Values;

namespace ProvGraph.Core.Execution.Failures;

/// <summary>
/// Finds a few derivations of each group. A group is a product of dimensions, the joins of its present factors and
/// the ranges that those leave free, less what its absent factors rule out. So the search takes the first few rows of
/// each dimension, and widens that corner until enough is left. The same data always gives the same corner.
/// </summary>
internal sealed class ExampleSearch(
    Session session, Ranges ranges, Func<Relation, Slice?> sliceOf, IReadOnlyDictionary<FailureSpace, List<RulePart>> parts, long? limit)
{
    private const int GroupsPerStatement = 64;
    private const int WideningPerTry = 8;

    // Later tries take in a whole range, in case its first values are all ruled out.
    private const int TriesOnFirstValues = 2;

    public void Run(IEnumerable<CountedGroup> groups)
    {
        var open = new List<CountedGroup>();
        foreach (var group in groups)
        {
            if (group.Space.Ranged.IsEmpty)
            {
                group.Examples = [[.. group.Space.Heads[group.Head]]];
            }
            else
            {
                open.Add(group);
            }
        }

        for (var attempt = 0; open.Count > 0; attempt++)
        {
            foreach (var batch in open.GroupBy(group => (group.Space, group.Failed)).Chunk(GroupsPerStatement))
            {
                session.Fetch([.. batch.Select(alike => Search([.. alike], attempt))]);
            }

            foreach (var group in open)
            {
                group.Examples.Sort((left, right) => ValueOrder.Compare(session.Values, left, right));
                group.Examples = group.Examples.Count >= group.ExamplesWanted ? group.Examples[..group.ExamplesWanted] : [];
            }

            open.RemoveAll(group => group.Examples.Count > 0);
        }
    }

    /// <param name="groups">Of one space, and with the same failed goals.</param>
    private Request Search(List<CountedGroup> groups, int attempt)
    {
        var (space, failed) = (groups[0].Space, groups[0].Failed);
        var wanted = groups.Max(group => group.ExamplesWanted);
        var heads = new RowSet(space.Keys.Length);
        groups.ForEach(group => heads.Add(space.Heads[group.Head]));
        var local = new Dictionary<Relation, Slice?> { [space.HeadsAtom.Relation] = session.Given(heads, space.HeadsAtom.Relation) };
        Slice? Translate(Rule rule) => RuleTranslator.Translate(session.Graph, rule, used => local.TryGetValue(used, out var own) ? own : sliceOf(used));

        // A factor without ranged variables is settled by the head, and the count has seen to that.
        var isPresent = Enumerable.Range(0, space.Factors.Length).Where(factor => !space.Factors[factor].Ranged.IsEmpty)
            .ToLookup(factor => (factor >= space.GoalCount || (failed >> factor & 1) == 0) == space.Factors[factor].HoldsIfPresent);
        var absent = isPresent[false].Select(factor => space.Factors[factor]).ToList();
        var dimensions = DimensionsOf(space, [.. isPresent[true]]);
        Widen(dimensions, wanted * BigInteger.Pow(WideningPerTry, attempt), space, heads.Count, attempt);

        var body = new List<Literal> { space.HeadsAtom };
        foreach (var dimension in dimensions)
        {
            var atom = GeneratedRelation.Declare(Role.Auxiliary, $"First_{space.Origin.Name}", [.. dimension.Keys, .. dimension.Variables]);
            var within = absent.FindAll(factor => factor.Atom.Variables.All(atom.Arguments.Contains));
            absent.RemoveAll(within.Contains);
            if (dimension.Range is { } range)
            {
                var values = within.Count == 0 ? dimension.Taken : attempt < TriesOnFirstValues ? BigInteger.Max(dimension.Taken, Ranges.FirstValues) : dimension.Size;
                local[dimension.Body[0].Relation] = FirstValues(range, BigInteger.Min(values, dimension.Size));
            }

            var rows = Translate(new Rule(atom, [.. dimension.Body, .. within.Select(factor => new Negation(factor.Atom))]));
            local[atom.Relation] = rows is null || (dimension.Range is not null && within.Count == 0)
                ? rows
                : session.Graph.Least(rows, Enumerable.Range(0, dimension.Keys.Count), (long)dimension.Taken);
            body.Add(atom);
        }

        var found = Translate(new Rule(GeneratedRelation.Declare(Role.Auxiliary, $"Examples_{space.Origin.Name}", space.Layout), [.. body, .. absent.Select(factor => new Negation(factor.Atom))]));
        return new Request(
            found is null ? null : session.Graph.Least(found, Enumerable.Range(0, space.Keys.Length), wanted),
            row => groups[heads.IndexOf(row[..space.Keys.Length])].Examples.Add([.. row]));
    }

    private Slice? FirstValues(Domain range, BigInteger count) =>
        count <= ranges.LeastOf(range).Length ? session.Given(RowSet.OfValues(ranges.LeastOf(range)[..(int)count]), range.Relation)
        : count < ranges.SizeOf(range).Count ? session.Graph.Least(sliceOf(range.Relation)!, [], (long)count)
        : sliceOf(range.Relation);

    private List<Dimension> DimensionsOf(FailureSpace space, List<int> present)
    {
        var dimensions = GoalOrder.ConnectedGroups(present, factor => space.Factors[factor].Ranged).ConvertAll(join =>
        {
            var factors = join.ConvertAll(factor => space.Factors[factor]);
            List<Variable> keys = [.. factors.SelectMany(factor => factor.Keys).Distinct()];
            return new Dimension(
                keys,
                [.. space.Layout.OfType<Variable>().Intersect(factors.SelectMany(factor => factor.Ranged))],
                [.. keys.Count == 0 ? [] : new[] { space.HeadsWith(keys) }, .. factors.Select(factor => factor.Atom)],
                parts[space].Select(part => part.MostRowsOf(join)).First(rows => rows is not null)!.Value);
        });
        var joined = dimensions.SelectMany(dimension => dimension.Variables).ToHashSet();
        dimensions.AddRange(space.Ranged.Where(ranged => !joined.Contains(ranged.Variable)).Select(ranged =>
            new Dimension([], [ranged.Variable], [ranged.Range.Contains(ranged.Variable)], ranges.SizeOf(ranged.Range).Count) { Range = ranged.Range }));
        return dimensions;
    }

    // Doubles the dimensions in turn, the last first, until the corner has that many cells.
    private void Widen(List<Dimension> dimensions, BigInteger cells, FailureSpace space, int heads, int attempt)
    {
        var size = BigInteger.One;
        for (var turn = 0; size < cells && dimensions.Any(dimension => dimension.Taken < dimension.Size); turn++)
        {
            var dimension = dimensions[^((turn % dimensions.Count) + 1)];
            size /= dimension.Taken;
            dimension.Taken = BigInteger.Min(dimension.Taken * 2, dimension.Size);
            size *= dimension.Taken;
        }

        if (attempt > TriesOnFirstValues && cells > size * BigInteger.Pow(WideningPerTry, TriesOnFirstValues + 1))
        {
            throw new InvalidOperationException($"Rule {space.Origin.Name} has fewer failed derivations than were counted.");
        }

        if (limit is { } most && attempt > 0 && size * heads > (BigInteger)most * WideningPerTry * WideningPerTry)
        {
            throw Errors.ExamplesTooRare(space.Origin.Name, most, space.Origin.Span).ToException();
        }
    }

    /// <param name="Size">The most rows that it has for one head.</param>
    private sealed record Dimension(List<Variable> Keys, List<Variable> Variables, List<Atom> Body, BigInteger Size)
    {
        /// <summary>Set if it is one free variable.</summary>
        public Domain? Range { get; init; }

        public BigInteger Taken { get; set; } = 1;
    }
}
