using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>
/// Short pieces of output, written one after another into room that <see cref="Utf8Output.StartLine"/> has made. A
/// copy of a fixed size is far quicker than one of any size, so a piece may spill over, and the next overwrites that.
/// </summary>
internal ref struct Line(Span<byte> room)
{
    /// <summary>Also the most that a piece spills over.</summary>
    public const int ChunkSize = 32;

    /// <summary>With a sign.</summary>
    public const int MostDigits = 11;

    private const int TenThousand = 10_000;

    // "0000" to "9999", each with its first digit in the lowest byte.
    private static readonly uint[] FourDigits = SpellFourDigits();

    private readonly Span<byte> _room = room;

    public int Length { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> text)
    {
        text.CopyTo(_room[Length..]);
        Length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Snippets snippets, int snippet)
    {
        var text = snippets.From(snippet);
        var length = snippets.LengthOf(snippet);
        for (var copied = 0; copied < length; copied += ChunkSize)
        {
            var chunk = text.Slice(copied, ChunkSize);
            var place = _room.Slice(Length + copied, ChunkSize);
            Vector128.Create(chunk).CopyTo(place);
            Vector128.Create(chunk[(ChunkSize / 2)..]).CopyTo(place[(ChunkSize / 2)..]);
        }

        Length += length;
    }

    /// <summary>A large DOT file has millions of node numbers, so their digits are looked up in fours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int number)
    {
        if (number is <= 0 or >= TenThousand * TenThousand)
        {
            Length += Spell(number, _room[Length..]);
            return;
        }

        // 1234567 is "0123" and "4567". The low half of a digit's byte is 0 only for '0', which finds those in front.
        var (high, low) = Math.DivRem((uint)number, TenThousand);
        var eightDigits = FourDigits[high] | ((ulong)FourDigits[low] << 32);
        var leadingZeros = BitOperations.TrailingZeroCount(eightDigits & 0x0F0F_0F0F_0F0F_0F0F) / 8;
        BinaryPrimitives.WriteUInt64LittleEndian(_room[Length..], eightDigits >> (8 * leadingZeros));
        Length += 8 - leadingZeros;
    }

    private static int Spell(int number, Span<byte> room)
    {
        Utf8Formatter.TryFormat(number, room, out var length);
        return length;
    }

    private static uint[] SpellFourDigits()
    {
        var spelled = new uint[TenThousand];
        for (var number = 0U; number < TenThousand; number++)
        {
            for (uint rest = number, digit = 0; digit < 4; rest /= 10, digit++)
            {
                spelled[number] = (spelled[number] << 8) | ('0' + (rest % 10));
            }
        }

        return spelled;
    }
}
