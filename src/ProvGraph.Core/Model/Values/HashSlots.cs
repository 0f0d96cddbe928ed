using System.Numerics;

namespace ProvGraph.Core.Model.Values;

/// <summary>Open addressing over slots that hold a 32-bit hash above a number from 1. Zero is an empty slot.</summary>
internal static class HashSlots
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    public static ulong Mix(ulong hash, ulong next) => (BitOperations.RotateLeft(hash, 29) ^ next) * GoldenRatio;

    public static uint Finish(ulong hash) => (uint)(((hash ^ (hash >> 32)) * GoldenRatio) >> 32);

    public static ulong Entry(uint hash, int number) => ((ulong)hash << 32) | (uint)number;

    /// <summary>Puts in an entry that is known not to be there.</summary>
    public static void Insert(ulong[] slots, ulong entry)
    {
        var mask = slots.Length - 1;
        var slot = (int)(entry >> 32) & mask;
        while (slots[slot] != 0)
        {
            slot = (slot + 1) & mask;
        }

        slots[slot] = entry;
    }

    public static ulong[] Resize(ulong[] slots, int length)
    {
        var resized = Arrays.Cleared<ulong>(length);
        foreach (var entry in slots)
        {
            if (entry != 0)
            {
                Insert(resized, entry);
            }
        }

        return resized;
    }
}
