using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting.Demand;

/// <param name="WholeCalls">The relations that hold all of a call's tuples, each with that call.</param>
/// <param name="SoleUserOf">
/// If only one goal demands the call, and each evaluated tuple takes part in a derivation of that goal's rule: the
/// relation of those derivations.
/// </param>
internal sealed record DemandedRules(
    ILookup<Relation, Rule> Rules,
    IReadOnlyDictionary<Relation, CallFiring> WholeCalls,
    Func<Call, Relation?> SoleUserOf)
{
    /// <summary>The rules, with these in place of their heads' own.</summary>
    public ILookup<Relation, Rule> RulesWith(List<Rule> replacements)
    {
        if (replacements.Count == 0)
        {
            return Rules;
        }

        var replaced = replacements.Select(rule => rule.Head.Relation).ToHashSet();
        var kept = Rules.Where(own => !replaced.Contains(own.Key)).SelectMany(own => own);
        return kept.Concat(replacements).ToLookup(rule => rule.Head.Relation);
    }
}
