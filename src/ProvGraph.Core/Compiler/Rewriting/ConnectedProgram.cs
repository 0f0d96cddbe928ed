using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting;

/// <summary>The derivations of one annotated rule that the roots lead to.</summary>
/// <param name="Rule">Its head has the firing rule's columns; its body starts with the reached tuples.</param>
internal sealed record ConnectedRule(AnnotatedRule Annotated, Rule Rule, ImmutableArray<ConnectedGoal> Goals)
{
    public Atom Derivation => Rule.Head;

    /// <summary>For successful derivations of a rule that does not aggregate: all that were evaluated.</summary>
    public Atom Firing => (Atom)Rule.Body[^1];

    /// <summary>For successful derivations: the rule without its join, which gives all that were evaluated.</summary>
    public Rule Unjoined => Share is null ? Rule with { Body = [Firing] } : Rule;

    /// <summary>For the successful derivations of an aggregating rule: the columns that say what each adds.</summary>
    public ShareTerms? Share { get; init; }

    /// <summary>For those, where the predicate has other tuples too: the rule that picks this rule's.</summary>
    public Rule? ReachedTotals { get; init; }

    /// <summary>For the failed derivations of an aggregating rule.</summary>
    public OtherTotals? OtherTotals { get; init; }

    public IEnumerable<Rule> Rules =>
        new[] { Rule, ReachedTotals, OtherTotals?.Pairs, OtherTotals?.Found, OtherTotals?.Tuples }
            .Concat(Goals.SelectMany(goal => new[] { goal.Failures, goal.Rows }))
            .OfType<Rule>();
}

/// <param name="Weight">How often a derivation counts.</param>
/// <param name="Part">The value that it gives the rule's main aggregate; null if that only counts.</param>
internal sealed record ShareTerms(Variable Weight, Term? Part);

/// <summary>The totals that a rule gives for the groups of missing tuples.</summary>
/// <param name="Pairs">
/// Gives each missing tuple's variables with each such total. Its first goal is those tuples.
/// </param>
/// <param name="Found">Gives just the totals.</param>
/// <param name="Tuples">Gives them again as the predicate's tuples, which puts their derivations in demand.</param>
internal sealed record OtherTotals(AnnotatedCall Call, Rule Pairs, Rule Found, Rule Tuples);

/// <param name="Nodes">The derivations that lead to the goal: all successful ones, or those in which it fails.</param>
/// <param name="Failures">For a negated goal under a failed head: the arguments for which it fails.</param>
/// <param name="Rows">The rows that fit the goal, unless its arguments already spell them out.</param>
internal sealed record ConnectedGoal(Atom Nodes, Rule? Failures = null, Rule? Rows = null);

/// <param name="Reached">For each annotated call, the relation of its tuples that the roots lead to.</param>
/// <param name="Roots">The rules that give the roots, in the order of <see cref="AnnotatedProgram.Roots"/>.</param>
/// <param name="AllAreRoots">Whether every existing tuple of the question's call is a root, and needs no join.</param>
/// <param name="ReachRules">The rules that reach the roots, and the derived tuples below a derivation.</param>
internal sealed record ConnectedProgram(
    FiringProgram Firing,
    IReadOnlyDictionary<AnnotatedCall, Relation> Reached,
    ImmutableArray<Rule> Roots,
    bool AllAreRoots,
    ImmutableArray<ConnectedRule> Connected,
    ImmutableArray<Rule> ReachRules) : IStageOutput
{
    public IEnumerable<Rule> Rules =>
        [.. Roots, .. Connected.SelectMany(rule => rule.Rules), .. ReachRules, .. Firing.BaseRules];

    public IEnumerable<string> Lines => Rules.Select(rule => rule.ToString());
}
