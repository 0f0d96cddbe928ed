using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProvGraph.Core.Model.Values;

internal static class Arrays
{
    /// <summary>
    /// Replaces an array that is too short by one at least twice as long. The new part is not cleared, so it takes no
    /// memory until it is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EnsureLength<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (length > array.Length)
        {
            array = Grown(array, length);
        }
    }

    /// <summary>Whether no item is less than the one before it.</summary>
    public static bool IsSorted<T>(ReadOnlySpan<T> items)
        where T : IComparisonOperators<T, T, bool>
    {
        var i = 1;
        while (i < items.Length && items[i - 1] <= items[i])
        {
            i++;
        }

        return i >= items.Length;
    }

    private static T[] Grown<T>(T[] array, int length)
        where T : unmanaged
    {
        var doubled = (int)Math.Min(2L * array.Length, Array.MaxLength);
        var grown = GC.AllocateUninitializedArray<T>(Math.Max(length, doubled));
        array.CopyTo(grown, 0);
        return grown;
    }
}
