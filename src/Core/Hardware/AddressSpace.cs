using System.Runtime.InteropServices;

namespace Syncmers.Hardware;

/// <summary>
/// The limit on virtual memory that <c>ulimit -v</c> and some schedulers set on Linux. It counts addresses that are
/// only reserved, and .NET reserves over half of it when it starts.
/// </summary>
internal static unsafe class AddressSpace
{
    /// <summary>In bytes, or null if there is none.</summary>
    public static long? Limit
    {
        get
        {
            const int VirtualMemory = 9;
            long* softAndHard = stackalloc long[2];
            var getLimit = (delegate* unmanaged<int, long*, int>)Function("getrlimit");
            return getLimit is not null && getLimit(VirtualMemory, softAndHard) == 0 && *softAndHard > 0
                ? *softAndHard
                : null;
        }
    }

    /// <summary>What to tell a user whose memory has run out.</summary>
    public static string Advice => Limit is { } limit
        ? $"The limit on virtual memory (ulimit -v) is {limit >> 20} MB, of which .NET reserves over half. "
            + "Raise that limit, or use fewer threads."
        : "Give the job more memory, or use fewer threads.";

    /// <summary>Under a limit, keeps the C library from reserving a pool of 64 MB for each further thread.</summary>
    public static void Conserve()
    {
        const int MostPools = -8;
        if (Limit is not null && Function("mallopt") is not 0 and nint setOption)
        {
            _ = ((delegate* unmanaged<int, int, int>)setOption)(MostPools, 1);
        }
    }

    private static nint Function(string name) =>
        OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint address)
            ? address
            : 0;
}
