using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Demand;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>Who removes derivations that repeat or, in a recursion, that the roots do not lead to.</summary>
internal enum Filtering
{
    /// <summary>
    /// Rows are streamed as they are found, which is quickest, but all of them count against the limit.
    /// </summary>
    InClient,

    /// <summary>The engine has to hold every row back, but sends only those that count.</summary>
    InEngine,
}

/// <summary>One attempt to fetch a scope's successful derivations into the explanation.</summary>
internal sealed class DerivationFetch
{
    private readonly Session _session;
    private readonly WhyScope _scope;
    private readonly Filtering _filtering;
    private readonly ExplainOptions _options;
    private readonly ConnectedProgram _program;
    private readonly PredicateGraph _predicates;
    private readonly SuccessSink _sink;
    private readonly EngineTop? _engineTop;
    private readonly Dictionary<Relation, DerivationEdges> _edgesByRelation;
    private readonly List<(Relation Relation, RowHandler Handler)> _outputs = [];
    private readonly HashSet<Relation> _limitedOutputs = [];
    private readonly ReceiptFetch _receipts;

    // The rules that need no connectivity join. Preparing the step finds them, as it takes the demand to tell.
    private List<DerivationEdges> _unjoined = [];
    private bool _passedLimit;

    public DerivationFetch(Session session, WhyScope scope, ExplanationBuilder explanation, Filtering filtering)
    {
        (_session, _scope, _filtering) = (session, scope, filtering);
        _options = explanation.Options;
        _program = scope.Program.Connected;
        _predicates = _program.Firing.Unified.Predicates;
        _receipts = new ReceiptFetch(session, _program.Firing, explanation.Graph);
        _edgesByRelation = scope.Derivations.ToDictionary(edges => edges.Connected.Derivation.Relation);

        var hasRecursion = scope.Calls.Any(annotated => _predicates.IsRecursive(annotated.Call.Predicate));
        var keepsAll = _options.Top is null && !hasRecursion;
        _sink = keepsAll ? new SuccessSink(explanation) : new CandidateSink(explanation, _predicates);
        if (filtering == Filtering.InEngine && _options.Top is { } top)
        {
            _engineTop = new EngineTop(session.Plans, _predicates, top);
        }
    }

    /// <summary>The most rows that one rule may send.</summary>
    private long? MostRows => (_options.Top, _filtering) switch
    {
        (null, _) => _options.MaxDerivations,
        (_, Filtering.InClient) => _options.MaxRows,
        _ => _options.MaxCandidates,
    };

    /// <summary>A stored tuple may have no derivation, and a total of nothing has none.</summary>
    private bool RootsAreHeadsOfDerivations =>
        _program.AllAreRoots
        && _scope.Root?.Annotated.Call is { Predicate.HasStoredRows: false } call
        && !_predicates.RulesOf(call.Predicate).Any(AggregateFiring.HasNoGroup);

    /// <summary>False if a rule has too many rows.</summary>
    public bool TryRun()
    {
        var step = NewStep();
        AddRoots(step);
        AddOtherTotals(step);
        AddRowsBelowGoals(step);
        AddStoredTuples(step);
        AddEmptyTotals(step);
        AddDerivationRules(step);

        var rowsOf = step.PrepareOnEngine([.. _outputs.Select(output => output.Relation), .. _edgesByRelation.Keys]);
        Selection? WithinLimit(Relation relation) =>
            rowsOf(relation) is { } rows && _limitedOutputs.Contains(relation) && _options.MaxCandidates is { } most
                ? _session.Plans.Limit(rows, most + 1)
                : rowsOf(relation);

        var requests = _outputs.ConvertAll(output => new Request(WithinLimit(output.Relation), output.Handler));

        // Rows that wait for no join come first, so that they are dealt with while the engine works on the others.
        var rules = _unjoined.Concat(_scope.Derivations.Except(_unjoined));
        requests.AddRange(rules.Select(own => RequestForDerivations(own, rowsOf(own.Connected.Derivation.Relation))));
        if (_engineTop is not null)
        {
            requests.AddRange(_engineTop.RequestsForCounts((CandidateSink)_sink));
        }

        _session.Fetch(requests);
        if (!_passedLimit)
        {
            _sink.Finish();
            _receipts.FetchAndAdd();
        }

        return !_passedLimit;
    }

    private Step NewStep()
    {
        // If each root has a derivation, a recursion that gives more roots than the limit can stop.
        var step = new Step(_session, _scope.Chosen?.Narrow(_program.Firing) ?? _program.Firing)
        {
            MostAnswers = RootsAreHeadsOfDerivations ? _options.MaxDerivations : null,
            Demanding = _scope.Calls.ConvertAll(call => _program.Reached[call]),
            Simplify = _filtering == Filtering.InClient ? DropNeedlessJoins : null,
            Adjust = FilterAndLimit,
        };
        step.Add(_program.ReachRules);
        _scope.Chosen?.HandTo(step, _program.Firing, (CandidateSink)_sink);
        return step;
    }

    private List<Rule> DropNeedlessJoins(DemandedRules demanded)
    {
        _unjoined = NeedlessJoins.In(_scope, demanded);
        return _unjoined.ConvertAll(edges => edges.Connected.Unjoined);
    }

