using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting;

/// <summary>The rules that find a call's existing tuples.</summary>
/// <param name="FromStored">The rule that takes in the stored rows, if there are any.</param>
internal sealed record CallFiring(
    Call Call, Relation Existing, Rule? FromStored, ImmutableArray<SuccessfulFiring> Firings)
{
    /// <summary>The totals of each rule that aggregates. Those rules are not among <see cref="Firings"/>.</summary>
    public ImmutableArray<CallFiring> Totals { get; init; } = [];

    /// <summary>Set if this is itself one of a call's <see cref="Totals"/>.</summary>
    public AggregateFiring? Aggregate { get; init; }

    /// <summary>Whether all its tuples are the totals of one rule.</summary>
    public bool IsOneTotal => this is { FromStored: null, Firings: [], Totals: [_] };

    /// <summary>The rules that take in the totals.</summary>
    public IEnumerable<Rule> FromTotals => Totals.Select(totals =>
        new Rule(new Atom(Existing, Call.Pattern), [new Atom(totals.Existing, Call.Pattern)]));

    public IEnumerable<Rule> Rules =>
    [
        .. Firings.SelectMany(firing => new[] { firing.ToTuple, firing.Rule }).Prepend(FromStored).OfType<Rule>(),
        .. FromTotals,
        .. Totals.SelectMany(totals => totals.Aggregate!.Rules),
    ];

    /// <summary>The same, straight from bodies to tuples.</summary>
    public IEnumerable<Rule> TupleRules =>
        Firings.Select(firing => firing.Rule with { Head = firing.Tuple }).Append(FromStored).OfType<Rule>()
            .Concat(FromTotals);

    public AggregateFiring AggregateOf(UserRule rule) =>
        Totals.Select(totals => totals.Aggregate!).First(firing => firing.Unified.Origin == rule);
}

/// <param name="Rule">Gives the successful derivations.</param>
/// <param name="Tuple">The tuple that each derives.</param>
internal sealed record SuccessfulFiring(UnifiedRule Unified, Rule Rule, Atom Tuple)
{
    public Rule ToTuple => new(Tuple, [Rule.Head]);
}

/// <summary>The failed derivations of a rule: each missing head with every value of the other variables.</summary>
/// <param name="Derivation">The rule's variables, the tests' flags, and any totals that the head asks for.</param>
/// <param name="Tests">One for each goal.</param>
internal sealed record FailedFiring(
    AnnotatedRule Annotated,
    Atom Derivation,
    Atom MissingHead,
    ImmutableArray<RangedVariable> Ranged,
    ImmutableArray<GoalTest> Tests)
{
    /// <summary>The definitions of the variables that the head does not bind, which are not ranged either.</summary>
    public ImmutableArray<Definition> Computed { get; init; } = [];

    /// <summary>If the rule aggregates: its totals for the head's group. Only a group with none has failures.</summary>
    public Atom? TotalsOfGroup { get; init; }

    public Rule Rule
    {
        get
        {
            Literal[] isEmptyGroup = TotalsOfGroup is null ? [] : [new Negation(TotalsOfGroup)];
            var memberships = Ranged.Select(ranged => ranged.Membership);
            return new Rule(Derivation, [MissingHead, .. isEmptyGroup, .. memberships, .. Computed, .. Tests]);
        }
    }
}

/// <summary>What it takes to count a question's missing tuples and their derivations without listing them.</summary>
/// <param name="Ranges">What the question's variables run over.</param>
/// <param name="ExistingInRange">Gives the combinations of their values for which the tuple exists.</param>
/// <param name="Failures">The failed derivations of all the other combinations, rule by rule.</param>
internal sealed record MissingRoots(
    ImmutableArray<RangedVariable> Ranges, Rule ExistingInRange, ImmutableArray<FactoredFiring> Failures)
{
    /// <summary>Whether a tuple can exist outside the ranges, as a declared domain allows.</summary>
    public bool RangesMayLeaveOutTuples =>
        ExistingInRange.Body.Relations.Any(relation => relation is GeneratedRelation { Role: Role.Domain });

    /// <summary>Rules for one relation, which has a row if a missing tuple's group has another total.</summary>
    public ImmutableArray<Rule> WithOtherTotals { get; init; } = [];
}

