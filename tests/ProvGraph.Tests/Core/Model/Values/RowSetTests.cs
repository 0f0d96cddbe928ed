using ProvGraph.Core.Model.Values;

namespace ProvGraph.Tests.Core.Model.Values;

public class RowSetTests
{
    [Fact]
    public void Rows_keep_one_number_whether_they_come_singly_or_in_batches()
    {
        var random = new Random(1);
        var (rows, numbers) = (new RowSet(2), new Dictionary<(int, int), int>());
        for (var round = 0; round < 40; round++)
        {
            var drawn = Enumerable.Range(0, random.Next(200)).Select(_ => (random.Next(20 + round), random.Next(20 + round)));
            var isBatch = round % 3 != 1;
            rows.EndBatch();
            foreach (var (left, right) in isBatch ? drawn.Distinct() : drawn)
            {
                var isNew = numbers.TryAdd((left, right), numbers.Count);
                var number = isBatch ? rows.AddToBatch([left, right], out var added) : rows.Add([left, right], out added);
                Assert.Equal((numbers[(left, right)], isNew), (number, added));
            }
        }

        Assert.All(numbers, known => Assert.Equal(known.Value, rows.IndexOf([known.Key.Item1, known.Key.Item2])));
        Assert.Equal(-1, rows.IndexOf([60, 60]));
    }
}
