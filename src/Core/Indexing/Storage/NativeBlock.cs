using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>Uninitialised memory outside the GC heap, with room for a vector load to overhang its end.</summary>
internal sealed unsafe class NativeBlock : SafeHandle
{
    public const int Overhang = 64;

    private const int HugePage = PinnedMemory.HugePage;

    private long pressure;

    public NativeBlock(long length)
        : base(0, ownsHandle: true)
    {
        Length = length;
        int alignment = length >= HugePage / 2 && OperatingSystem.IsLinux() ? HugePage : 64;
        nuint size = (nuint)((length + Overhang + alignment - 1) & -alignment);
        try
        {
            SetHandle((nint)NativeMemory.AlignedAlloc(size, (nuint)alignment));
        }
        catch (OutOfMemoryException cause)
        {
            throw SyncmersException.OutOfMemory(
                $"The index needs another {length >> 20} MB, which the system has refused.", cause);
        }

        if (alignment == HugePage)
        {
            PinnedMemory.AdviseHugePages(Pointer, (long)size);
        }
    }

    public long Length { get; }

    public byte* Pointer => (byte*)handle;

    public override bool IsInvalid => handle == 0;

    /// <summary>For memory that may be dropped undisposed: the collector then knows that it is worth finalising.</summary>
    public void ReportToCollector()
    {
        pressure = Length + Overhang;
        GC.AddMemoryPressure(pressure);
    }

    protected override bool ReleaseHandle()
    {
        if (pressure > 0)
        {
            GC.RemoveMemoryPressure(pressure);
        }

        NativeMemory.AlignedFree(Pointer);
        return true;
    }
}
