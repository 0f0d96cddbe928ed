using System.Globalization;
using System.Numerics;
using System.Text;
using CsCheck;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Model.Values;
using ProvGraph.Tests.Reference;

namespace ProvGraph.Tests.Core.Model.Values;

public class ValueOrderTests
{
    [Fact]
    public void Text_sorts_by_code_point_and_numbers_by_exact_value()
    {
        var texts = Gen.OneOf("a", "B", "é", "\uFB01", "😀", "aaaaaaa", "\u0001").Array[0, 5].Select(string.Concat).Array[0, 600];
        var numbers = Gen.Select(Gen.Long[-50, 50], Gen.OneOf(-1, 0, 1), (near, far) => (far * BigInteger.Pow(10, 24)) + near).Array[0, 300];
        foreach (var seed in ProgramGenerator.Seeds(1, 20))
        {
            Gen.Select(texts, numbers).Sample(
                (words, amounts) =>
                {
                    var table = new ValueTable();
                    var asValue = (BigInteger amount) => new Value(ValueKind.Number, amount.ToString(CultureInfo.InvariantCulture));
                    var rows = RowSet.OfValues(words.Select(Value.OfText).Concat(amounts.Select(asValue)).Append(Value.Null).Select(table.Intern));

                    var sorted = new ValueOrder(table).Sort(rows).Select(row => table[rows[row][0]]);

                    var byCodePoint = words.Distinct().OrderBy(word => Convert.ToHexString(Encoding.UTF8.GetBytes(word)), StringComparer.Ordinal);
                    Assert.Equal([Value.Null, .. amounts.Distinct().Order().Select(asValue), .. byCodePoint.Select(Value.OfText)], sorted);
                },
                seed: seed,
                iter: 1);
        }
    }

    [Fact]
    public void So_do_enough_values_to_be_shared_among_the_cores()
    {
        var random = new Random(1);
        var words = Enumerable.Range(0, 80_000).Select(_ => $"a long common start {random.Next(200_000)}").Distinct().ToList();
        var amounts = Enumerable.Range(0, 80_000).Select(_ => random.Next(-50_000, 50_000) / 100m).Distinct().ToList();
        Value AsValue(decimal amount) => new(ValueKind.Number, amount.ToString(CultureInfo.InvariantCulture));
        var table = new ValueTable();
        var rows = RowSet.OfValues(words.Select(Value.OfText).Concat(amounts.Select(AsValue)).Select(table.Intern));

        var sorted = table.Order.Sort(rows).Select(row => table[rows[row][0]]);

        Assert.Equal([.. amounts.Order().Select(AsValue), .. words.Order(StringComparer.Ordinal).Select(Value.OfText)], sorted);
    }

    [Fact]
    public void A_decimal_of_any_length_is_read_as_the_nearest_float()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var digits = string.Concat(Enumerable.Range(0, random.Next(2, 20)).Select(_ => random.Next(10)));
            var text = trial % 4 == 0 ? digits : digits.Insert(random.Next(1, digits.Length), ".");

            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), CanonicalText.ParseFloat(Encoding.UTF8.GetBytes(text)));
        }
    }
}
