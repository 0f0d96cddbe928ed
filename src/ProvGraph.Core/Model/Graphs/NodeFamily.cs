using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Model.Graphs;

internal enum NodeKind
{
    Tuple,
    Rule,
    Goal,

    /// <summary>Only in the provenance game.</summary>
    NegatedTuple,

    /// <summary>Only in the provenance game.</summary>
    Fact,
}

/// <summary>The nodes of one kind and name, which differ in their arguments.</summary>
/// <param name="Predicate">Set for all but rules and goals.</param>
/// <param name="Rule">Set for rules and goals.</param>
/// <param name="Goal">A goal's position in its rule, from 0.</param>
internal sealed record NodeFamily(
    NodeKind Kind, string Name, int Arity, Predicate? Predicate = null, UserRule? Rule = null, int Goal = -1)
{
    /// <summary>The kind as output names it.</summary>
    public string KindName => Kind == NodeKind.NegatedTuple ? "negated-tuple" : Kind.ToString().ToLowerInvariant();

    /// <summary>
    /// A node's id is this, its arguments as a program writes them with a comma between, and <c>)</c>:
    /// <c>goal:r1.2('it''s',3,_)</c>.
    /// </summary>
    public string IdPrefix => $"{KindName}:{Predicate?.Spelling ?? Name}(";

    /// <summary>The goal that the nodes stand for, if they do.</summary>
    public Literal? Literal => Goal < 0 ? null : Rule!.Rule.Body[Goal];

    public static NodeFamily Of(Predicate predicate, NodeKind kind = NodeKind.Tuple) =>
        new(kind, predicate.Name, predicate.Arity, predicate);

    public static NodeFamily Of(UserRule rule) => new(NodeKind.Rule, rule.Name, rule.Variables.Length, Rule: rule);

    public static NodeFamily Of(UserRule rule, int goal) =>
        new(NodeKind.Goal, rule.GoalName(goal), rule.GoalArguments(goal).Length, Rule: rule, Goal: goal);
}

[Flags]
internal enum NodeFlags : byte
{
    None = 0,
    Holds = 1,
    Root = 2,

    /// <summary>A tuple that is a row of a table or file, or a fact. It may have derivations as well.</summary>
    Stored = 4,

    /// <summary>Only while the graph is built. See <see cref="NodeSet.AddTwin"/>.</summary>
    HasTwin = 8,

    /// <summary>The tuple that a rule with no group gives for no derivations at all, such as a count of 0.</summary>
    EmptyTotal = 16,
}
