using System.Numerics;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>Refuses a question that has too many missing tuples.</summary>
internal sealed class RootLimit(WhyNotScope scope)
{
    private readonly RangeSampler _sampler = new(scope);
    private readonly ImmutableArray<RangedVariable> _asked = scope.Program.QuestionRanges;

    /// <summary>If the question's ranges leave out none of a closure's tuples, all of those will be computed.</summary>
    public void RefuseEarlyByClosureSize()
    {
        var program = scope.Program;
        var root = program.Calls[program.Unified.Root];
        if (_asked.Length == root.Call.Predicate.Arity && !program.MissingRoots!.RangesMayLeaveOutTuples)
        {
            scope.Session.ClosureLimit?.CheckTuples(scope.Session, program, root);
        }
    }

    /// <summary>
    /// Settles a question over several variables from samples, if it can. For <c>Q(X, Y)</c> with 10,000 sampled
    /// values of Y and a limit of a million, it takes 201 values of X. Those make over two million tuples, and if
    /// fewer than a million of them exist, too many are missing.
    /// </summary>
    public void RefuseEarlyBySampling()
    {
        var ranges = _asked.Select(ranged => ranged.Range).ToList();
        if (scope.Options.MaxRows is not { } limit || ranges.Count < 2 || !ranges.Any(RangeSampler.IsWorthSampling))
        {
            return;
        }

        _sampler.FetchLowerBounds(ranges);
        if (scope.Ranges.Combinations(_asked) <= limit)
        {
            return;
        }

        var tuplesPerValue = scope.Ranges.Combinations(_asked.Skip(1));
        var values = (long)BigInteger.Min((2 * limit / tuplesPerValue) + 1, scope.Ranges.SizeOf(ranges[0]).Count);
        RefuseIfTooMany((values * tuplesPerValue) - CountExistingFor(values));
    }

    public void RefuseIfTooMany(BigInteger missing)
    {
        if (scope.Options.MaxRows is { } limit && missing > limit)
        {
            _sampler.FetchSizesToReport(_asked);
            var question = scope.Program.Unified.Question.Span;
            throw Errors.TooManyMissingTuples(missing, limit, question, _asked.Select(_sampler.Describe)).ToException();
        }
    }

    /// <summary>How many of the question's tuples exist for so many sampled values of its first variable.</summary>
    private BigInteger CountExistingFor(long values)
    {
        var (session, answers) = (scope.Session, scope.Program.Answers);
        var sampled = GeneratedRelation.Declare(Role.Reached, "Sampled", [_asked[0].Variable]);
        var existing = GeneratedRelation.Declare(Role.Auxiliary, "Existing", answers.Variables);
        var step = new Step(session, scope.Program);
        step.Give(sampled.Relation, session.Plans.Limit(_sampler.SampledValues(_asked[0].Range)!, values));
        step.Add([new Rule(existing, [sampled, answers])]);
        return session.FetchCount(step.PrepareOnEngine(existing.Relation));
    }
}
