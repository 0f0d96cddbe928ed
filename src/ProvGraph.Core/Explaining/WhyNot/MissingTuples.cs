using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Explaining.WhyNot.Counting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>Explains missing tuples, a level at a time, by all their failed derivations or by the closest.</summary>
internal sealed class MissingTuples
{
    private readonly WhyNotScope _scope;
    private readonly ExplanationBuilder _explanation;
    private readonly FailureLimit _limit;
    private readonly ILookup<AnnotatedCall, DerivationEdges> _derivations;
    private readonly ILookup<Predicate, AnnotatedCall> _callsMostSpecificFirst;
    private readonly List<(FailureProduct Product, EdgeStreamer Streamer, int[][] GoalNodes)> _postponed = [];
    private bool _hasFetchedSmallResults;

    public MissingTuples(Session session, EdgeProgram program, ExplanationBuilder explanation)
    {
        _scope = new WhyNotScope(session, program.Firing, explanation.Options);
        _explanation = explanation;
        _limit = new FailureLimit(_scope);
        _derivations = program.Derivations.ToLookup(edges => edges.Connected.Annotated.Head);
        _callsMostSpecificFirst = program.Firing.Annotated.Calls.Where(annotated => !annotated.Exists)
            .OrderByDescending(annotated => annotated.Call.Constants.Count(term => term is Constant { IsNull: true }))
            .ThenByDescending(annotated => annotated.Call.Constants.Count(term => term is Constant))
            .ToLookup(annotated => annotated.Call.Predicate);
    }

    /// <param name="rule">Gives the missing tuples that match the question.</param>
    public void FetchRoots(Rule rule)
    {
        var limit = new RootLimit(_scope);
        limit.RefuseEarlyByClosureSize();
        limit.RefuseEarlyBySampling();
        FetchSmallResultsOnce();
        var tuples = RootQuery.Fetch(_scope, rule);
        limit.RefuseIfTooMany(tuples.Count);

        var addTuple = _explanation.TupleAdder(_scope.Program.Unified.Question.Predicate, exists: false);
        for (var row = 0; row < tuples.Count; row++)
        {
            _explanation.MarkRoot(addTuple(tuples[row]));
        }
    }

    /// <summary>Fetches one level. Without <c>--top</c> it adds only the goals, which lead to the next.</summary>
    public void Explain(Dictionary<Predicate, RowSet> tuples)
    {
        FetchSmallResultsOnce();
        var streamers = FetchTotalsAndPlanFailures(tuples);
        if (_scope.Options.Top is { } top)
        {
            var groups = FailureGroups.Fetch(
                _scope, [.. streamers.Keys], _scope.Options.MaxRows, _scope.Options.MostCountedCases);
            ClosestMisses.Add(groups, streamers, top, _explanation);
            return;
        }

        var spaces = _limit.FetchRangesWithinLimit([.. streamers.Keys], _explanation.Derivations);
        foreach (var product in FailureProduct.Fetch(_scope, spaces))
        {
            var streamer = streamers[product.Space];
            _postponed.Add((product, streamer, AddFailedGoals(product, streamer)));
        }
    }

    /// <summary>Makes the failed derivations, now that every level is known to be within the limit.</summary>
    public void AddPostponedDerivations()
    {
        foreach (var (product, streamer, goalNodes) in _postponed)
        {
            streamer.ExpectDerivations(product.Count, key: product.Space.Layout);
            var (currentHead, tupleNode) = (-1, -1);
            product.ForEachDerivation(goalNodes, (head, row, goals) =>
            {
                if (head != currentHead)
                {
                    currentHead = head;
                    tupleNode = streamer.Head.Add(row, out _);
                }

                streamer.AddDerivation(tupleNode, row, goals);
            });
        }
    }

    // A goal's nodes are a projection of the product, so they can be made without it.
    private static int[][] AddFailedGoals(FailureProduct product, EdgeStreamer streamer)
    {
        for (var goal = 0; goal < product.Space.GoalCount; goal++)
        {
            var factorArguments = product.Space.Factors[goal].Atom.Arguments;
            streamer.ExpectGoals(goal, product.FailingCasesOf(goal), key: factorArguments);
        }

        return product.MapCases((goal, row, holds) => holds ? EdgeStreamer.NoNode : streamer.AddGoal(goal, row));
    }

    private void FetchSmallResultsOnce()
    {
        if (_hasFetchedSmallResults)
        {
            return;
        }

        _hasFetchedSmallResults = true;
        var missing = _scope.Program.Annotated.Calls.Where(annotated => !annotated.Exists);
        var fetcher = new SmallInputFetcher(_scope.Session, _scope.Program, _scope.SmallResults);
        fetcher.FetchIfDeep(missing.Select(annotated => annotated.Call));
    }

    private Dictionary<FailureSpace, EdgeStreamer> FetchTotalsAndPlanFailures(Dictionary<Predicate, RowSet> tuples)
    {
        var streamers = new Dictionary<FailureSpace, EdgeStreamer>();
        foreach (var (call, rows) in tuples.SelectMany(own => SplitByCall(own.Key, own.Value)))
        {
            foreach (var edges in _derivations[call])
            {
                var factored = _scope.Program.Factored[edges.Connected.Annotated];
                var underived = edges.ToOtherTotal is null
                    ? rows
                    : new MissingTotals(_scope, _explanation).FetchOtherTotals(edges, rows);
                var space = FailureSpace.OfTuples(factored, underived, _scope.Session.Values);
                if (space.Heads.Count > 0)
                {
                    streamers[space] = new EdgeStreamer(edges, space.Layout, _explanation);
                }
            }
        }

        return streamers;
    }

    // Each tuple goes to the most specific call that fits it, whichever goal led to it first.
    private List<(AnnotatedCall Call, RowSet Tuples)> SplitByCall(Predicate predicate, RowSet tuples)
    {
        var calls = _callsMostSpecificFirst[predicate].ToList();
        if (calls is [var only])
        {
            return [(only, tuples)];
        }

        var patterns = calls.ConvertAll(call => call.Blanked(call.Call.Pattern));
        var templates = patterns.ConvertAll(pattern => new RowTemplate(pattern, pattern, _scope.Session.Values));
        var tuplesOfCall = calls.ConvertAll(_ => new RowSet(predicate.Arity));
        for (var row = 0; row < tuples.Count; row++)
        {
            var blanks = tuples[row].Count(ValueTable.Any);
            var call = 0;
            while (calls[call].Blanks.Count != blanks || !templates[call].Fits(tuples[row]))
            {
                call++;
            }

            tuplesOfCall[call].Add(tuples[row]);
        }

        return [.. calls.Zip(tuplesOfCall).Where(own => own.Second.Count > 0)];
    }
}
