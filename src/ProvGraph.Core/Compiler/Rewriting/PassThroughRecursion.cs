using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting;

/// <summary>The derivations of one rule of a <see cref="PassThroughRecursion"/>, without the recursive goal.</summary>
/// <param name="Rule">Gives the values of the other goals' variables, in the order of the rule's own.</param>
/// <param name="Premise">The recursive goal of a step; null for an exit.</param>
internal sealed record RecursionPart(UnifiedRule Unified, Rule Rule, Atom Tuple, Atom? Premise);

/// <summary>
/// Takes apart a linear recursion that is asked about from its far end. For <c>WHY P(X, b)</c>,
/// <code>
/// P(X, Y) :- E(X, Y).   P(X, Y) :- P(X, Z), E(Z, Y).
/// </code>
/// needs P for all pairs. But the recursive rule <i>passes</i> X through untouched, so its <i>steps</i> from Z to Y
/// are the same for every X. Y is the <i>moving</i> column, and a rule with no recursive goal is an <i>exit</i>:
/// <code>
/// Via(b).   Via(Z) :- Via(Y), E(Z, Y).
/// Exit(X, Y) :- Via(Y), E(X, Y).   Step(Y, Z) :- Via(Y), E(Z, Y).
/// </code>
/// </summary>
internal sealed record PassThroughRecursion(
    List<int> PassedColumns, List<int> MovingColumns, List<RecursionPart> Parts, List<Rule> ViaRules)
{
    /// <summary>
    /// Null unless the question has constants in all the moving columns, and leaves a passed one open.
    /// </summary>
    public static PassThroughRecursion? OfQuestion(FiringProgram program)
    {
        var root = program.Unified.Root;
        var predicate = root.Predicate;
        var recursiveCalls = program.Calls[root].Firings
            .SelectMany(firing => firing.Unified.GoalCalls)
            .Where(call => call?.Predicate == predicate);
        if (recursiveCalls.Distinct().ToList() is not [{ } inner] || !HasOnlyPlainRules(program, predicate))
        {
            return null;
        }

        var columns = Enumerable.Range(0, predicate.Arity).ToList();
        var moving = columns.FindAll(column => root.Constants[column] != inner.Constants[column]);
        var passed = columns.Except(moving).ToList();
        var isAskedFromFarEnd = moving.Count > 0
            && moving.All(column => inner.Constants[column] is Wildcard)
            && passed.Any(column => root.Constants[column] is Wildcard);
        if (!isAskedFromFarEnd)
        {
            return null;
        }

        var recursion = new PassThroughRecursion(passed, moving, Parts: [], ViaRules: []);
        var via = GeneratedRelation.Declare(Role.Auxiliary, $"Via_{predicate.Name}", Pick(root.Pattern, moving));
        recursion.ViaRules.Add(new Rule(via, []));
        var call = program.Calls[inner];
        return call.Firings.All(firing => recursion.TryAdd(firing, call, via.Relation)) ? recursion : null;
    }

    /// <summary>Null unless these rules of the call are such a recursion. It has no <see cref="ViaRules"/>.</summary>
    public static PassThroughRecursion? OfAllTuples(
        CallFiring call, IEnumerable<SuccessfulFiring> firings, List<int> passedColumns)
    {
        var moving = Enumerable.Range(0, call.Call.Predicate.Arity).Except(passedColumns);
        var recursion = new PassThroughRecursion(passedColumns, [.. moving], Parts: [], ViaRules: []);
        return firings.All(firing => recursion.TryAdd(firing, call, via: null)) ? recursion : null;
    }

    public static ImmutableArray<Term> Pick(ImmutableArray<Term> arguments, List<int> columns) =>
        [.. columns.Select(column => arguments[column])];

    public static bool HasOnlyPlainRules(FiringProgram program, Predicate predicate) =>
        !predicate.HasStoredRows
        && program.Unified.Predicates.RulesOf(predicate).All(rule => rule is { Aggregation: null, Origin: null });

    // Equal values then have one spelling, whichever rule gives them.
    private static bool HasColumnTypes(Atom atom) =>
        atom.Arguments.Select(GeneratedRelation.TypeOf).SequenceEqual(atom.Relation.Types);

    /// <param name="via">Null if the part is wanted for all values of the moving columns.</param>
    private bool TryAdd(SuccessfulFiring firing, CallFiring inner, Relation? via)
    {
        ImmutableArray<Term> Moving(Atom tuple) => Pick(tuple.Arguments, MovingColumns);
        bool IsRecursive(int goal) => firing.Unified.GoalCalls[goal]?.Predicate == inner.Call.Predicate;

        var body = firing.Rule.Body;
        var recursiveGoals = body.Where((_, goal) => IsRecursive(goal)).Cast<Atom>().ToList();
        var premise = recursiveGoals.FirstOrDefault();
        var otherGoals = body.Where((_, goal) => !IsRecursive(goal)).ToList();
        var fits = premise is null
            || (recursiveGoals.Count == 1 && premise.Relation == inner.Existing && IsStep(firing, premise, otherGoals));
        if (!fits || !HasColumnTypes(firing.Tuple))
        {
            return false;
        }

        // The join with the recursive goal is gone, but it kept NULL out.
        var joined = premise is null ? [] : Moving(premise).OfType<Variable>().Distinct();
        ImmutableArray<Literal> goals = [.. otherGoals, .. joined.Select(own => new NotNull(own))];
        if (via is not null)
        {
            goals = goals.Insert(0, new Atom(via, Moving(firing.Tuple)));
            ViaRules.AddRange(premise is null ? [] : [new Rule(new Atom(via, Moving(premise)), goals)]);
        }

        var variables = firing.Unified.Bindings.Intersect(goals.SelectMany(goal => goal.Variables));
        var head = GeneratedRelation.Declare(Role.Auxiliary, $"Part_{firing.Unified.Origin.Name}", variables);
        Parts.Add(new RecursionPart(firing.Unified, new Rule(head, goals), firing.Tuple, premise));
        return true;
    }

    private bool IsStep(SuccessfulFiring firing, Atom premise, List<Literal> otherGoals)
    {
        var head = firing.Tuple.Arguments;
        var terms = firing.Rule.Body.Append(firing.Tuple).SelectMany(literal => literal.Terms).ToList();
        var joinable = otherGoals.OfType<Atom>().SelectMany(atom => atom.Variables).ToHashSet<Term>();

        bool IsPassedThrough(int column) =>
            premise.Arguments[column] == head[column]
            && (head[column] is Constant || terms.Count(term => term == head[column]) == 2);
        bool IsMovedByOtherGoals(int column) =>
            joinable.Contains(premise.Arguments[column])
            && (head[column] is Constant || joinable.Contains(head[column]));

        return PassedColumns.All(IsPassedThrough) && MovingColumns.All(IsMovedByOtherGoals) && HasColumnTypes(premise);
    }
}
