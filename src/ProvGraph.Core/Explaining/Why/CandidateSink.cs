using System.Numerics;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>
/// Collects successful derivations in a graph of their own, and passes on those that are connected and, with
/// <c>--top</c>, shallow enough. That graph has only what heights depend on: derived tuples, and goals with <c>_</c>.
/// </summary>
internal sealed class CandidateSink(ExplanationBuilder explanation, PredicateGraph predicates)
    : SuccessSink(explanation)
{
    private readonly GraphBuilder _candidates = new(explanation.Graph.Values);

    // A rule has a version for each call of its predicate.
    private readonly Dictionary<UserRule, List<(RowTemplate Bindings, RowHandler PassOn)>> _versions = [];
    private readonly Dictionary<(int Tuple, UserRule Rule), BigInteger> _cutByEngine = [];

    // The row of a derivation that aggregates has more than its node's arguments: its share, and its group's total.
    private readonly Dictionary<UserRule, AggregatedRows> _aggregatedRows = [];
    private long _derivationsOfRoots;

    public override RowHandler Roots(Predicate predicate) => base.Roots(predicate) + Marking(predicate, NodeFlags.Root);

    public override RowHandler BlockingRows(GoalEdges goal) =>
        base.BlockingRows(goal) + Marking(goal.Below!.Call.Predicate, NodeFlags.Root);

    public override RowHandler OtherTotals(Predicate predicate) => Marking(predicate, NodeFlags.Root);

    public override RowHandler FittingRows(GoalEdges goal) => EdgeStreamer.ForRows(goal.ToTuple!, _candidates);

    public override RowHandler TuplesWithoutProof(Predicate predicate, NodeFlags mark) => Marking(predicate, mark);

    public override RowHandler Derivations(
        DerivationEdges edges, bool headsAreRoots, IReadOnlyList<IEnumerable<Term>> keys)
    {
        var layout = edges.Connected.Derivation.Arguments;
        var origin = edges.Connected.Annotated.Origin;
        var passOn = base.Derivations(edges, headsAreRoots: false, keys);
        var version = (new RowTemplate(layout, layout, _candidates.Values), passOn);
        _versions[origin] = [.. _versions.GetValueOrDefault(origin, []), version];

        NodeTemplate TemplateOf(NodeTerm term) => new(term, layout, _candidates);
        var head = TemplateOf(edges.FromTuple.From);
        var rule = TemplateOf(edges.FromTuple.To);
        rule.ExpectKeys(keys);
        var premises = edges.Goals.Select(PremiseOf).OfType<NodeTerm>().Select(TemplateOf).ToArray();
        var addRoot = Roots(origin.Predicate);
        var share = ShareTemplate.Of(edges.Connected, _candidates.Values);
        return row =>
        {
            var tuple = head.Add(row, out _);
            if (headsAreRoots && !_candidates.Has(tuple, NodeFlags.Root))
            {
                addRoot(head.Arguments.Fill(row));
            }

            var derivation = rule.Add(row, out var added);
            if (!added)
            {
                return;
            }

            if (headsAreRoots)
            {
                CountDerivationOfRoot();
            }

            if (share is not null)
            {
                _candidates.SetShare(derivation, share.Read(row));
                KeepAggregatedRow(origin, passOn, row);
            }

            _candidates.AddEdge(tuple, derivation);
            foreach (var premise in premises)
            {
                _candidates.AddEdge(derivation, premise.Add(row, out _));
            }
        };
    }

    /// <summary>Notes how many of a rule's derivations of a tuple have been left out already.</summary>
    public void NoteCut(UserRule rule, ReadOnlySpan<int> tuple, BigInteger derivations)
    {
        var node = _candidates.NodesOf(NodeFamily.Of(rule.Predicate)).Add(tuple, NodeFlags.Holds, out _);
        _cutByEngine[(node, rule)] = derivations;
    }

    public override void Finish()
    {
        foreach (var tuple in _cutByEngine.GroupBy(cut => cut.Key.Tuple, cut => cut.Value))
        {
            _candidates.SetOmitted(tuple.Key, tuple.Sum());
        }

        var candidates = _candidates.Build();
        var proofs = Explanation.Options.Top is { } top ? new ShallowestProofs(candidates, predicates, top) : null;
        Components.Reachable(candidates.Roots, node =>
        {
            var children = proofs?.ChildrenToKeep(node) ?? [.. candidates.ChildrenOf(node)];
            PassOn(candidates, node, children);
            return children;
        });
    }

    /// <summary>The node below a goal that its derivation's height can depend on, if there is one.</summary>
    private static NodeTerm? PremiseOf(GoalEdges goal) => goal switch
    {
        { LeadsToRows: true } => goal.ToTuple!.From,
        { Below: { Exists: true, Call.Predicate.IsDerived: true } } => goal.ToTuple!.To,
        _ => null,
    };

    // Without --top, all derivations of a root are kept, so too many of those settle the matter at once.
    private void CountDerivationOfRoot()
    {
        if (Explanation.Options is { Top: null, MaxDerivations: { } limit } && ++_derivationsOfRoots > limit)
        {
            throw Errors.TooManyDerivations(limit).ToException();
        }
    }

    private void KeepAggregatedRow(UserRule rule, RowHandler passOn, ReadOnlySpan<int> row)
    {
        if (!_aggregatedRows.TryGetValue(rule, out var kept))
        {
            kept = _aggregatedRows[rule] = new AggregatedRows(new RowSet(rule.Variables.Length), []);
        }

        kept.Arguments.Add(row[..rule.Variables.Length]);
        kept.Rows.Add((passOn, row.ToArray()));
    }

    private RowHandler Marking(Predicate predicate, NodeFlags mark)
    {
        var tuples = _candidates.NodesOf(NodeFamily.Of(predicate));
        return row => _candidates.Mark(tuples.Add(row, NodeFlags.Holds, out _), mark);
    }

    private void PassOn(Graph candidates, int node, int[] keptChildren)
    {
        var graph = Explanation.Graph;
        int CopyOf(int candidate) =>
            graph.NodesOf(candidates.FamilyOf(candidate))
                .Add(candidates.ArgumentsOf(candidate), NodeFlags.Holds, out _);

        var family = candidates.FamilyOf(node);
        switch (family.Kind)
        {
            case NodeKind.Tuple:
                var tuple = CopyOf(node);
                var cutHere = candidates.ChildrenOf(node).Length - keptChildren.Length;
                graph.Mark(tuple, candidates.FlagsOf(node) & (NodeFlags.Stored | NodeFlags.EmptyTotal));
                graph.SetOmitted(tuple, candidates.Omitted.GetValueOrDefault(node) + cutHere);
                break;
            case NodeKind.Goal:
                Array.ForEach(keptChildren, row => graph.AddEdge(CopyOf(node), CopyOf(row)));
                break;
            case NodeKind.Rule when _aggregatedRows.TryGetValue(family.Rule!, out var kept):
                var (passOn, whole) = kept.Rows[kept.Arguments.IndexOf(candidates.ArgumentsOf(node))];
                passOn(whole);
                break;
            case NodeKind.Rule:
                // Any version of the rule whose constants agree gives the same edges.
                var version = _versions[family.Rule!].First(own => own.Bindings.Fits(candidates.ArgumentsOf(node)));
                version.PassOn(candidates.ArgumentsOf(node));
                break;
            default:
                throw UnknownForm.Of(family.Kind);
        }
    }

    /// <param name="Arguments">Those of one rule's nodes, numbered as the rows are.</param>
    private sealed record AggregatedRows(RowSet Arguments, List<(RowHandler PassOn, int[] Row)> Rows);
}
