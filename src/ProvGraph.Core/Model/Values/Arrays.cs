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

    private static T[] Grown<T>(T[] array, int length)
        where T : unmanaged
    {
        var doubled = (int)Math.Min(2L * array.Length, Array.MaxLength);
        var grown = GC.AllocateUninitializedArray<T>(Math.Max(length, doubled));
        array.CopyTo(grown, 0);
        return grown;
    }
}
