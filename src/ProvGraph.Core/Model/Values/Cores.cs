namespace ProvGraph.Core.Model.Values;

/// <summary>Shares work out among the cores, if there is enough of it to pay for starting threads.</summary>
internal static class Cores
{
    /// <summary>The most nodes or values for which one core is quicker.</summary>
    public const int MostItemsForOne = 100_000;

    /// <param name="items">How many nodes or values all the tasks deal with together.</param>
    public static void ForEach(int tasks, int items, Action<int> run)
    {
        if (tasks > 1 && items > MostItemsForOne)
        {
            Parallel.For(0, tasks, run);
            return;
        }

        for (var task = 0; task < tasks; task++)
        {
            run(task);
        }
    }
}
