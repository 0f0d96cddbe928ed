using System.Numerics;
using ProvGraph.Core.Execution.Failures;

namespace ProvGraph.Core.Execution.Explaining;

/// <summary>Adds each missing tuple's closest failed derivations to the graph, and notes how many others it has.</summary>
internal static class ClosestMisses
{
    public static void Add(FailureCensus census, Dictionary<FailureSpace, EdgeStreamer> streamers, int top, Growth growth)
    {
        var heads = streamers.SelectMany(rule => Enumerable.Range(0, rule.Key.Heads.Count)
            .Select(head => (Space: rule.Key, Head: head, Tuple: rule.Value.Head.Add(rule.Key.Heads[head], out _))));
        var chosen = new List<(int Tuple, CountedGroup Group)>();
        foreach (var tuple in heads.GroupBy(head => head.Tuple))
        {
            var room = top;
            foreach (var group in tuple.SelectMany(head => census.GroupsOf(head.Space, head.Head, top)).Order(CountedGroup.Closeness).TakeWhile(_ => room > 0))
            {
                group.ExamplesWanted = (int)BigInteger.Min(room, group.Count);
                room -= group.ExamplesWanted;
                chosen.Add((tuple.Key, group));
            }

            growth.Graph.SetOmitted(tuple.Key, tuple.Aggregate(BigInteger.Zero, (sum, head) => sum + census.DerivationsPerHead(head.Space)) - (top - room));
        }

        growth.ExpectDerivations(chosen.Sum(choice => (long)choice.Group.ExamplesWanted));
        census.FindExamples([.. chosen.Select(choice => choice.Group)]);
        foreach (var (tuple, group) in chosen)
        {
            var streamer = streamers[group.Space];
            foreach (var row in group.Examples)
            {
                streamer.AddDerivation(tuple, row, [.. group.FailedGoals.Select(goal => streamer.AddGoal(goal, row))]);
            }
        }
    }
}
