using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Refuses by its <see cref="ClosureSize"/> what would otherwise be refused after millions of rows. It never refuses
/// anything else.
/// </summary>
internal sealed class ClosureLimit
{
    private readonly HashSet<Relation> _admitted = [];

    /// <summary>For a call of which all tuples are about to be computed. It need not be a closure.</summary>
    public void CheckTuples(Session session, FiringProgram program, CallFiring call)
    {
        if (session.MostRecursiveRows is { } limit
            && !_admitted.Contains(call.Existing)
            && CountableClosure.OfWhole(program, call) is { } closure)
        {
            FetchSizeWithin(limit, session, program, closure);
        }

        _admitted.Add(call.Existing);
    }

    /// <summary>For the existing tuples that match the question, each of which has a derivation.</summary>
    public void CheckExplanation(Session session, ConnectedProgram program, ExplainOptions options)
    {
        var firing = program.Firing;
        var root = firing.Calls[firing.Unified.Root];
        if (options.MaxDerivations is not { } limit || !program.AllAreRoots)
        {
            return;
        }

        // From the far end, --top keeps few of the tuples.
        var closure = CountableClosure.OfWhole(firing, root)
            ?? (options.Top is null ? CountableClosure.OfFarEnd(firing) : null);
        if (closure is null)
        {
            return;
        }

        var derivations = FetchSizeWithin(limit, session, firing, closure).Derivations;
        if (options.Top is null && derivations > limit)
        {
            throw Errors.TooManyDerivations(limit).ToException();
        }

        // That limit is for each rule, and only this form is sure to have just one that is recursive.
        if (closure.Form == ClosureForm.JoinsTwoPaths && derivations > options.MaxCandidates)
        {
            throw Errors.TooManyCandidates(options.MaxCandidates.Value).ToException();
        }

        _admitted.Add(root.Existing);
    }

    private static ClosureSize FetchSizeWithin(
        long mostTuples, Session session, FiringProgram program, CountableClosure closure)
    {
        var size = ClosureSize.Fetch(session, program, closure, mostTuples);
        return size.Tuples <= mostTuples ? size : throw Errors.RecursionTooLarge(mostTuples).ToException();
    }
}
