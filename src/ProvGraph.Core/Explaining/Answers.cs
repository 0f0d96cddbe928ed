using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Graphs;

namespace ProvGraph.Core.Explaining;

/// <summary>The tuples that match an atom, with no explanation.</summary>
internal static class Answers
{
    /// <summary>All tuples of the predicate.</summary>
    public static ResultTable Of(Session session, CheckedProgram program, Predicate predicate)
    {
        var anyTuple = new Atom(predicate, Call.Whole(predicate).Pattern);
        return Of(session, program, new Question(QuestionKind.Why, anyTuple, predicate.Spelling, default));
    }

    public static ResultTable Of(Session session, CheckedProgram program, Question question)
    {
        var why = question with { Kind = QuestionKind.Why };
        var firing = session.Rewrite<FiringProgram>(program, why, DomainMode.Column);
        var matching = GeneratedRelation.Declare(Role.Auxiliary, "Answers", question.Atom.Arguments);
        var step = new Step(session, firing);
        step.Add([new Rule(matching, [firing.Answers])]);
        var rows = session.FetchSet(step.PrepareOnEngine(matching.Relation), question.Predicate.Arity);

        session.Log.Enter("order");
        var order = session.Values.Order.Sort(rows);
        var columnNames = program.ColumnNamesOf(question.Predicate);
        return new ResultTable(question.Predicate, columnNames, session.Values, rows, order);
    }
}
