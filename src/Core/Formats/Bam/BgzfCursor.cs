using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

/// <summary>
/// Reads a BGZF file from any place: a block's offset, shifted left by 16, plus the offset within its content.
/// Damage throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class BgzfCursor : IDisposable
{
    private const int MaxBlock = 1 << 16;

    private readonly SafeFileHandle file;
    private readonly long size;
    private readonly byte[] stored = GC.AllocateUninitializedArray<byte>(MaxBlock);
    private readonly byte[] content = GC.AllocateUninitializedArray<byte>(MaxBlock + 1);
    private long block = -1;
    private long nextBlock;
    private int length;
    private int offset;

    public BgzfCursor(string path)
    {
        file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        size = RandomAccess.GetLength(file);
    }

    /// <summary>Where the next byte is. The end of a block is the start of the next one that holds any.</summary>
    public long Place
    {
        get
        {
            Fill();
            return (block << 16) | (uint)offset;
        }
    }

    public double Progress => (double)block / size;

    /// <summary>Whether the empty block that ends a whole file is there.</summary>
    public bool IsWhole => size >= BgzfEncoder.EndOfFile.Length && ReadStored(size - BgzfEncoder.EndOfFile.Length) is [.., 0, 0, 0, 0];

    /// <summary>False if no block starts where the place says, or it has no such byte.</summary>
    public bool TrySeek(long place)
    {
        if (place < 0 || (place >> 16 != block && !TryLoad(place >> 16)) || (ushort)place > length)
        {
            return false;
        }

        offset = (ushort)place;
        return true;
    }

    /// <summary>Fills the buffer, unless the file ends first.</summary>
    public int Read(Span<byte> buffer)
    {
        int done = 0;
        while (done < buffer.Length && Fill())
        {
            int count = Math.Min(buffer.Length - done, length - offset);
            content.AsSpan(offset, count).CopyTo(buffer[done..]);
            offset += count;
            done += count;
        }

        return done;
    }

    public void Skip(long count)
    {
        for (int step; count > 0 && Fill(); count -= step)
        {
            offset += step = (int)Math.Min(count, length - offset);
        }
    }

    public void Dispose() => file.Dispose();

    private bool Fill()
    {
        while (offset == length && block < size)
        {
            if (!TryLoad(nextBlock))
            {
                throw new InvalidDataException("a BGZF block is damaged or cut off.");
            }
        }

        return offset < length;
    }

    private bool TryLoad(long start)
    {
        ReadOnlySpan<byte> bytes = ReadStored(start);
        if (bytes.IsEmpty && start != size)
        {
            return false;
        }

        (block, nextBlock, offset, length) = (start, start + bytes.Length, 0, 0);
        if (!bytes.IsEmpty)
        {
            using var reader = new GzipReader(new MemoryStream(stored, 0, bytes.Length));
            length = reader.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
            if (length > MaxBlock || length != BinaryPrimitives.ReadInt32LittleEndian(bytes[^4..]))
            {
                throw new InvalidDataException("a BGZF block is damaged: it does not have the size that it declares.");
            }
        }

        return true;
    }

    /// <summary>The whole block that starts here, or nothing.</summary>
    private ReadOnlySpan<byte> ReadStored(long start)
    {
        int read = start < size ? RandomAccess.Read(file, stored, start) : 0, blockLength = BgzfReader.BlockLength(stored.AsSpan(0, read));
        return blockLength >= BgzfEncoder.EndOfFile.Length && blockLength <= read ? stored.AsSpan(0, blockLength) : default;
    }
}
