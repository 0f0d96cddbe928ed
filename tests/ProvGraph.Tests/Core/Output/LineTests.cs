using System.Text;
using ProvGraph.Core.Output.Bytes;

namespace ProvGraph.Tests.Core.Output;

public class LineTests
{
    [Fact]
    public void Numbers_of_every_length_are_spelled_as_usual()
    {
        var powers = Enumerable.Range(0, 10).Select(power => (int)Math.Pow(10, power));
        int[] numbers = [.. Enumerable.Range(-2, 20_100), .. powers.SelectMany(own => new[] { own - 1, own, own + 1 }), int.MaxValue, int.MinValue];

        var written = Written(output => Array.ForEach(numbers, number =>
        {
            output.Write(number);
            output.Write(" "u8);
        }));

        Assert.Equal(string.Concat(numbers.Select(number => $"{number} ")), written);
    }

    [Fact]
    public void What_a_snippet_spills_over_never_shows()
    {
        string[] texts = [.. Enumerable.Range(0, 100).Select(length => new string((char)('a' + (length % 26)), length))];
        var snippets = new Snippets(texts.Length, bytes: 0);
        Array.ForEach(texts, text => snippets.Add(Encoding.UTF8.GetBytes(text), text.Length % 2 == 0 ? null : (byte)'|'));

        var written = Written(output =>
        {
            for (var number = texts.Length - 1; number >= 0; number--)
            {
                var line = output.StartLine(snippets.LengthOf(number));
                line.Add(snippets, number);
                output.End(line);
            }
        });

        Assert.Equal(string.Concat(texts.Reverse().Select(text => text.Length % 2 == 0 ? text : $"|{text}|")), written);
    }

    private static string Written(Action<Utf8Output> write)
    {
        using var stream = new MemoryStream();
        var output = new Utf8Output(stream);
        write(output);
        output.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
