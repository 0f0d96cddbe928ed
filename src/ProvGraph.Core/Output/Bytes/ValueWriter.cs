using System.Runtime.CompilerServices;
using System.Text;
using ProvGraph.Core.Values;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>Writes values in one format's spelling, which it works out once for each.</summary>
/// <param name="quote">What <paramref name="spell"/> puts around text that <paramref name="escaping"/> finds plain.</param>
/// <param name="longest">The length in bytes up to which that is all that it does.</param>
internal sealed class ValueWriter(ValueTable values, Escaping escaping, char quote, Func<Value, string> spell, int longest = int.MaxValue)
{
    private readonly Snippet[] _short = new Snippet[values.Count];
    private readonly Dictionary<int, byte[]> _awkward = [];
    private readonly byte[] _quote = [(byte)quote];

    /// <summary>How many values too long for <c>longest</c> have been written.</summary>
    public int LongValues { get; private set; }

    /// <summary>Values as a program writes them, inside a string of the format.</summary>
    public static ValueWriter OfLiterals(ValueTable values, Escaping escaping) => new(values, escaping, '\'', value => escaping.Apply(value.ToString()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Utf8Output output, int id)
    {
        ref var known = ref _short[id];
        if (known.Length > 0)
        {
            output.Write(in known);
        }
        else
        {
            Spell(output, id);
        }
    }

    private void Spell(Utf8Output output, int id)
    {
        var text = values.TextOf(id);
        var isText = values.KindOf(id) == ValueKind.Text;
        LongValues += text.Length > longest ? 1 : 0;
        if ((isText || char.IsAsciiDigit((char)text[^1])) && text.Length <= longest && escaping.IsPlain(text))
        {
            WriteAndKeep(output, id, text, isText ? _quote : []);
            return;
        }

        if (!_awkward.TryGetValue(id, out var spelled))
        {
            _awkward[id] = spelled = Encoding.UTF8.GetBytes(spell(values[id]));
        }

        WriteAndKeep(output, id, spelled, []);
    }

    private void WriteAndKeep(Utf8Output output, int id, ReadOnlySpan<byte> text, ReadOnlySpan<byte> around)
    {
        output.Write(around);
        output.Write(text);
        output.Write(around);
        if (text.Length + (2 * around.Length) <= Snippet.Capacity)
        {
            ref var known = ref _short[id];
            known.Append(around);
            known.Append(text);
            known.Append(around);
        }
    }
}
