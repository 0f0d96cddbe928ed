using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Demand;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Finds the rules whose connectivity join would keep every derivation that is evaluated. In
/// <code>
/// Q(Y) :- E(a, X), Two(X, Y).   Two(X, Y) :- E(X, Z), E(Z, Y).   WHY Q(Y).
/// </code>
/// Two is evaluated only for the X that the first goal gives, and each of its tuples then makes a derivation of a root.
/// With a further goal such as <c>Y > 1</c>, some would not.
/// </summary>
internal static class NeedlessJoins
{
    /// <returns>The rules below the roots' own, each before those above it.</returns>
    public static List<DerivationEdges> In(WhyScope scope, DemandedRules demanded)
    {
        var program = scope.Program.Connected;
        if (!program.AllAreRoots || scope.Root is not var (root, _))
        {
            return [];
        }

        var predicates = program.Firing.Unified.Predicates;
        var plainRules = scope.Derivations
            .Where(edges => edges.Connected.Share is null)
            .Where(edges => !predicates.IsRecursive(edges.Connected.Annotated.Origin.Predicate))
            .ToLookup(edges => edges.Connected.Annotated.Head);
        IEnumerable<DerivationEdges> WhollyUsedBelow(DerivationEdges edges) =>
            from goal in edges.Goals
            where goal.Below is { Exists: true } below
                && demanded.SoleUserOf(below.Call) == edges.Connected.Firing.Relation
            from lower in plainRules[goal.Below!]
            select lower;

        return [.. Components.Reachable(plainRules[root], WhollyUsedBelow).Except(plainRules[root]).Reverse()];
    }
}
