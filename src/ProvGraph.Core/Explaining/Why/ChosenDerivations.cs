using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// The derivations of one predicate that <c>--top</c> keeps, where they are known before any is fetched.
/// </summary>
internal sealed class ChosenDerivations(Predicate predicate, IEnumerable<UserRule> rules)
{
    private readonly Dictionary<UserRule, (Relation Relation, RowSet Rows)> _ofRules =
        rules.ToDictionary(rule => rule, rule => (RelationFor(rule), new RowSet(rule.Variables.Length)));

    private readonly List<(UserRule Rule, int[] Tuple, int Derivations)> _cuts = [];

    public long Count { get; private set; }

    /// <param name="derivation">The values of the rule's variables.</param>
    public void Add(UserRule rule, ReadOnlySpan<int> derivation)
    {
        _ofRules[rule].Rows.Add(derivation);
        Count++;
    }

    public void AddCut(UserRule rule, ReadOnlySpan<int> tuple, int derivations) =>
        _cuts.Add((rule, tuple.ToArray(), derivations));

    /// <summary>
    /// The program in which the predicate's rules fire only for these derivations. Their recursive goals are known to
    /// hold, and are left out. The other goals stay, to put what lies below them in demand.
    /// </summary>
    public FiringProgram Narrow(FiringProgram program)
    {
        var recursive = CallsIn(program).Select(call => call.Existing).ToHashSet();
        bool IsRecursive(Literal goal) => goal is Atom atom && recursive.Contains(atom.Relation);
        SuccessfulFiring Narrowed(SuccessfulFiring firing)
        {
            var isChosen = new Atom(_ofRules[firing.Unified.Origin].Relation, firing.Unified.Bindings);
            var otherGoals = firing.Rule.Body.Where(goal => !IsRecursive(goal));
            return firing with { Rule = firing.Rule with { Body = [isChosen, .. otherGoals] } };
        }

        var calls = program.Calls.ToDictionary();
        foreach (var call in CallsIn(program))
        {
            calls[call.Call] = call with { Firings = [.. call.Firings.Select(Narrowed)] };
        }

        return program with { Calls = calls };
    }

    /// <summary>Gives a step over the narrowed program its rows, and tells the sink how much is left out.</summary>
    public void HandTo(Step step, FiringProgram program, CandidateSink sink)
    {
        // With the recursive goals gone, nothing else would have their call evaluated.
        foreach (var call in CallsIn(program))
        {
            step.Demand(new Atom(call.Existing, call.Call.Pattern));
        }

        foreach (var (relation, rows) in _ofRules.Values)
        {
            step.Give(relation, rows);
        }

        foreach (var (rule, tuple, derivations) in _cuts)
        {
            sink.NoteCut(rule, tuple, derivations);
        }
    }

    private IEnumerable<CallFiring> CallsIn(FiringProgram program) =>
        program.Calls.Values.Where(own => own.Call.Predicate == predicate);

    private static Relation RelationFor(UserRule rule) =>
        GeneratedRelation.Declare(Role.Reached, $"Chosen_{rule.Name}", rule.Variables).Relation;
}
