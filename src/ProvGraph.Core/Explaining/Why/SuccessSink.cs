using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Explaining.Why;

/// <summary>Puts the rows that explain existing tuples straight into the graph.</summary>
internal class SuccessSink(ExplanationBuilder explanation)
{
    protected ExplanationBuilder Explanation { get; } = explanation;

    public virtual RowHandler Roots(Predicate predicate)
    {
        var addTuple = Explanation.TupleAdder(predicate, exists: true);
        return row => Explanation.MarkRoot(addTuple(row));
    }

    /// <param name="keys">Sets of terms in which no two of the rows agree, as far as is known.</param>
    public virtual RowHandler Derivations(
        DerivationEdges edges, bool headsAreRoots, IReadOnlyList<IEnumerable<Term>> keys)
    {
        var streamer = new EdgeStreamer(edges, edges.Connected.Derivation.Arguments, Explanation);
        streamer.ExpectKeys(keys);
        return headsAreRoots
            ? row => Explanation.MarkRoot(streamer.AddSuccessful(row))
            : row => streamer.AddSuccessful(row);
    }

    /// <summary>For the rows that fit a goal of a successful derivation.</summary>
    public virtual RowHandler FittingRows(GoalEdges goal) => EdgeStreamer.ForRows(goal.ToTuple!, Explanation.Graph);

    /// <summary>For the rows that make a negated goal fail.</summary>
    public virtual RowHandler BlockingRows(GoalEdges goal) => EdgeStreamer.ForRows(goal.ToTuple!, Explanation.Graph);

    /// <summary>For the totals that missing tuples lead to.</summary>
    public virtual RowHandler OtherTotals(Predicate predicate) => MarkingTuples(predicate, NodeFlags.None);

    /// <summary>For the tuples of a derived predicate that need no derivation, with the mark that says why.</summary>
    public virtual RowHandler TuplesWithoutProof(Predicate predicate, NodeFlags mark) => MarkingTuples(predicate, mark);

    /// <summary>Called after the last row, unless the attempt is given up.</summary>
    public virtual void Finish()
    {
    }

    private RowHandler MarkingTuples(Predicate predicate, NodeFlags mark)
    {
        var addTuple = Explanation.TupleAdder(predicate, exists: true);
        return row => Explanation.Graph.Mark(addTuple(row), mark);
    }
}
