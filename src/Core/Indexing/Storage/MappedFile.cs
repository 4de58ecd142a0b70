using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>A whole file, read-only in memory that other processes share.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    private readonly MemoryMappedViewAccessor view;

    public MappedFile(FileStream file)
    {
        Length = file.Length;
        using var mapping = MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = mapping.CreateViewAccessor(0, Length, MemoryMappedFileAccess.Read);
        SafeHandle memory = view.SafeMemoryMappedViewHandle;
        Pointer = (byte*)memory.DangerousGetHandle() + view.PointerOffset;

        // Where the file system can, what is read from the disk then lands in huge pages.
        PinnedMemory.AdviseHugePages(Pointer, Length);
    }

    public byte* Pointer { get; }

    public long Length { get; }

    public void Dispose() => view.Dispose();
}
