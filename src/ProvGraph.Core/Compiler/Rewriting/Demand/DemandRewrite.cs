using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Compiler.Rewriting.Demand;

/// <summary>
/// Evaluates each derived predicate only for the arguments that its callers have bound (magic sets).
/// <code>
/// Q(Y) :- E(a, X), Two(X, Y).   Two(X, Y) :- E(X, Z), E(Z, Y).   becomes
///
/// Need_Two(X) :- E(a, X).
/// Two'(X, Y) :- Need_Two(X), E(X, Z), E(Z, Y).
/// Q(Y) :- E(a, X), Two'(X, Y).
/// Two(X, Y) :- Two'(X, Y).
/// </code>
/// The goal <c>Two(X, Y)</c> is a <see cref="CallSite"/>, <c>Two'</c> is an <see cref="AdornedCall"/>, and
/// <c>Need_Two</c> is its demand. The rewrite goes from the top of the program down, so that all of a predicate's
/// sites are known when its turn comes. Each site is given an adorned call, whose rules have the sites of the
/// predicates below. The <i>original</i> <c>Two</c> comes to mean "all that its adorned calls have evaluated", which
/// the rules for the graph's edges read. A call's <c>Existing</c> is the relation of its tuples.
/// <para>
/// Sites share an adorned call if they bind the same columns and have the same <i>rank</i>. In
/// <c>Two(a, X), Two(X, Y)</c> the second site's demand is the first one's result, so one copy for both would be
/// recursive; the second has a higher rank. A call with no bound column is <i>whole</i>.
/// </para>
/// </summary>
internal sealed class DemandRewrite
{
    private readonly PredicateGraph _predicates;
    private readonly OnDemandCalls _onDemand;

    // The relations that the outputs read. A call's derivations are evaluated only if they are among these.
    private readonly List<Relation> _needed;
    private readonly Func<Relation, bool> _isGiven;
    private readonly AdornedRules _adornedRules;
    private readonly Dictionary<Relation, CallFiring> _wholeCalls = [];
    private readonly Dictionary<Relation, List<Rule>> _result = [];
    private readonly Dictionary<Predicate, List<CallSite>> _unresolved = [];
    private readonly Dictionary<Call, List<(CallSite Site, Rule Rule)>> _sitesOfCalls = [];

    // For each relation of an adorned call, the call's own relation that its rows go into.
    private readonly Dictionary<Relation, Relation> _originalOfCopy = [];

    private DemandRewrite(
        PredicateGraph predicates, OnDemandCalls onDemand, List<Relation> needed, Func<Relation, bool> isGiven)
    {
        (_predicates, _onDemand, _needed, _isGiven) = (predicates, onDemand, needed, isGiven);
        _adornedRules = new AdornedRules(predicates, onDemand, [.. needed]);
    }

    /// <summary>The rules that the outputs need.</summary>
    /// <param name="rules">The rules that read the program's calls. The calls' own rules come from the program.</param>
    /// <param name="isGiven">Whether all of a call's tuples are at hand, so that none need be demanded.</param>
    public static DemandedRules Apply(
        FiringProgram program,
        IEnumerable<Rule> rules,
        IEnumerable<Relation> outputs,
        Func<Relation, bool>? isGiven = null)
    {
        var onDemand = OnDemandCalls.Of(program);
        var definitions = rules.Where(rule => !onDemand.IsOfAnyCall(rule.Head.Relation))
            .Concat(onDemand.RulesOfOthers)
            .ToLookup(rule => rule.Head.Relation);
        IEnumerable<Relation> UsedBy(Relation relation) =>
            definitions[relation].SelectMany(rule => rule.Body.Relations);

        var needed = Components.Reachable(outputs, UsedBy);
        var rewrite = new DemandRewrite(program.Unified.Predicates, onDemand, needed, isGiven ?? (_ => false));
        var rewritten = rewrite.Rewrite(definitions);
        return new DemandedRules(rewritten, rewrite._wholeCalls, rewrite.SoleUserOf);
    }

    private static Literal WithSiteResolved(Literal goal) =>
        goal.InnerAtom?.Relation is CallSite site ? goal.Over(site.Resolved!) : goal;

    // Rows(X, C) :- Derivation(X), Two(X, C) gives the rows below the goal Two(X, _). That goal has demanded them.
    private static bool OnlyReadsEvaluatedRows(Rule rule) =>
        rule.Head.Relation is GeneratedRelation { Role: Role.Fitting or Role.ReachedTotals };

    private static List<TItem> ListAt<TKey, TItem>(Dictionary<TKey, List<TItem>> lists, TKey key)
        where TKey : notnull => lists.TryGetValue(key, out var list) ? list : lists[key] = [];

    private ILookup<Relation, Rule> Rewrite(ILookup<Relation, Rule> definitions)
    {
        foreach (var rule in _needed.SelectMany(relation => definitions[relation]).Union(_onDemand.RulesOfOthers))
        {
            AddWithSites(new DemandingRule(rule, Demands: _ => !OnlyReadsEvaluatedRows(rule)), component: []);
        }

        foreach (var component in _predicates.BottomUp.Reverse())
        {
            ResolveSitesOf(component);

            // An aggregating rule is a predicate of its own here, which only its head's predicate calls.
            foreach (var totals in _onDemand.TotalsOf(component))
            {
                ResolveSitesOf([totals]);
            }
        }

        return _result.Values.SelectMany(own => own)
            .Select(rule => rule with { Body = [.. rule.Body.Select(WithSiteResolved)] })
            .ToLookup(rule => rule.Head.Relation);
    }

