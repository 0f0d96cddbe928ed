using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting;

/// <summary>The listed cases of one goal. They come from real rows, so they are few.</summary>
/// <param name="Rule">Gives those cases: the keys, then the ranged variables.</param>
/// <param name="Goal">The user's goal, with the rule's constants put in.</param>
/// <param name="Keys">The variables that it depends on and that the missing tuple binds.</param>
/// <param name="Ranged">The others. In place of a computed variable it has those that it is computed from.</param>
internal sealed record Factor(Rule Rule, Literal Goal, ImmutableArray<Variable> Keys, ImmutableArray<Variable> Ranged)
{
    public Atom Atom => Rule.Head;

    /// <summary>A rule that has keys starts with the goal over the heads.</summary>
    public Rule RuleWithoutHeads => Keys.IsEmpty ? Rule : Rule with { Body = Rule.Body[1..] };

    /// <summary>Whether the goal holds in the listed cases, or in all the others.</summary>
    public bool HoldsIfListed { get; init; } = true;

    /// <summary>Those of the computed variables in the goal, and of the ones that these rest on.</summary>
    public ImmutableArray<Definition> Definitions { get; init; } = [];

    /// <summary>The sets of variables of which the engine has to try every combination, to find the cases.</summary>
    public ImmutableArray<List<Variable>> Products { get; init; } = [];
}

/// <summary>A variable that a failed derivation computes.</summary>
/// <param name="Rule">Gives each combination of the keys and ranged variables behind it, then its value.</param>
internal sealed record ComputedVariable(Definition Definition, Rule Rule)
{
    public Variable Variable => (Variable)Definition.Defined;
}

/// <summary>
/// A failed firing rule, taken apart so that only the parts have to be fetched. Its derivations are the product of
/// the missing heads and the ranges, and each goal's flag is a look-up in that goal's <see cref="Factor"/>.
/// <code>
/// Q(X) :- R(X, Z), not S(Z).   has the key X and the ranged variable Z, and the factors
///
/// Goal_r1_1(X, Z) :- Heads(X), R(X, Z).     the goal holds for these
/// Goal_r1_2(Z) :- S(Z).                     the goal fails for these
/// </code>
/// </summary>
/// <param name="Heads">The relation of the missing tuples' keys, which is given when they are known.</param>
/// <param name="Bindings">What stands for each of the rule's variables.</param>
/// <param name="Factors">One for each goal, then any that must hold for a row to be a derivation at all.</param>
internal sealed record FactoredFiring(
    FailedFiring Firing,
    Atom Heads,
    ImmutableArray<RangedVariable> Ranged,
    ImmutableArray<ComputedVariable> Computed,
    ImmutableArray<Term> Bindings,
    ImmutableArray<Factor> Factors);
