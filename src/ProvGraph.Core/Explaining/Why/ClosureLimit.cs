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
    // The tuples of the calls that have passed, or cannot be counted. A question may take many steps over them.
    private readonly HashSet<Relation> _checked = [];

    /// <summary>For a call of which all tuples are about to be computed. It need not be a closure.</summary>
    public void CheckTuples(Session session, FiringProgram program, CallFiring call)
    {
        if (session.MostRecursiveRows is { } limit
            && !_checked.Contains(call.Existing)
            && CountableClosure.OfWhole(program, call) is { } closure
            && ClosureSize.Fetch(session, program, closure, limit).Tuples > limit)
        {
            throw Errors.RecursionTooLarge(limit).ToException();
        }

        _checked.Add(call.Existing);
    }

    /// <summary>For the existing tuples that match the question, each of which has a derivation.</summary>
    public void CheckExplanation(Session session, ConnectedProgram program, ExplainOptions options)
    {
        if (options.MaxDerivations is not { } limit || !program.AllAreRoots)
        {
            return;
        }

        var firing = program.Firing;
        var root = firing.Calls[firing.Unified.Root];
        if (CountableClosure.OfWhole(firing, root) is { } whole)
        {
            CheckAllPairs(ClosureSize.Fetch(session, firing, whole, limit), whole.Form, options, limit);
            _checked.Add(root.Existing);
        }
        else if (options.Top is null && CountableClosure.OfFarEnd(firing) is { } farEnd)
        {
            // Of this one --top would keep few tuples, so it is refused by the error that says so.
            var size = ClosureSize.Fetch(session, firing, farEnd, limit);
            if (Math.Max(size.Tuples, size.Derivations) > limit)
            {
                throw Errors.TooManyDerivations(limit).ToException();
            }
        }
    }

    private static void CheckAllPairs(ClosureSize size, ClosureForm form, ExplainOptions options, long limit)
    {
        if (size.Tuples > limit)
        {
            throw Errors.RecursionTooLarge(limit).ToException();
        }

        if (options.Top is null && size.Derivations > limit)
        {
            throw Errors.TooManyDerivations(limit).ToException();
        }

        // Each rule may have that many candidates, and only this form is sure to have just one recursive rule.
        if (form == ClosureForm.JoinsTwoPaths && size.Derivations > options.MaxCandidates)
        {
            throw Errors.TooManyCandidates(options.MaxCandidates.Value).ToException();
        }
    }
}
