using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProvGraph.Core.Model.Values;

internal static class Arrays
{
    /// <summary>An array that is not cleared, so its pages take no memory until they are used.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        HugePages.AskFor(array);
        return array;
    }

    /// <summary>
    /// An array of zeros that may be large. It is cleared here, as a page that is read before it is written has to be
    /// asked of the system twice.
    /// </summary>
    public static T[] Cleared<T>(int length)
        where T : unmanaged
    {
        var array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>Replaces an array that is too short by one at least twice as long, whose new part is unset.</summary>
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
        var grown = Uninitialized<T>(Math.Max(length, doubled));
        array.CopyTo(grown, 0);
        return grown;
    }
}
