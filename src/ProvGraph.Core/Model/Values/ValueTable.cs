using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ProvGraph.Core.Model.Values;

/// <summary>Interns values as UTF-8, so that everything else holds them as integers.</summary>
internal sealed class ValueTable
{
    public const int Null = 0;
    public const int Any = 1;

    private const int FirstBlockSize = 1 << 12;
    private const int LargestBlockSize = 1 << 23;

    private readonly List<byte[]> _blocks = [new byte[FirstBlockSize]];
    private int _blockUsed;
    private Entry[] _entries = new Entry[256];

    // Each slot is a hash above an id plus one, so a probe rarely touches the entry.
    private ulong[] _slots = new ulong[512];
    private ValueOrder? _order;

    public ValueTable()
    {
        Intern(Value.Null);
        Intern(Value.Any);
    }

    public int Count { get; private set; }

    /// <summary>The length of all the texts together.</summary>
    public long Bytes { get; private set; }

    /// <summary>The order of the values so far. It is worked out again only once there are more.</summary>
    public ValueOrder Order => _order?.Count == Count ? _order : _order = new ValueOrder(this);

    public Value this[int id] => new(KindOf(id), Encoding.UTF8.GetString(TextOf(id)));

    public ValueKind KindOf(int id) => _entries[id].Kind;

    /// <summary>The canonical text, unquoted.</summary>
    public ReadOnlySpan<byte> TextOf(int id)
    {
        ref var entry = ref _entries[id];
        return _blocks[entry.Block].AsSpan(entry.Start, entry.Length);
    }

    /// <summary>The value of a count.</summary>
    public BigInteger IntegerOf(int id) => BigInteger.Parse(this[id].Text, CultureInfo.InvariantCulture);

    public int Intern(Value value) => Intern(value.Kind, Encoding.UTF8.GetBytes(value.Text));

    public int Intern(ValueKind kind, ReadOnlySpan<byte> text) => Intern(kind, text, Hash(kind, text));

    /// <summary>
    /// Pulls what interning these values will read into the processor's cache. Their misses then overlap, instead of
    /// following each other. The result means nothing; it only keeps the reads from being optimised away.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Prefetch(ReadOnlySpan<uint> hashes)
    {
        var sum = 0;
        foreach (var hash in hashes)
        {
            // Without a branch, which would wait for the slot: one that holds another value leads to entry 0.
            var slot = _slots[(int)hash & (_slots.Length - 1)];
            var isMatch = (int)((long)((slot >> 32) ^ hash) - 1 >> 63);
            ref var entry = ref _entries[Math.Max(0, ((int)slot & isMatch) - 1)];
            sum += _blocks[entry.Block][entry.Start];
        }

        return sum;
    }

    public int Intern(ValueKind kind, ReadOnlySpan<byte> text, uint hash)
    {
        var mask = _slots.Length - 1;
        var slot = (int)hash & mask;
        for (; _slots[slot] != 0; slot = (slot + 1) & mask)
        {
            var id = (int)_slots[slot] - 1;
            if (_slots[slot] >> 32 == hash && KindOf(id) == kind && TextOf(id).SequenceEqual(text))
            {
                return id;
            }
        }

        Store(kind, text);
        _slots[slot] = HashSlots.Entry(hash, Count);
        if (Count * 2 > _slots.Length)
        {
            _slots = HashSlots.Resize(_slots, _slots.Length * 2);
        }

        return Count - 1;
    }

    public static uint Hash(ValueKind kind, ReadOnlySpan<byte> text)
    {
        var hash = (ulong)kind + ((ulong)text.Length << 8);
        for (; text.Length >= 8; text = text[8..])
        {
            hash = HashSlots.Mix(hash, MemoryMarshal.Read<ulong>(text));
        }

        var tail = 0UL;
        foreach (var b in text)
        {
            tail = BitOperations.RotateLeft(tail, 8) | b;
        }

        return HashSlots.Finish(HashSlots.Mix(hash, tail));
    }

    private void Store(ValueKind kind, ReadOnlySpan<byte> text)
    {
        if (_blockUsed + text.Length >= _blocks[^1].Length)
        {
            var doubled = (int)Math.Min(2L * _blocks[^1].Length, LargestBlockSize);
            _blocks.Add(Arrays.Uninitialized<byte>(Math.Max(doubled, text.Length + 1)));
            _blockUsed = 0;
        }

        Arrays.EnsureLength(ref _entries, Count + 1);
        text.CopyTo(_blocks[^1].AsSpan(_blockUsed));
        _entries[Count++] = new Entry(_blocks.Count - 1, _blockUsed, text.Length, kind);
        _blockUsed += text.Length;
        Bytes += text.Length;
    }

    private readonly record struct Entry(int Block, int Start, int Length, ValueKind Kind);
}
