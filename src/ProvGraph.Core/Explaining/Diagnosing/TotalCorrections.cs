using ProvGraph.Core.Compiler.Trails;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnoses;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Diagnosing;

/// <summary>
/// Finds the rows that an aggregate with the wrong value has left out. It adds sets of trails that fail one and the
/// same goal to the group's parts, and computes the total again. If that puts it right, their failure is a cause:
/// <code>
/// Kept(O, sum(Q)) :- line(O, Q, Note), Note != 'cancelled'.      asked: Kept(7, 30); it is 18
///
/// parts 10 and 8;   a line of 12 has a NULL note;   10 + 8 + 12 = 30, so the cause is that NULL
/// </code>
/// </summary>
internal sealed class TotalCorrections(
    DiagnosisScope scope, GroupTrails groups, DamageSigns signs, OrphanTrails orphans)
{
    private const int MostCandidateSets = 40;
    private const int MostPartsSent = 30_000;

    /// <summary>
    /// Segments that lead on from a trail's last one, into the rows that would put a total of it right.
    /// </summary>
    public List<Segment> Fetch(Segment last)
    {
        // A window ranks a total among all groups, which a total that is only tried is not among.
        if (last.Plan.Rule.OtherGoals.Any(goal => goal.Literal is Window))
        {
            return [];
        }

        var totals = last.Faults.OfType<FailedTest>().Where(fault => fault.Segment == last).Select(groups.TotalReadBy);
        var lookups = totals.Where(cell => cell?.Segment == last).Select(cell => cell!.Lookup).Distinct();
        return [.. lookups.SelectMany(lookup => Fetch(last, lookup))];
    }

    private IEnumerable<Segment> Fetch(Segment last, Lookup lookup)
    {
        var aggregating = groups.Fetch(last.Trail, lookup)
            .Where(trail => trail.Plan.Rule.Origin?.Aggregation is not null)
            .ToList();
        var attempts = FetchRightAttempts(last, lookup, aggregating, leftOutOf: trails => trails)
            ?? FetchRightOrphans(last, lookup, aggregating)
            ?? AttemptsOnEmptyTotal(last, lookup, aggregating);
        var blamed = new HashSet<Trail>();
        foreach (var attempt in attempts)
        {
            foreach (var leftOut in attempt.Added.Where(blamed.Add))
            {
                // The outer trail keeps its real total, and loses the failures that the correction would end.
                var retriedTrail = new Trail(last.Trail) { FailedTests = attempt.Retried.FailedTests };
                var outer = new Segment(retriedTrail, last.Parent);
                yield return new Segment(leftOut, (outer, lookup)) { PutsTotalRight = true };
            }
        }
    }

    private bool ReadsTotal(Segment last, Lookup lookup, TrailTest test) =>
        groups.TotalReadBy(new FailedTest(last, test))?.Lookup == lookup;

    /// <summary>The attempts that put the total right, or null if there is none.</summary>
    /// <param name="leftOutOf">Takes one rule's trails, and gives those that may be added.</param>
    private List<Attempt>? FetchRightAttempts(
        Segment last, Lookup lookup, List<Trail> aggregating, Func<List<Trail>, List<Trail>> leftOutOf)
    {
        List<Attempt> attempts =
        [
            .. from ofOneRule in aggregating.GroupBy(trail => trail.Plan.Rule.Origin!)
               let parts = GroupTrails.PartsAmong(ofOneRule)
               from attempt in FetchAttempts(last, lookup, ofOneRule.Key, parts, leftOutOf([.. ofOneRule]))
               where !attempt.Retried.FailedTests.Exists(test => ReadsTotal(last, lookup, test))
               select attempt,
        ];
        return attempts.Count > 0 ? attempts : null;
    }

    // Nothing ties an orphan to the group, so it takes an exact value to tell that it belongs there.
    private List<Attempt>? FetchRightOrphans(Segment last, Lookup lookup, List<Trail> aggregating) =>
        last.Trail.FailedTests.Exists(test => test.Origin is null)
            ? FetchRightAttempts(last, lookup, aggregating, FetchOrphansBeside)
            : null;

    // A total of no rows can change only by gaining some, so whatever keeps them out is a cause.
    private List<Attempt> AttemptsOnEmptyTotal(Segment last, Lookup lookup, List<Trail> aggregating)
    {
        if (GroupTrails.PartsAmong(aggregating).Count > 0 || scope.Bounds.Contains(SearchBound.Trails))
        {
            return [];
        }

        var otherFailures = last.Trail.FailedTests.RemoveAll(test => ReadsTotal(last, lookup, test));
        var keptOut = aggregating.Where(trail => trail.FailureCount > 0);
        return [new Attempt([.. keptOut], new Trail(last.Trail) { FailedTests = otherFailures })];
    }

    private List<Trail> FetchOrphansBeside(List<Trail> trails) =>
        [.. GroupTrails.PartsAmong(trails).DistinctBy(part => part.Plan).SelectMany(orphans.FetchBeside)];

    /// <param name="parts">Those of the group, in this rule.</param>
    /// <param name="others">The trails to choose from.</param>
    private List<Attempt> FetchAttempts(
        Segment last, Lookup lookup, UserRule rule, List<Trail> parts, List<Trail> others)
    {
        var mostSets = Math.Min(MostCandidateSets, MostPartsSent / (parts.Count + 1));
        var candidates = CandidateSetsAmong(others).Take(mostSets).ToList();
        if (candidates.Count == 0 || FetchTotals(last.Trail, lookup, rule, parts, candidates) is not { } totals)
        {
            return [];
        }

        var retried = totals.ConvertAll(values => WithTotals(last.Trail, lookup, values));
        new TrailWalker(scope.Queries).Reevaluate(last.Plan, retried);
        return [.. candidates.Zip(retried, (added, outer) => new Attempt(added, outer))];
    }

    /// <summary>Sets of trails that fail one and the same goal, those that look most damaged first.</summary>
    private IEnumerable<List<Trail>> CandidateSetsAmong(List<Trail> trails)
    {
        var faults = trails.Where(trail => trail.FailureCount == 1)
            .Select(trail => new Segment(trail, parent: null))
            .Where(SqlTraps.IsTrailOfTheQuery)
            .Select(segment => segment.Faults[0])
            .OrderByDescending(fault => signs.Of(fault).Weight)
            .ToList();
        var withSameSignOfDamage = faults.GroupBy(fault => (fault.Step, signs.Of(fault).Sign));
        var atSameGoal = faults.GroupBy(fault => fault.Step);
        var withSameValues = faults.GroupBy(fault => (fault.Step, fault.Values));
        var eachAlone = faults.Select(fault => new[] { fault });

        IEnumerable<IEnumerable<Fault>> sets =
            [.. withSameSignOfDamage, .. atSameGoal, .. withSameValues, .. eachAlone];
        var trailSets = sets.Select(set => set.Select(fault => fault.Segment.Trail).ToSeq());
        return trailSets.Distinct().Select(set => set.ToList());
    }

    /// <summary>
    /// The totals with each candidate set added, or null if the parts alone do not give the real total.
    /// </summary>
    private List<Dictionary<int, Value>>? FetchTotals(
        Trail outer, Lookup lookup, UserRule rule, List<Trail> parts, List<List<Trail>> candidates)
    {
        Seq<Value?> DerivationOf(Trail trail) =>
            [.. trail.Plan.Rule.Bindings.Select(term => trail.ValueOf(term, scope.Values))];
        bool IsRealTotal(KeyValuePair<int, Value> total) =>
            total.Value == outer.ValueOf(lookup.Atom.Cells[total.Key], scope.Values);

        List<Dictionary<int, Value>>? TotalsOf(IEnumerable<List<Trail>> sets) =>
            GroupTotals.Fetch(scope, rule, [.. sets]) is [var baseline, .. var others] && baseline.All(IsRealTotal)
                ? others
                : null;

        // A stored row counts each time that it is there, but a derived tuple only once, however many trails lead
        // through it. The real total tells which this group has.
        List<List<Trail>> withRepeats = [parts, .. candidates.Select(added => parts.Concat(added).ToList())];
        return TotalsOf(withRepeats) ?? TotalsOf(withRepeats.Select(set => set.DistinctBy(DerivationOf).ToList()));
    }

    private Trail WithTotals(Trail outer, Lookup lookup, Dictionary<int, Value> totals)
    {
        int ValueAt(int column) =>
            totals.TryGetValue(column, out var total) ? scope.Values.Intern(total) : outer[lookup.Atom.Cells[column]];

        var changed = new Trail(outer);
        changed.SetRow(lookup, outer.RowOf(lookup), [.. lookup.Atom.Columns.Select(ValueAt)]);
        return changed;
    }

    /// <param name="Added">The left-out trails that were counted in.</param>
    /// <param name="Retried">The trail that reads the total, with the value that this gives, and tested again.</param>
    private sealed record Attempt(List<Trail> Added, Trail Retried);
}
