using System.Runtime.CompilerServices;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting.Demand;

/// <summary>
/// Tells the calls that are evaluated on demand from the others. A call that only picks rows and columns of one table
/// needs no demand, as the engine pushes its callers' joins into it anyway.
/// </summary>
internal sealed class OnDemandCalls
{
    // A deep program is rewritten once for each of its levels, and this part is the same every time.
    private static readonly ConditionalWeakTable<FiringProgram, OnDemandCalls> OfPrograms = [];

    private readonly Dictionary<Relation, CallFiring> _byExisting = [];
    private readonly HashSet<Relation> _ofAnyCall;
    private readonly ILookup<Predicate, Predicate> _totals;

    private OnDemandCalls(FiringProgram program)
    {
        _ofAnyCall = [.. program.Calls.Values.SelectMany(call => call.Rules).Select(rule => rule.Head.Relation)];
        _totals = program.Calls.Values.SelectMany(call => call.Totals)
            .ToLookup(totals => totals.Aggregate!.Unified.Origin.Predicate, totals => totals.Call.Predicate);

        var ofOneTable = new HashSet<Relation>();
        bool PicksFromOneTable(CallFiring call) =>
            call is { FromStored: null, Firings: [var only] }
            && only.Rule.Body.Where(goal => goal.InnerAtom is not null).ToList() is [Atom source]
            && ofOneTable.Contains(source.Relation);

        var calls = program.Unified.Calls.ToLookup(call => call.Predicate, call => program.Calls[call]);
        var bottomUp = program.Unified.Predicates.BottomUp.SelectMany(component => component);
        foreach (var call in bottomUp.SelectMany(predicate => calls[predicate]))
        {
            if (call.Totals.IsEmpty && (call.Firings.IsEmpty || PicksFromOneTable(call)))
            {
                ofOneTable.Add(call.Existing);
                RulesOfOthers.AddRange(call.Rules);
            }
            else
            {
                foreach (var own in call.Totals.Prepend(call))
                {
                    _byExisting[own.Existing] = own;
                }
            }
        }
    }

    public IEnumerable<CallFiring> All => _byExisting.Values;

    /// <summary>The rules of the calls that are not evaluated on demand.</summary>
    public List<Rule> RulesOfOthers { get; } = [];

    public static OnDemandCalls Of(FiringProgram program) => OfPrograms.GetValue(program, own => new(own));

    /// <summary>Whether a call's own rules define the relation, be it evaluated on demand or not.</summary>
    public bool IsOfAnyCall(Relation relation) => _ofAnyCall.Contains(relation);

    /// <summary>Whether no other predicate is evaluated on demand, so that all others only pick from tables.</summary>
    public bool AreAllOf(Predicate predicate) => All.All(call => call.Call.Predicate == predicate);

    /// <summary>The call whose tuples the atom reads, if that is evaluated on demand.</summary>
    public CallFiring? CallOf(Atom atom) => _byExisting.GetValueOrDefault(atom.Relation);

    /// <summary>The predicates that stand for the totals of these predicates' rules.</summary>
    public IEnumerable<Predicate> TotalsOf(IReadOnlyList<Predicate> predicates) =>
        predicates.SelectMany(predicate => _totals[predicate]);

    /// <summary>The rule's positive goals over any call of the predicate.</summary>
    public List<Atom> GoalsOver(Predicate predicate, Rule rule) =>
        [.. rule.Body.OfType<Atom>().Where(atom => CallOf(atom)?.Call.Predicate == predicate)];
}
