using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Algebra;

/// <summary>Decides which plans below some outputs are computed once and kept.</summary>
internal sealed class Sharing
{
    // Both engines take more than linear time to plan deeply nested queries.
    private const int MostNesting = 16;

    private readonly Func<Plan, bool> _isStored;
    private readonly bool _isWithinStatement;
    private readonly Dictionary<Plan, int> _uses = [];
    private readonly HashSet<Plan> _kept = [];

    /// <param name="isStored">Whether a plan's rows are in a table already, so that nothing below it counts.</param>
    /// <param name="isWithinStatement">Whether what is kept lasts only for one statement, and gets no table.</param>
    public Sharing(IReadOnlyList<Plan> outputs, Func<Plan, bool> isStored, bool isWithinStatement = false)
    {
        _isStored = isStored;
        _isWithinStatement = isWithinStatement;
        BottomUp = [.. Components.Of(outputs, InputsOf).Select(component => component[0])];
        CountUses(outputs);
        ChooseKept();
    }

    /// <summary>Every plan that the outputs need, each after its inputs.</summary>
    public IReadOnlyList<Plan> BottomUp { get; }

    public bool IsKept(Plan plan) => _kept.Contains(plan);

    public bool IsUsedOnce(Plan plan) => _uses[plan] == 1;

    private IEnumerable<Plan> InputsOf(Plan plan) => _isStored(plan) ? [] : plan.Operator.Inputs;

    private void CountUses(IReadOnlyList<Plan> outputs)
    {
        foreach (var output in outputs)
        {
            _uses[output] = _uses.GetValueOrDefault(output) + 1;
        }

        foreach (var plan in BottomUp)
        {
            foreach (var input in InputsOf(plan))
            {
                var isReadEveryRound = plan.IsInRecursiveStep && !input.IsInRecursiveStep;
                _uses[input] = _uses.GetValueOrDefault(input) + (isReadEveryRound ? 2 : 1);
            }
        }
    }

    private void ChooseKept()
    {
        var nesting = new Dictionary<Plan, int>();
        foreach (var plan in BottomUp)
        {
            nesting[plan] = 1 + InputsOf(plan).Select(input => nesting[input]).DefaultIfEmpty().Max();
            var costsNothingToRead =
                plan.IsTable || _isStored(plan) || plan.Operator is ScratchRows or Select { Joins.Count: 0 };
            var isRepeated = _isWithinStatement && plan.Operator is Limit { IsQuickToRepeat: true };
            var isWorthKeeping = (_uses[plan] > 1 && !isRepeated) || nesting[plan] > MostNesting;
            if (isWorthKeeping && !costsNothingToRead && !plan.IsInRecursiveStep)
            {
                _kept.Add(plan);
                nesting[plan] = 0;
            }
        }
    }
}
