using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>Fetches each round's rows and sends them with the next statement, so it needs no right to write.</summary>
internal sealed class ClientRoundStore(Session session) : IRoundStore
{
    private readonly Dictionary<Relation, RowSet> _all = [];

    public List<GrownRelation> RunRound(IReadOnlyList<DerivedRows> round)
    {
        var added = round.ToDictionary(derived => derived.Relation, derived => new RowSet(derived.Relation.Arity));
        session.Fetch(round.Select(derived => RequestForNewRows(derived, added[derived.Relation])));
        return [.. added.Where(own => own.Value.Count > 0).Select(own => Grow(own.Key, own.Value))];
    }

    private RowSet AllOf(Relation relation) =>
        _all.TryGetValue(relation, out var rows) ? rows : _all[relation] = new RowSet(relation.Arity);

    private Request RequestForNewRows(DerivedRows derived, RowSet added)
    {
        var all = AllOf(derived.Relation);
        var distinct = session.Plans.Distinct(derived.Rows);

        // The count that refuses a round is one row, which waits in the server's buffer until more follow. Making too
        // many rows distinct takes long, so then none are to follow.
        var wanted = derived.Rows.IsSet ? distinct : session.Plans.UnlessCutOff(distinct, guarded: derived.Rows);
        return new Request(wanted, row =>
        {
            if (all.IndexOf(row) < 0)
            {
                added.Add(row);
            }
        });
    }

    private GrownRelation Grow(Relation relation, RowSet added)
    {
        var all = AllOf(relation);
        for (var row = 0; row < added.Count; row++)
        {
            all.Add(added[row]);
        }

        var allRows = session.Given(all, relation)!;
        var newRows = session.Given(added, relation)!;
        return new GrownRelation(relation, allRows, all.Count, newRows, added.Count);
    }
}
