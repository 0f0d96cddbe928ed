using System.Numerics;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Explaining.Why;
using ProvGraph.Core.Explaining.WhyNot;
using ProvGraph.Core.Explaining.WhyNot.Counting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Summaries;

/// <summary>Groups and counts the failed derivations of a WHYNOT question's roots.</summary>
internal static class Summarizer
{
    private const int ExamplesPerGroup = 3;

    public static Summary Summarize(Session session, CheckedProgram program, Question question, ExplainOptions options)
    {
        session = session with
        {
            MostRecursiveRows = options.MaxRows,
            MostComputedRows = options.MaxRows,
            ClosureLimit = new ClosureLimit(),
        };
        var whyNot = question with { Kind = QuestionKind.WhyNot };
        var scope = new WhyNotScope(session, session.Rewrite<FiringProgram>(program, whyNot, options.Domains), options);
        var roots = scope.Program.MissingRoots!;
        var missing = CountMissing(scope, roots);
        if (missing.IsZero)
        {
            return new Summary(program, question, missing, []);
        }

        var spaces = roots.Failures.Select(FailureSpace.OfQuestion).ToList();
        var counted = FailureGroups.Fetch(scope, spaces, options.MaxDerivations);
        var groups = spaces.SelectMany(space => AllGroups(counted, space)).ClosestFirst().ToList();
        groups.ForEach(group => group.ExamplesWanted = (int)BigInteger.Min(ExamplesPerGroup, group.Count));
        counted.FetchExamples(groups);
        return new Summary(program, question, missing, [.. groups.Select(group => Describe(group, session.Values))])
        {
            HasOtherTotals = HasOtherTotals(scope, roots),
        };
    }

    private static bool HasOtherTotals(WhyNotScope scope, MissingRoots roots)
    {
        if (roots.WithOtherTotals is not [{ Head.Relation: var relation }, ..])
        {
            return false;
        }

        var step = scope.StepWith(ranges: []);
        step.Add(roots.WithOtherTotals);
        return scope.Session.FetchSet(step.PrepareOnEngine(relation), width: 0).Count > 0;
    }

    private static BigInteger CountMissing(WhyNotScope scope, MissingRoots roots)
    {
        new RangeQueries(scope).FetchSizes(roots.Ranges.Select(ranged => ranged.Range));
        var step = scope.StepWith(ranges: []);
        step.Add([roots.ExistingInRange]);
        var existing = scope.Session.FetchCount(step.PrepareOnEngine(roots.ExistingInRange.Head.Relation));
        return scope.Ranges.Combinations(roots.Ranges) - existing;
    }

    private static List<CountedGroup> AllGroups(FailureGroups counted, FailureSpace space)
    {
        var groups = counted.Closest(space, head: 0, FailureGroups.MostOfARule + 1);
        return groups.Count <= FailureGroups.MostOfARule
            ? groups
            : throw Errors.TooManyGoalsToCount(space.Origin.Name, space.Origin.Span).ToException();
    }

    private static FailureGroup Describe(CountedGroup group, ValueTable values)
    {
        var bindings = new RowTemplate(group.Space.Bindings, group.Space.Layout, values);
        ImmutableArray<Value> ValuesOf(int[] row) => [.. bindings.Fill(row).ToArray().Select(value => values[value])];

        // Missing totals of one group have the same derivations.
        var examples = group.Examples.Select(ValuesOf).DistinctBy(example => example.ToSeq());
        return new FailureGroup(group.Space.Origin, [.. group.Failed.Positions], group.Count, [.. examples]);
    }
}
