using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Demand;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>
/// One round trip in the making: rules over the firing program, and over rows that earlier steps gave.
/// </summary>
internal sealed class Step(Session session, FiringProgram program)
{
    private readonly List<Rule> _rules = [];
    private readonly Dictionary<Relation, Selection?> _given = [];

    /// <summary>A lower limit for the recursion that gives the tuples of the question's own call.</summary>
    public long? MostAnswers { get; init; }

    /// <summary>Relations that are not wanted themselves, but whose rules say what has to be evaluated.</summary>
    public List<Relation> Demanding { get; init; } = [];

    /// <summary>Gives rules to use in place of their heads' own, once the demand is known.</summary>
    public Func<DemandedRules, List<Rule>>? Simplify { get; init; }

    /// <summary>A last change to each relation that is not recursive.</summary>
    public Func<Relation, Selection, Selection>? Adjust { get; init; }

    /// <summary>Set if the step is one of a series that reads the program's tuples, but no derivations.</summary>
    public SmallResults? SmallResults { get; init; }

    public void Add(IEnumerable<Rule> rules) => _rules.AddRange(rules);

    /// <summary>Has all the call's tuples that fit the atom evaluated, though no output may lead to them.</summary>
    public void Demand(Atom tuples)
    {
        var unread = GeneratedRelation.Declare(Role.Auxiliary, "Demanded", tuples.Variables);
        _rules.Add(new Rule(unread, [tuples]));
        Demanding.Add(unread.Relation);
    }

    /// <summary>Gives the relation these rows in place of its rules.</summary>
    public void Give(Relation relation, RowSet rows) => Give(relation, session.Given(rows, relation));

    public void Give(Relation relation, Selection? rows) => _given[relation] = rows;

    /// <inheritdoc cref="PrepareOnEngine(IEnumerable{Relation})"/>
    public Selection? PrepareOnEngine(Relation output) => PrepareOnEngine([output])(output);

    /// <summary>
    /// Makes the outputs ready to be fetched. It loads the files that they need and runs any recursion that takes
    /// <see cref="SemiNaiveRounds"/>; the rest is only compiled.
    /// </summary>
    public Func<Relation, Selection?> PrepareOnEngine(IEnumerable<Relation> outputs)
    {
        session.Enter("demand");
        var wanted = outputs.ToList();
        var notGiven = _rules.Where(rule => !_given.ContainsKey(rule.Head.Relation));
        var demanded = DemandRewrite.Apply(program, notGiven, [.. wanted, .. Demanding], IsFetched);
        var rules = Simplify is null ? demanded.Rules : demanded.RulesWith(Simplify(demanded));

        session.Enter("algebra");
        var translator = new ProgramTranslator(session.Plans, session.Stored, rules, Adjust);
        foreach (var (relation, rows) in _given)
        {
            translator.Bind(relation, rows);
        }

        SmallResults?.BindIn(translator, rules);
        var fetcher = SmallResults is null
            ? null
            : new WholeCallFetcher(session, SmallResults, translator, demanded.WholeCalls);
        var answers = rules[program.Answers.Relation].SelectMany(rule => rule.Body.Relations).ToList();
        foreach (var stratum in translator.StrataBelow(wanted))
        {
            session.Cancellation.ThrowIfCancellationRequested();
            RefuseIfTooLargeClosure(stratum, demanded);
            session.LoadFor(stratum);
            if (!SemiNaiveRounds.IsFor(stratum))
            {
                var limitOfAnswers = stratum.Relations.SequenceEqual(answers) ? MostAnswers : null;
                translator.Translate(stratum, limitOfAnswers ?? session.MostRowsOf(stratum));
            }
            else
            {
                new SemiNaiveRounds(session, stratum, translator).Run();
            }

            fetcher?.FetchIfDeep(stratum);
        }

        return translator.RowsOf;
    }

    private void RefuseIfTooLargeClosure(Stratum stratum, DemandedRules demanded)
    {
        if (!stratum.IsRecursive)
        {
            return;
        }

        foreach (var call in stratum.Relations.Select(demanded.WholeCalls.GetValueOrDefault).OfType<CallFiring>())
        {
            session.ClosureLimit?.CheckTuples(session, program, call);
        }
    }

    private bool IsFetched(Relation tuples) => SmallResults?.Has(tuples) == true;
}