/// <param name="Missing">For each kind of missing tuple, its test. The next stage says which tuples are tested.</param>
/// <param name="Factored">The failed derivations of each annotated rule that has any, taken apart.</param>
/// <param name="MissingRoots">Null unless the question asks for missing tuples.</param>
internal sealed record FiringProgram(
    AnnotatedProgram Annotated,
    IReadOnlyDictionary<Call, CallFiring> Calls,
    ImmutableArray<Rule> Missing,
    ImmutableArray<FailedFiring> Failed,
    IReadOnlyDictionary<AnnotatedRule, FactoredFiring> Factored,
    MissingRoots? MissingRoots) : IStageOutput
{
    public UnifiedProgram Unified => Annotated.Unified;

    /// <summary>The question's atom over the tuples that exist.</summary>
    public Atom Answers => Unified.Question.Atom.Over(Calls[Unified.Root].Existing);

    /// <summary>What the question's variables run over, if it asks for missing tuples.</summary>
    public ImmutableArray<RangedVariable> QuestionRanges => MissingRoots?.Ranges ?? [];

    /// <summary>The rules that find existing tuples, and those of the domains in use.</summary>
    public IEnumerable<Rule> BaseRules
    {
        get
        {
            var ranged = QuestionRanges.Concat(Failed.SelectMany(firing => firing.Ranged));
            var domainRules = DomainRules(ranged.Select(variable => variable.Range));
            return Unified.Calls.SelectMany(call => Calls[call].Rules).Concat(domainRules);
        }
    }

    public IEnumerable<Rule> Rules => [.. Missing, .. Failed.Select(firing => firing.Rule), .. BaseRules];

    public IEnumerable<string> Lines => Rules.Select(rule => rule.ToString());

    /// <summary>The rules of the domains, and of those that they are made from.</summary>
    public IEnumerable<Rule> DomainRules(IEnumerable<Domain> domains) =>
        Components.Reachable(domains, domain => domain.Operands)
            .SelectMany(domain => domain.Sources.Select(source => DomainRule(domain, source)));

    private Rule DomainRule(Domain domain, DomainSource source)
    {
        var value = new Variable("V", domain.Type);
        var head = domain.Contains(value);
        Atom TupleOf(Predicate predicate) => new(Calls[Call.Whole(predicate)].Existing, [value]);

        return source switch
        {
            StoredValues stored => new Rule(head, [stored.Contains(value), new NotNull(value)]),
            DeclaredValues declared => new Rule(head, [TupleOf(declared.Predicate), new NotNull(value)]),
            CommonValues common => new Rule(head, [.. common.Domains.Select(operand => operand.Contains(value))]),
            ComputedValues computed => ComputedDomainRule(domain, computed),
            OneValue one => new Rule(domain.Contains(one.Constant), []),
            _ => throw UnknownForm.Of(source),
        };
    }

    private Rule ComputedDomainRule(Domain domain, ComputedValues computed)
    {
        var call = Calls[Call.Whole(computed.Rule.Predicate)];
        var value = computed.Rule.Rule.Head.Arguments[computed.Column];
        var body = computed.Rule.Aggregation is null
            ? call.Firings.First(firing => firing.Unified.Origin == computed.Rule).Rule.Body
            : [ColumnOf(call.AggregateOf(computed.Rule).Totals.Head.Relation, computed.Column, value)];
        return new Rule(domain.Contains(value), [.. body, new NotNull(value)]);
    }

    private static Atom ColumnOf(Relation relation, int column, Term value) =>
        new(relation, [.. relation.Types.Select((_, position) => position == column ? value : Wildcard.Instance)]);
}
