using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>The exits and the steps of a <see cref="PassThroughRecursion"/>, as edges between numbered nodes.</summary>
internal sealed class FetchedSteps(Session session, PassThroughRecursion recursion)
{
    /// <summary>For each part of the recursion.</summary>
    public List<RowSet> Rows { get; } = recursion.Parts.ConvertAll(part => new RowSet(part.Rule.Head.Arguments.Length));

    /// <summary>The values of the moving columns.</summary>
    public RowSet Nodes { get; } = new(recursion.MovingColumns.Count);

    /// <summary>The values of the passed columns.</summary>
    public RowSet Sources { get; } = new(recursion.PassedColumns.Count);

    /// <param name="cut">Gives those of a part's rows that are to be fetched.</param>
    public void Fetch(FiringProgram program, Func<Selection, Selection> cut)
    {
        // An exit and a step can have the same rule.
        var step = new Step(session, program);
        step.Add([.. recursion.ViaRules, .. recursion.Parts.Select(part => part.Rule).Distinct()]);
        var rowsOf = step.PrepareOnEngine(recursion.Parts.Select(part => part.Rule.Head.Relation));
        Request RequestFor(RecursionPart part, RowSet fetched) =>
            new(rowsOf(part.Rule.Head.Relation) is { } rows ? cut(rows) : null, row => fetched.Add(row));

        session.Fetch(recursion.Parts.Zip(Rows, RequestFor));
    }

    /// <summary>Numbers the nodes and the sources. A rule's edges come in the order of their values.</summary>
    /// <param name="leastHeights">For each part.</param>
    /// <returns>The graph of the steps, and each source's exits.</returns>
    public (StepGraph Steps, ILookup<int, StepEdge> Exits) ReadEdges(IReadOnlyList<int> leastHeights)
    {
        var exits = new List<(int Source, StepEdge Edge)>();
        var steps = new List<StepEdge>();
        foreach (var (number, part) in recursion.Parts.Index())
        {
            var rows = Rows[number];
            var layout = part.Rule.Head.Arguments;
            var to = TemplateOf(part.Tuple.Arguments, recursion.MovingColumns, layout);
            var from = part.Premise is { } premise
                ? TemplateOf(premise.Arguments, recursion.MovingColumns, layout)
                : TemplateOf(part.Tuple.Arguments, recursion.PassedColumns, layout);
            foreach (var row in session.Values.Order.Sort(rows))
            {
                var edge = new StepEdge(number, row, From: null, Nodes.Add(to.Fill(rows[row])), leastHeights[number]);
                if (part.Premise is null)
                {
                    exits.Add((Sources.Add(from.Fill(rows[row])), edge));
                }
                else
                {
                    steps.Add(edge with { From = Nodes.Add(from.Fill(rows[row])) });
                }
            }
        }

        return (new StepGraph(Nodes.Count, steps), exits.ToLookup(exit => exit.Source, exit => exit.Edge));
    }

    /// <summary>The node of a tuple that has constants in the moving columns. Ask before the edges are read.</summary>
    public int NodeOf(ImmutableArray<Term> tuple) =>
        Nodes.Add(TemplateOf(tuple, recursion.MovingColumns, layout: []).Fill([]));

    private RowTemplate TemplateOf(ImmutableArray<Term> arguments, List<int> columns, ImmutableArray<Term> layout) =>
        new(PassThroughRecursion.Pick(arguments, columns), layout, session.Values);
}
