using System.Runtime.CompilerServices;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>A few bytes and their count in one fixed-size value, which is copied far faster than a span.</summary>
[InlineArray(Size)]
internal struct Snippet
{
    public const int Size = 32;
    public const int Capacity = Size - 1;

    private byte _first;

    public Snippet(ReadOnlySpan<byte> bytes) => Append(bytes);

    public readonly int Length => this[Capacity];

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(this[Length..Capacity]);
        this[Capacity] += (byte)bytes.Length;
    }
}
