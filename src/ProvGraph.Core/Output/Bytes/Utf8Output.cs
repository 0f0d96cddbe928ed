using System.Runtime.CompilerServices;
using System.Text;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Output.Bytes;

/// <summary>The one buffer through which all output reaches its stream.</summary>
/// <param name="stream">Without one, the buffer grows until its bytes are moved to another output.</param>
internal sealed class Utf8Output(Stream? stream)
{
    private const int UsualSize = 1 << 16;

    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(UsualSize);
    private int _used;

    /// <summary>Nothing else may be written until the line is ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Line StartLine(int mostBytes) => new(Room(mostBytes + Line.ChunkSize));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(Line line) => _used += line.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > UsualSize && stream is not null)
        {
            Flush();
            stream.Write(bytes);
            return;
        }

        bytes.CopyTo(Room(bytes.Length));
        _used += bytes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int number)
    {
        var line = StartLine(Line.MostDigits);
        line.Add(number);
        End(line);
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

    public void MoveTo(Utf8Output other)
    {
        other.Write(_buffer.AsSpan(0, _used));
        _used = 0;
    }

    public void Flush()
    {
        if (stream is not null)
        {
            stream.Write(_buffer, 0, _used);
            _used = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int length)
    {
        if (length > _buffer.Length - _used)
        {
            MakeRoom(length);
        }

        return _buffer.AsSpan(_used, length);
    }

    private void MakeRoom(int length)
    {
        Flush();
        Arrays.EnsureLength(ref _buffer, checked(_used + length));
    }
}
