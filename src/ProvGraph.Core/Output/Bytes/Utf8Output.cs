using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>The one buffer through which all output reaches its stream.</summary>
internal sealed class Utf8Output(Stream stream)
{
    private const int Size = 1 << 16;

    private readonly byte[] _buffer = new byte[Size];
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in Snippet snippet)
    {
        MemoryMarshal.Write(Room(Snippet.Size), in snippet);
        _used += snippet.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Size)
        {
            Flush();
            stream.Write(bytes);
            return;
        }

        bytes.CopyTo(Room(bytes.Length));
        _used += bytes.Length;
    }

    public void Write(int number)
    {
        Utf8Formatter.TryFormat(number, Room(Snippet.Size), out var length);
        _used += length;
    }

    public void Write(string text)
    {
        if (Encoding.UTF8.TryGetBytes(text, _buffer.AsSpan(_used), out var length))
        {
            _used += length;
        }
        else
        {
            Write(Encoding.UTF8.GetBytes(text));
        }
    }

    public void WriteLine(string text = "")
    {
        Write(text);
        Write("\n"u8);
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        _used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int length)
    {
        if (_used + length > Size)
        {
            Flush();
        }

        return _buffer.AsSpan(_used, length);
    }
}
