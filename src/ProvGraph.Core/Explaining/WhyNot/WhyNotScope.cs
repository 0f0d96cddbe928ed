using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>What all the steps that explain one question's missing tuples share.</summary>
internal sealed record WhyNotScope(Session Session, FiringProgram Program, ExplainOptions Options)
{
    public SmallResults SmallResults { get; } = new(Session, Options);

    public KnownRanges Ranges { get; } = new();

    /// <summary>A step that knows these ranges and the question's.</summary>
    public Step StepWith(IEnumerable<Domain> ranges)
    {
        var step = new Step(Session, Program) { SmallResults = SmallResults };
        step.Add(Program.DomainRules(ranges.Concat(Program.QuestionRanges.Select(ranged => ranged.Range))));
        foreach (var (range, values) in Ranges.Values.Where(own => own.Value.Count <= Options.MostValuesToSend))
        {
            step.Give(range.Relation, values);
        }

        return step;
    }

    /// <summary>A step that knows the spaces' heads, ranges and factors.</summary>
    public Step StepWith(IReadOnlyList<FailureSpace> spaces)
    {
        var step = StepWith(spaces.SelectMany(space => space.Ranges));
        foreach (var space in spaces)
        {
            step.Give(space.HeadsAtom.Relation, space.Heads);
            step.Add(space.Factors.Select(factor => factor.Rule));
        }

        return step;
    }
}
