using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Explaining.WhyNot;

/// <summary>
/// Lists a factor's cases without sending its heads, where those are many and the goal has a constant, which may
/// well leave it fewer rows. With 100,000 missing values of Y,
/// <code>
/// Goal(Y) :- Heads(Y), E(a, Y).   is fetched as   Goal(Y) :- E(a, Y).
/// </code>
/// and the rows that fit no head are dropped on arrival.
/// </summary>
internal static class CasesWithoutHeads
{
    /// <returns>The factors that now have all their cases. A goal with more rows than heads is given up.</returns>
    public static List<FactorCases> Fetch(WhyNotScope scope, IEnumerable<FactorCases> factors)
    {
        var tried = factors.Where(cases => cases.KeyRows.Count > scope.Options.MostValuesToSend)
            .Where(PicksByConstant)
            .ToList();
        if (tried.Count == 0)
        {
            return [];
        }

        var step = scope.StepWith(ranges: []);
        step.Add(tried.Select(cases => cases.Factor.RuleWithoutHeads));
        var rowsOf = step.PrepareOnEngine(tried.Select(cases => cases.Relation));
        var arrived = tried.ToDictionary(cases => cases, _ => 0);
        Request RequestFor(FactorCases cases)
        {
            var rows = rowsOf(cases.Relation);
            var limited = rows is null ? null : scope.Session.Plans.Limit(rows, cases.KeyRows.Count + 1);
            return new Request(limited, row =>
            {
                arrived[cases]++;
                if (cases.KeyRows.IndexOf(row[..cases.KeyRows.Width]) >= 0)
                {
                    cases.Listed.Add(row);
                }
            });
        }

        scope.Session.Fetch(tried.Select(RequestFor));
        return tried.FindAll(cases => arrived[cases] <= cases.KeyRows.Count);
    }

    /// <summary>Whether its rule only joins the heads with the stored rows that have a constant.</summary>
    private static bool PicksByConstant(FactorCases cases) =>
        cases.Factor is { Keys.IsEmpty: false, Goal.InnerAtom.Relation: Predicate { IsDerived: false } } factor
        && factor.RuleWithoutHeads.Body is [Atom goal, .. var others]
        && goal.Arguments.Any(term => term is Constant)
        && others.All(other => other is NotNull);
}
