using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>A whole file, read-only in memory that other processes share.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    private readonly MemoryMappedViewAccessor view;

    /// <param name="skipped">The bytes at its start that are to count as no part of it.</param>
    public MappedFile(FileStream file, int skipped)
    {
        Length = file.Length - skipped;
        using var mapping = MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = mapping.CreateViewAccessor(0, file.Length, MemoryMappedFileAccess.Read);
        SafeHandle memory = view.SafeMemoryMappedViewHandle;
        byte* start = (byte*)memory.DangerousGetHandle() + view.PointerOffset;
        Pointer = start + skipped;

        // Where the file system can, what is read from the disk then lands in huge pages.
        PinnedMemory.AdviseHugePages(start, file.Length);
    }

    public byte* Pointer { get; }

    public long Length { get; }

    public void Dispose() => view.Dispose();
}
