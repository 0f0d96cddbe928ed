namespace ProvGraph.Core.Explaining.Why;

/// <summary>A fetched row of an exit or of a step. Nodes stand for the values of the moving columns.</summary>
/// <param name="Part">The number of its rule.</param>
/// <param name="Row">Its number among that rule's rows.</param>
/// <param name="From">The node of the recursive goal; null for an exit.</param>
/// <param name="LeastHeight">The height of the derivation if its recursive goal is no higher than the others.</param>
internal sealed record StepEdge(int Part, int Row, int? From, int To, int LeastHeight);

/// <summary>
/// The steps of a recursion, which all its sources share, and the heights of one source's tuples. With the steps
/// a→b, a→c and b→c, an exit at a gives a the height 1, and b and c the height 2. Of c's two derivations the one
/// from a is then the shallower.
/// </summary>
internal sealed class StepGraph
{
    private const int Unreached = int.MaxValue;

    private readonly ILookup<int, StepEdge> _stepsInto;
    private readonly (int To, int LeastHeight)[][] _stepsFrom;
    private readonly int[] _heights;

    // For each height, the nodes that have been given it. Some may have got a lower one since.
    private readonly List<List<int>> _levels = [];
    private int? _avoided;
    private ILookup<int, StepEdge> _exitsInto = Array.Empty<StepEdge>().ToLookup(exit => exit.To);

    /// <param name="steps">In the order that breaks ties within a rule.</param>
    public StepGraph(int nodeCount, List<StepEdge> steps)
    {
        var leaving = steps.ToLookup(step => step.From, step => (step.To, step.LeastHeight));
        _stepsInto = steps.ToLookup(step => step.To);
        _stepsFrom = [.. Enumerable.Range(0, nodeCount).Select(node => leaving[node].ToArray())];
        _heights = [.. Enumerable.Repeat(Unreached, nodeCount)];
    }

    /// <summary>How many steps all the searches have followed.</summary>
    public long StepsFollowed { get; private set; }

    /// <summary>How many tuples the last source has.</summary>
    public int NodesReached { get; private set; }

    /// <summary>The nodes of the last source's tuples.</summary>
    public IEnumerable<int> Reached =>
        _levels.SelectMany((nodes, height) => nodes.Where(node => _heights[node] == height));

    /// <summary>Finds the heights for the source that has these exits, breadth first.</summary>
    /// <param name="avoided">A node to do without, along with all its edges.</param>
    public void SearchFrom(IEnumerable<StepEdge> exits, int? avoided = null)
    {
        Reset();
        _avoided = avoided;
        _exitsInto = exits.ToLookup(exit => exit.To);
        foreach (var exit in exits)
        {
            Lower(exit.To, exit.LeastHeight);
        }

        for (var height = 0; height < _levels.Count; height++)
        {
            foreach (var node in _levels[height])
            {
                FollowSteps(node, height);
            }
        }

        // The steps into the avoided node were counted with their neighbours, but not taken.
        StepsFollowed -= avoided is { } target ? StepsTakenInto(target).Count() : 0;
    }

    /// <summary>The derivations of the source's tuple at the node, the shallowest first.</summary>
    public List<StepEdge> DerivationsOf(int node) =>
        [.. _exitsInto[node].Concat(StepsTakenInto(node)).OrderBy(edge => (HeightOf(edge), edge.Part))];

    private IEnumerable<StepEdge> StepsTakenInto(int node) =>
        _stepsInto[node].Where(step => _heights[step.From!.Value] != Unreached);

    private int HeightOf(StepEdge edge) =>
        edge.From is { } from ? Math.Max(edge.LeastHeight, _heights[from] + 1) : edge.LeastHeight;

    private void FollowSteps(int node, int height)
    {
        if (_heights[node] != height)
        {
            return;
        }

        NodesReached++;
        StepsFollowed += _stepsFrom[node].Length;
        foreach (var (to, leastHeight) in _stepsFrom[node])
        {
            if (_heights[to] > height + 1)
            {
                Lower(to, Math.Max(leastHeight, height + 1));
            }
        }
    }

    private void Lower(int node, int height)
    {
        if (height >= _heights[node] || node == _avoided)
        {
            return;
        }

        while (_levels.Count <= height)
        {
            _levels.Add([]);
        }

        _heights[node] = height;
        _levels[height].Add(node);
    }

    private void Reset()
    {
        foreach (var node in _levels.SelectMany(level => level))
        {
            _heights[node] = Unreached;
        }

        _levels.Clear();
        NodesReached = 0;
    }
}
