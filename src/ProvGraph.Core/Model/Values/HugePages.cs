using System.Runtime.InteropServices;

namespace ProvGraph.Core.Model.Values;

/// <summary>
/// Linux gives a process its memory 4 kB at a time, each on first use, and a large graph needs a hundred thousand such
/// pages. Most systems give 2 MB at a time only where they are asked to.
/// </summary>
internal static unsafe partial class HugePages
{
    private const long PageSize = 2 << 20;
    private const int AdviceToUseHugePages = 14;

    /// <summary>Asks for them in an array that is still unused. It is only advice, so a refusal does no harm.</summary>
    public static void AskFor<T>(T[] array)
        where T : unmanaged
    {
        var bytes = (long)array.Length * sizeof(T);
        if (bytes < 2 * PageSize || !OperatingSystem.IsLinux())
        {
            return;
        }

        fixed (T* start = array)
        {
            var firstWholePage = ((long)start + PageSize - 1) / PageSize * PageSize;
            var end = (long)start + bytes;
            _ = Advise((nint)firstWholePage, (nuint)(end - firstWholePage), AdviceToUseHugePages);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