    private Selection FilterAndLimit(Relation relation, Selection rows)
    {
        if (!_edgesByRelation.TryGetValue(relation, out var edges))
        {
            return rows;
        }

        if (_filtering == Filtering.InEngine)
        {
            rows = _session.Plans.Distinct(rows);
            rows = _engineTop?.Cut(edges, rows) ?? rows;
        }

        return MostRows is { } limit ? _session.Plans.Limit(rows, limit + 1) : rows;
    }

    private void AddRoots(Step step)
    {
        if (_scope.Root is not var (root, rule))
        {
            return;
        }

        step.Add([rule]);
        if (!RootsAreHeadsOfDerivations)
        {
            AddLimitedOutput(rule.Head.Relation, _sink.Roots(root.Call.Predicate), "roots");
        }
    }

    private void AddOtherTotals(Step step)
    {
        foreach (var (totals, tuples) in _scope.OtherTotals)
        {
            step.Give(totals.Found.Head.Relation, tuples);
            step.Add([totals.Tuples]);
            _outputs.Add((totals.Tuples.Head.Relation, _sink.OtherTotals(totals.Call.Call.Predicate)));
        }
    }

    private void AddRowsBelowGoals(Step step)
    {
        void AddOutput(GoalEdges goal, RowHandler handler) =>
            AddLimitedOutput(
                goal.Connected.Rows!.Head.Relation, handler, $"rows below goal {goal.FromRule.To.Family.Name}");

        var goals = _scope.Derivations.SelectMany(edges => edges.Goals).ToList();
        step.Add(goals.Select(goal => goal.Connected.Rows).OfType<Rule>());
        foreach (var goal in goals.Where(goal => goal.LeadsToRows))
        {
            AddOutput(goal, _sink.FittingRows(goal));
        }

        foreach (var (goal, arguments) in _scope.Blocked)
        {
            step.Give(goal.Connected.Failures!.Head.Relation, arguments);
            step.Add([goal.Connected.Rows!]);
            AddOutput(goal, _sink.BlockingRows(goal));
        }
    }

    // Of a predicate that has both rules and rows, the graph says which tuples are stored.
    private void AddStoredTuples(Step step)
    {
        foreach (var annotated in _scope.Calls)
        {
            if (annotated.Call.Predicate is { IsDerived: true, HasStoredRows: true } predicate)
            {
                var storedName = $"Stored_{predicate.Name}";
                var stored = GeneratedRelation.Declare(Role.Auxiliary, storedName, annotated.Call.Pattern);
                step.Add([new Rule(stored, [stored.Over(_program.Reached[annotated]), stored.Over(predicate)])]);
                _outputs.Add((stored.Relation, _sink.TuplesWithoutProof(predicate, NodeFlags.Stored)));
            }
        }
    }

    private void AddEmptyTotals(Step step)
    {
        foreach (var rule in _scope.Derivations.Select(edges => edges.Connected))
        {
            if (rule.Annotated.Origin is var origin && AggregateFiring.HasNoGroup(origin))
            {
                var reached = rule.Rule.Body.OfType<Atom>().First();
                var empty = GeneratedRelation.Declare(Role.Auxiliary, $"Empty_{origin.Name}", reached.Arguments);
                var anyDerivation = rule.Derivation.Keeping([]);
                step.Add([new Rule(empty, [reached, new Negation(anyDerivation)])]);
                _outputs.Add((empty.Relation, _sink.TuplesWithoutProof(origin.Predicate, NodeFlags.EmptyTotal)));
            }
        }
    }

    private void AddDerivationRules(Step step)
    {
        foreach (var edges in _scope.Derivations)
        {
            // Connecting a recursion takes a second one, which costs more than walking its rows here.
            var rule = edges.Connected;
            var isConnectedHere = _filtering == Filtering.InClient
                && _predicates.IsRecursive(rule.Annotated.Origin.Predicate);
            step.Add([isConnectedHere ? rule.Unjoined : rule.Rule]);
            if (rule.ReachedTotals is { } reachedTotals)
            {
                step.Add([reachedTotals]);
            }
        }
    }

    private Request RequestForDerivations(DerivationEdges edges, Selection? rows)
    {
        var rule = edges.Connected;
        IEnumerable<Term> TermsOf(Seq<int> key) =>
            key.Intersect(rows!.Varying).Select(column => rule.Derivation.Arguments[column]);

        var headsAreRoots = _program.AllAreRoots && rule.Annotated.Head == _scope.Root?.Annotated;
        var addDerivation = _sink.Derivations(edges, headsAreRoots, keys: [.. rows?.Keys.Select(TermsOf) ?? []]);
        if (rule.Share is not null)
        {
            addDerivation += _receipts.Tally(rule);
        }

        var (arrived, most) = (0L, MostRows ?? long.MaxValue);
        void Receive(ReadOnlySpan<int> row)
        {
            addDerivation(row);
            _passedLimit |= ++arrived > most;
        }

        return new Request(rows, Receive);
    }

    private void AddLimitedOutput(Relation relation, RowHandler handler, string what)
    {
        var (arrived, most) = (0L, _options.MaxCandidates ?? long.MaxValue);
        void Receive(ReadOnlySpan<int> row)
        {
            if (++arrived > most)
            {
                throw Errors.TooManyRows(what, most).ToException();
            }

            handler(row);
        }

        _outputs.Add((relation, Receive));
        _limitedOutputs.Add(relation);
    }
}
