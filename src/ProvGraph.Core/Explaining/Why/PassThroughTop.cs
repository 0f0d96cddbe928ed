using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Applies <c>--top</c> to a <see cref="PassThroughRecursion"/> without listing its derivations. They are a product of
/// its steps and its <i>sources</i>, the values of the passed columns: 3,000 airports and 37,000 flights make over a
/// hundred million. So only the exits and the steps are fetched, and a <see cref="StepGraph"/> ranks them for each
/// source.
/// </summary>
internal sealed class PassThroughTop
{
    // Following a step costs about this much less than fetching a derivation does.
    private const int StepsPerCandidate = 100;

    private readonly Session _session;
    private readonly PassThroughRecursion _recursion;
    private readonly ExplainOptions _options;
    private readonly FetchedSteps _fetched;

    private PassThroughTop(Session session, PassThroughRecursion recursion, ExplainOptions options)
    {
        (_session, _recursion, _options) = (session, recursion, options);
        _fetched = new FetchedSteps(session, recursion);
    }

    /// <summary>Null if the question is not about such a recursion, or even its parts are too large.</summary>
    public static ChosenDerivations? ChooseOnEngine(Session session, ConnectedProgram program, ExplainOptions options)
    {
        if (options.Top is null
            || !program.AllAreRoots
            || PassThroughRecursion.OfQuestion(program.Firing) is not { } recursion)
        {
            return null;
        }

        var heights = new UniformHeights(program.Firing.Unified.Predicates);
        var leastHeights = recursion.Parts.ConvertAll(part => LeastHeightOf(part, heights));
        var top = new PassThroughTop(session, recursion, options);
        return !leastHeights.Contains(null) && top.TryFetchParts(program.Firing)
            ? top.Choose(program.Firing.Unified.Root, [.. leastHeights.OfType<int>()])
            : null;
    }

    private static int? LeastHeightOf(RecursionPart part, UniformHeights heights)
    {
        var rule = part.Unified.Origin;
        return heights.Above(rule.Rule.Body.OfType<Atom>().Where(goal => goal.Relation != rule.Predicate));
    }

    private bool TryFetchParts(FiringProgram program)
    {
        var plans = _session.Plans;
        Selection WithinLimit(Selection rows) =>
            _options.MaxRows is { } most ? plans.Limit(plans.Distinct(rows), most + 1) : rows;

        _fetched.Fetch(program, WithinLimit);
        return !_fetched.Rows.Exists(rows => rows.Count > _options.MaxRows);
    }

    private ChosenDerivations? Choose(Call root, int[] leastHeights)
    {
        var rootNode = _fetched.NodeOf(root.Pattern);
        var (graph, exits) = _fetched.ReadEdges(leastHeights);
        var chosen = new ChosenDerivations(root.Predicate, _recursion.Parts.Select(part => part.Unified.Origin));
        var templates = _recursion.Parts.ConvertAll(TemplatesOf);
        foreach (var ofSource in exits)
        {
            _session.Cancellation.ThrowIfCancellationRequested();
            graph.SearchFrom(ofSource);
            Components.Reachable([rootNode], node =>
            {
                var kept = Keep(graph.DerivationsOf(node), ofSource.Key, templates, chosen);
                return kept.Select(edge => edge.From).OfType<int>();
            });

            if (chosen.Count > _options.MaxDerivations)
            {
                throw Errors.TooManyDerivations(_options.MaxDerivations.Value).ToException();
            }

            if (graph.StepsFollowed / StepsPerCandidate > _options.MaxCandidates)
            {
                return null;
            }
        }

        return chosen;
    }

    /// <param name="derivations">All those of one tuple, the shallowest first.</param>
    private List<StepEdge> Keep(
        List<StepEdge> derivations, int source, List<PartTemplates> templates, ChosenDerivations chosen)
    {
        int[] ValuesOf(StepEdge edge) => [.. _fetched.Rows[edge.Part][edge.Row], .. _fetched.Sources[source]];

        var kept = derivations.Take(_options.Top!.Value).ToList();
        foreach (var edge in kept)
        {
            chosen.Add(templates[edge.Part].Rule, templates[edge.Part].Derivation.Fill(ValuesOf(edge)));
        }

        if (derivations.Count > kept.Count)
        {
            var first = templates[kept[0].Part];
            chosen.AddCut(first.Rule, first.Tuple.Fill(ValuesOf(kept[0])), derivations.Count - kept.Count);
        }

        return kept;
    }

    private PartTemplates TemplatesOf(RecursionPart part)
    {
        var passed = PassThroughRecursion.Pick(part.Tuple.Arguments, _recursion.PassedColumns);
        ImmutableArray<Term> layout = [.. part.Rule.Head.Arguments, .. passed];
        return new PartTemplates(
            part.Unified.Origin,
            Derivation: new RowTemplate(part.Unified.Bindings, layout, _session.Values),
            Tuple: new RowTemplate(part.Tuple.Arguments, layout, _session.Values));
    }

    /// <summary>They are filled in from a part's row, followed by a source.</summary>
    private sealed record PartTemplates(UserRule Rule, RowTemplate Derivation, RowTemplate Tuple);
}
