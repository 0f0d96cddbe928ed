using ProvGraph.Core.Datalog;
using ProvGraph.Core.Diagnostics;

namespace ProvGraph.Core.Syntax;

/// <summary>A body as a choice among conjunctions: <c>a, (b; c)</c> is <c>a, b</c> or <c>a, c</c>.</summary>
internal sealed record Alternatives(List<ImmutableArray<GoalSyntax>> Bodies)
{
    public const string GoalsInRule = "goals in a rule";
    public const string RulesFromClause = "rules from one clause";

    public static Alternatives Of(GoalSyntax goal) => new([[goal]]);

    public static Alternatives Any(List<Alternatives> choices, SourceSpan span)
    {
        RequireFew(choices.Sum(choice => choice.Bodies.Count), span);
        return new([.. choices.SelectMany(choice => choice.Bodies)]);
    }

    public static Alternatives All(IEnumerable<Alternatives> parts, SourceSpan span)
    {
        List<ImmutableArray<GoalSyntax>> bodies = [[]];
        foreach (var part in parts)
        {
            RequireFew(bodies.Count * part.Bodies.Count, span);
            bodies = [.. bodies.SelectMany(body => part.Bodies.Select(rest => body.AddRange(rest)))];
            if (bodies.Exists(body => body.Length > Limits.Goals))
            {
                throw Errors.ProgramLimit(span, Limits.Goals, GoalsInRule).ToException();
            }
        }

        return new(bodies);
    }

    public static void RequireFew(int rules, SourceSpan span)
    {
        if (rules > Limits.RulesFromOneClause)
        {
            throw Errors.ProgramLimit(span, Limits.RulesFromOneClause, RulesFromClause).ToException();
        }
    }

    /// <summary>De Morgan's laws. Turning a comparison round is sound only without NULL, as in Soufflé.</summary>
    public Alternatives Negate(SourceSpan span) =>
        All(Bodies.Select(body => new Alternatives([.. body.Select(goal => ImmutableArray.Create(Opposite(goal, span)))])), span);

    private static GoalSyntax Opposite(GoalSyntax goal, SourceSpan span) => goal switch
    {
        NegationSyntax negation => negation.Atom,
        ComparisonSyntax comparison => comparison with { Operator = Opposite(comparison.Operator) },
        _ => new NegationSyntax((AtomSyntax)goal, span),
    };

    private static ComparisonOperator Opposite(ComparisonOperator comparison) => comparison switch
    {
        ComparisonOperator.Equal => ComparisonOperator.NotEqual,
        ComparisonOperator.NotEqual => ComparisonOperator.Equal,
        ComparisonOperator.Less => ComparisonOperator.GreaterOrEqual,
        ComparisonOperator.LessOrEqual => ComparisonOperator.Greater,
        ComparisonOperator.Greater => ComparisonOperator.LessOrEqual,
        _ => ComparisonOperator.Less,
    };
}
