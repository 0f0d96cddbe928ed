using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Datalog;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>
/// Shares outputs out among statements, on an engine that cannot keep a result from one to the next. PostgreSQL plans
/// in time quadratic in the length of a statement, so 2,000 rules that each read one table are far quicker in twenty.
/// But what two statements share is computed twice, so outputs that have much in common stay together.
/// </summary>
internal static class StatementSplitter
{
    private const int MostPlansUnsplit = 600;
    private const int PlansPerStatement = 200;
    private const double MostGrowthFromRepeats = 1.5;

    /// <returns>The outputs in their order, a list for each statement.</returns>
    public static List<List<TOutput>> Split<TOutput>(List<TOutput> outputs, Func<TOutput, Plan> planOf)
    {
        List<Plan> PlansBelow(IEnumerable<TOutput> own) =>
            Components.Reachable(own.Select(planOf), plan => plan.Operator.Inputs);

        var allPlans = PlansBelow(outputs).Count;
        if (allPlans <= MostPlansUnsplit)
        {
            return outputs.Count == 0 ? [] : [outputs];
        }

        List<List<TOutput>> statements = [[]];
        var plansOfLast = new HashSet<Plan>();
        var plansOfEarlier = 0;
        foreach (var output in outputs)
        {
            if (plansOfLast.Count >= PlansPerStatement)
            {
                plansOfEarlier += plansOfLast.Count;
                plansOfLast.Clear();
                statements.Add([]);
            }

            statements[^1].Add(output);
            plansOfLast.UnionWith(PlansBelow([output]));
            if (plansOfEarlier + plansOfLast.Count > MostGrowthFromRepeats * allPlans)
            {
                return [outputs];
            }
        }

        return statements;
    }
}
