using System.Runtime.CompilerServices;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>
/// Numbered short texts that are spelled ahead. They lie end to end with room after the last, so that a
/// <see cref="Line"/> can copy them in whole chunks.
/// </summary>
internal sealed class Snippets(int count, int bytes)
{
    // Two quotes, and a chunk.
    private const int RoomAfter = 2 + Line.ChunkSize;

    private readonly int[] _starts = Arrays.Cleared<int>(count + 1);
    private byte[] _text = Arrays.Uninitialized<byte>(bytes + RoomAfter);
    private int _count;

    /// <summary>The bytes of them all.</summary>
    public int Length => _starts[_count];

    /// <summary>Adds the next snippet, which may be empty.</summary>
    /// <param name="quote">What to put on both sides of the text, if anything.</param>
    public void Add(ReadOnlySpan<byte> text, byte? quote = null)
    {
        Arrays.EnsureLength(ref _text, Length + text.Length + RoomAfter);
        var end = Length;
        if (quote is { } opening)
        {
            _text[end++] = opening;
        }

        text.CopyTo(_text.AsSpan(end));
        end += text.Length;
        if (quote is { } closing)
        {
            _text[end++] = closing;
        }

        _starts[++_count] = end;
    }

    public int LengthOf(int snippet) => _starts[snippet + 1] - _starts[snippet];

    /// <summary>The snippet's bytes, and all that follows them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> From(int snippet) => _text.AsSpan(_starts[snippet]);
}
