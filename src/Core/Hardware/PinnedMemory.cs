using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Syncmers.Hardware;

/// <summary>The storage behind <see cref="Buffer{T}"/>, in code that is not generic and so is compiled ahead of time.</summary>
internal static unsafe class PinnedMemory
{
    public const int HugePage = 2 << 20;

    private const int Overhang = 128;
    private const int CacheLine = 64;

    /// <summary>
    /// Twice the old capacity, or what is needed. Outgrown storage stays resident until a full collection, while
    /// pages that are never touched cost nothing, so a buffer that turns out large goes straight to several megabytes.
    /// </summary>
    public static int NextCapacity(int capacity, long needed, int itemSize)
    {
        long doubled = Math.Max(needed, Math.Min(2L * capacity, int.MaxValue));
        return checked((int)(doubled * itemSize >= HugePage ? Math.Max(doubled, 4 * HugePage / itemSize) : doubled));
    }

    /// <summary>Puts new storage in place of the old, copies the bytes in use, and returns where they now start.</summary>
    public static byte* Replace(ref long[]? storage, byte* start, long used, long size)
    {
        bool isLarge = size >= HugePage;
        long alignment = isLarge ? HugePage : CacheLine;
        long rounded = (size + Overhang + alignment - 1) & -alignment;
        long[] larger = GC.AllocateUninitializedArray<long>(checked((int)((Overhang + alignment + rounded) / sizeof(long))), pinned: true);
        byte* newStart = (byte*)(((long)Unsafe.AsPointer(ref larger[0]) + Overhang + alignment - 1) & -alignment);
        if (isLarge)
        {
            AdviseHugePages(newStart, rounded);
        }

        System.Buffer.MemoryCopy(start, newStart, size, used);
        GC.KeepAlive(storage);
        storage = larger;
        return newStart;
    }

    /// <summary>On Linux, asks for huge pages, which spare most page faults and TLB misses. The memory must start on one.</summary>
    public static void AdviseHugePages(byte* start, long length)
    {
        const int HugePages = 14;
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint advise))
        {
            _ = ((delegate* unmanaged<byte*, nuint, int, int>)advise)(start, (nuint)length, HugePages);
        }
    }
}