    /// <param name="component">The predicates that are recursive with the rule's head.</param>
    private void AddWithSites(DemandingRule demanding, IReadOnlyList<Predicate> component)
    {
        if (Equalities.Eliminate(demanding.Rule) is not { } rule)
        {
            return;
        }

        CallFiring? CalleeOf(Atom atom) =>
            _onDemand.CallOf(atom) is { } call && demanding.Demands(call) && !_isGiven(call.Existing) ? call : null;

        var withSites = new SidewaysPassing(rule, CalleeOf, component).PlaceSites();
        foreach (var site in withSites.Body.Relations.OfType<CallSite>())
        {
            ListAt(_unresolved, site.Callee.Call.Predicate).Add(site);
            ListAt(_sitesOfCalls, site.Callee.Call).Add((site, withSites));
        }

        Add(withSites);
    }

    private void Add(Rule rule) => ListAt(_result, rule.Head.Relation).Add(rule);

    private List<CallSite> TakeUnresolvedSites(IReadOnlyList<Predicate> component) =>
        [.. component.SelectMany(predicate => _unresolved.Remove(predicate, out var sites) ? sites : [])];

    /// <summary>The relations that have to be evaluated before this one, as far as the rewrite has come.</summary>
    private IEnumerable<Relation> DependenciesOf(Relation relation) => relation switch
    {
        CallSite { Resolved: { } adorned } => [adorned],
        CallSite site => site.Context.Relations,
        _ => _result.GetValueOrDefault(relation, []).SelectMany(rule => rule.Body.Relations),
    };

    /// <param name="component">One predicate, or several that are recursive with each other.</param>
    private void ResolveSitesOf(IReadOnlyList<Predicate> component)
    {
        var sites = TakeUnresolvedSites(component);
        if (sites.Count == 0)
        {
            return;
        }

        var adorned = new Dictionary<Adornment, AdornedCall>();
        var ranks = SiteRanking.Rank(sites, DependenciesOf);
        foreach (var sameRank in sites.GroupBy(site => ranks[site]).OrderBy(group => group.Key))
        {
            // The rules of a recursive call add sites of this same component, which take the rank of their caller.
            for (var batch = sameRank.ToList(); batch.Count > 0; batch = TakeUnresolvedSites(component))
            {
                batch.ForEach(site => Resolve(site, sameRank.Key, adorned, component));
            }
        }

        foreach (var copies in adorned.Values.GroupBy(copy => copy.Original))
        {
            DefineOriginalAsUnionOf(copies);
        }
    }

    private void DefineOriginalAsUnionOf(IEnumerable<AdornedCall> copies)
    {
        // One that has all tuples makes the others' rows needless.
        var whole = copies.FirstOrDefault(copy => copy.Demand is null);
        var rules = whole?.RulesIntoOriginal ?? [.. copies.SelectMany(copy => copy.RulesIntoOriginal)];
        foreach (var rule in rules)
        {
            Add(rule);
            _originalOfCopy[rule.Body.Relations.Single()] = rule.Head.Relation;
        }

        if (whole is not null)
        {
            _wholeCalls[whole.Existing] = whole.Original;
        }
    }

    private void Resolve(
        CallSite site, int rank, Dictionary<Adornment, AdornedCall> adorned, IReadOnlyList<Predicate> component)
    {
        // With no bound column a call waits for no demand, so it has no rank, and once there it serves every site.
        var whole = new Adornment(site.Callee.Call, Bound: [], Rank: 0);
        if (adorned.ContainsKey(whole))
        {
            site.Unbind();
        }

        var adornment = site.Bound.Count == 0 ? whole : new Adornment(site.Callee.Call, site.Bound, rank);
        if (!adorned.TryGetValue(adornment, out var call))
        {
            call = new AdornedCall(site.Callee, site.Bound);
            adorned[adornment] = call;
            _adornedRules.Of(call, component).ForEach(rule => AddWithSites(rule, component));
        }

        site.Resolved = call.Existing;
        if (call.Demand is not null && site.DemandRule(call.Demand) is var demand && !IsTautology(demand))
        {
            Add(demand);
        }
    }

    private Relation? SoleUserOf(Call call) =>
        _sitesOfCalls.GetValueOrDefault(call) is [var (site, rule)]
        && _originalOfCopy.TryGetValue(rule.Head.Relation, out var derivations)
        && site.UsesAllItDemands(rule)
            ? derivations
            : null;

    // A recursive goal that keeps its head's bound arguments gives Need(X) :- Need(X), which says nothing.
    private static bool IsTautology(Rule rule) => rule.Body.OfType<Atom>()
        .Any(goal => goal.Relation == rule.Head.Relation && goal.Arguments.SequenceEqual(rule.Head.Arguments));

    /// <summary>
    /// What sites have to agree in to share an adorned call. <see cref="SiteRanking"/> explains the rank.
    /// </summary>
    private sealed record Adornment(Call Call, Seq<int> Bound, int Rank);
}
