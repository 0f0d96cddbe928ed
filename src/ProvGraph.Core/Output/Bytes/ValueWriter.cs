using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>
/// Writes values in one format's spelling. The usual ones, short and plain, are spelled ahead.
/// Several threads may write at once.
/// </summary>
internal sealed class ValueWriter
{
    /// <summary>The most bytes of a value that is spelled ahead.</summary>
    public const int LongestSnippet = 64;

    private const int MostBytesAhead = 1 << 30;

    // Fewer bytes than this stay in the processor's cache.
    private const int LeastBytesToPrefetch = 1 << 19;

    private readonly ValueTable _values;
    private readonly Escaping _escaping;
    private readonly byte[] _quote;
    private readonly Func<Value, string> _spell;
    private readonly int _longest;
    private readonly ConcurrentDictionary<int, byte[]> _awkward = [];

    /// <param name="quote">What <paramref name="spell"/> puts around text that needs no escaping.</param>
    /// <param name="longest">The length in bytes up to which that is all that it does.</param>
    public ValueWriter(
        ValueTable values, Escaping escaping, char quote, Func<Value, string> spell, int longest = int.MaxValue)
    {
        (_values, _escaping, _quote, _spell, _longest) = (values, escaping, [(byte)quote], spell, longest);
        var mostBytes = Math.Min(values.Bytes + (2L * values.Count), (long)LongestSnippet * values.Count);
        Spelled = new Snippets(values.Count, (int)Math.Min(mostBytes, MostBytesAhead));
        for (var id = 0; id < values.Count; id++)
        {
            var text = values.TextOf(id);
            HasLongValues |= text.Length > longest;
            if (text.Length + 2 <= LongestSnippet && Spelled.Length < MostBytesAhead && IsPlain(id, text))
            {
                Spelled.Add(text, values.KindOf(id) == ValueKind.Text ? (byte)quote : null);
            }
            else
            {
                Spelled.Add([]);
            }
        }
    }

    /// <summary>By the values' ids. It is empty for a value that takes <see cref="Write"/>.</summary>
    public Snippets Spelled { get; }

    /// <summary>Whether any value is longer than <c>longest</c>.</summary>
    public bool HasLongValues { get; }

    public bool IsLong(int id) => _values.TextOf(id).Length > _longest;

    /// <summary>Values as a program writes them, inside a string of the format.</summary>
    public static ValueWriter OfLiterals(ValueTable values, Escaping escaping) =>
        new(values, escaping, '\'', value => escaping.Apply(value.ToString()));

    /// <summary>
    /// Pulls values into the processor's cache, all at once, which is several times faster than missing it for each
    /// in turn. The result means nothing; it only keeps the reads from being optimised away.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Prefetch(ReadOnlySpan<int> ids)
    {
        var sum = 0;
        foreach (var id in Spelled.Length < LeastBytesToPrefetch ? [] : ids)
        {
            sum += Spelled.From(id)[0];
        }

        return sum;
    }

    public void Write(Utf8Output output, int id)
    {
        var text = _values.TextOf(id);
        if (!IsPlain(id, text))
        {
            output.Write(_awkward.GetOrAdd(id, SpellAwkward, this));
            return;
        }

        ReadOnlySpan<byte> around = _values.KindOf(id) == ValueKind.Text ? _quote : [];
        output.Write(around);
        output.Write(text);
        output.Write(around);
    }

    private static byte[] SpellAwkward(int id, ValueWriter writer) =>
        Encoding.UTF8.GetBytes(writer._spell(writer._values[id]));

    /// <summary>Whether the value's own text will do, in quotes if it is text.</summary>
    private bool IsPlain(int id, ReadOnlySpan<byte> text)
    {
        var isTextOrFiniteNumber = _values.KindOf(id) == ValueKind.Text || char.IsAsciiDigit((char)text[^1]);
        return isTextOrFiniteNumber && text.Length <= _longest && _escaping.IsPlain(text);
    }
}
