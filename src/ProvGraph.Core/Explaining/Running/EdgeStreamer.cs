using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>Applies one firing relation's edge rules to its rows as they arrive.</summary>
internal sealed class EdgeStreamer
{
    /// <summary>In place of the node of a goal that a derivation does not lead to.</summary>
    public const int NoNode = -1;

    private readonly ExplanationBuilder _explanation;
    private readonly NodeTemplate _rule;
    private readonly GoalTemplates[] _goals;
    private readonly int[] _goalNodes;
    private readonly ShareTemplate? _share;

    /// <param name="layout">What each column of the rows holds.</param>
    public EdgeStreamer(DerivationEdges edges, ImmutableArray<Term> layout, ExplanationBuilder explanation)
    {
        NodeTemplate TemplateOf(NodeTerm term) => new(term, layout, explanation.Graph);
        GoalTemplates TemplatesOf(GoalEdges goal)
        {
            var tuple = goal is { ToTuple: { } edge, LeadsToRows: false } ? TemplateOf(edge.To) : null;
            return new GoalTemplates(goal, TemplateOf(goal.FromRule.To), tuple);
        }

        _explanation = explanation;
        Head = TemplateOf(edges.FromTuple.From);
        _rule = TemplateOf(edges.FromTuple.To);
        _goals = [.. edges.Goals.Select(TemplatesOf)];
        _goalNodes = new int[_goals.Length];
        _share = ShareTemplate.Of(edges.Connected, explanation.Graph.Values);
    }

    public NodeTemplate Head { get; }

    /// <summary>Applies an edge rule whose body is one relation of fitting rows.</summary>
    public static RowHandler ForRows(EdgeRule rule, GraphBuilder graph)
    {
        var goal = new NodeTemplate(rule.From, rule.To.Arguments, graph);
        var tuple = new NodeTemplate(rule.To, rule.To.Arguments, graph);
        return row => graph.AddEdge(goal.Add(row, out _), tuple.Add(row, out _));
    }

    /// <inheritdoc cref="NodeTemplate.ExpectKeys"/>
    public void ExpectKeys(IReadOnlyList<IEnumerable<Term>> keys)
    {
        _rule.ExpectKeys(keys);
        foreach (var goal in _goals)
        {
            goal.Goal.ExpectKeys(keys);
        }
    }

    /// <summary>Says how many derivations will be added, from rows that all differ in the key.</summary>
    public void ExpectDerivations(int count, IEnumerable<Term> key)
    {
        _rule.Reserve(count);
        _rule.ExpectKeys([key]);
    }

    /// <summary>The same for the nodes of one goal.</summary>
    public void ExpectGoals(int position, int count, IEnumerable<Term> key)
    {
        _goals[position].Goal.Reserve(count);
        _goals[position].Goal.ExpectKeys([key]);
    }

    /// <summary>Adds a successful derivation with all its goals.</summary>
    /// <returns>The node of its head.</returns>
    public int AddSuccessful(ReadOnlySpan<int> row)
    {
        for (var goal = 0; goal < _goals.Length; goal++)
        {
            _goalNodes[goal] = AddGoal(goal, row);
        }

        var head = Head.Add(row, out _);
        AddDerivation(head, row, _goalNodes);
        return head;
    }

    /// <param name="goals">Each goal's node, or <see cref="NoNode"/>.</param>
    public void AddDerivation(int head, ReadOnlySpan<int> row, ReadOnlySpan<int> goals)
    {
        var graph = _explanation.Graph;
        var rule = _rule.Add(row, out var added);
        graph.AddEdge(head, rule);
        if (!added)
        {
            return;
        }

        _explanation.CountDerivation();
        if (_share is not null)
        {
            graph.SetShare(rule, _share.Read(row));
        }

        foreach (var goal in goals)
        {
            if (goal != NoNode)
            {
                graph.AddEdge(rule, goal);
            }
        }
    }

    /// <summary>Adds the goal's node and, where its arguments name one, the tuple below it.</summary>
    public int AddGoal(int position, ReadOnlySpan<int> row)
    {
        var templates = _goals[position];
        var node = templates.Goal.Add(row, out var added);
        if (!_explanation.IsFirstVisit(node, added))
        {
            return node;
        }

        // The goal, and so the tuple below it, have these arguments.
        var arguments = templates.Goal.Arguments.Filled;
        if (templates.Edges.Connected.Failures is not null)
        {
            _explanation.NoteBlocked(templates.Edges, arguments);
        }

        // No missing tuple holds NULL: it would fit the goal no better if it were there.
        if (templates.Tuple is not { } tuple || (!tuple.Term.Holds && arguments.Contains(ValueTable.Null)))
        {
            return node;
        }

        // Nothing lies below a stored tuple, so it need not be known whether another goal has led to it.
        var below = added && templates.IsOverStoredTuple ? templates.Goal.AddTwin(tuple) : AddTuple(tuple, row);
        _explanation.Graph.AddEdge(node, below);
        return node;
    }

    private int AddTuple(NodeTemplate tuple, ReadOnlySpan<int> row)
    {
        var node = tuple.Add(row, out var added);
        if (!tuple.Term.Holds)
        {
            _explanation.NoteMissing(tuple.Term.Family.Predicate!, tuple.Arguments.Filled, node, added);
        }

        return node;
    }

    /// <param name="Tuple">Null unless the goal's arguments name the one tuple below it.</param>
    private sealed record GoalTemplates(GoalEdges Edges, NodeTemplate Goal, NodeTemplate? Tuple)
    {
        public bool IsOverStoredTuple { get; } = Tuple?.Term.Family.Predicate is { IsDerived: false };
    }
}
