using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Fills a buffer from any place in a file, on any thread. It gives fewer bytes only at the end.</summary>
internal delegate int ReadAt(long offset, Span<byte> buffer);

/// <summary>One thread's place in a compressed file, counted in bits. Past the file's end it reads zeros.</summary>
internal sealed class StoredBits(ReadAt read)
{
    private const int Capacity = 1 << 16;

    private readonly byte[] held = GC.AllocateUninitializedArray<byte>(Capacity + sizeof(ulong));
    private long heldFrom;
    private int heldLength;
    private long fileLength = long.MaxValue;

    public long Position { get; set; }

    /// <summary>Whether bits have been taken that the file does not have.</summary>
    public bool IsPastEnd => (Position + 7) >> 3 > fileLength;

    /// <summary>
    /// The bytes at hand, from the one that holds the position. There are at least eight, or all the rest.
    /// </summary>
    public ReadOnlySpan<byte> Bytes
    {
        get
        {
            int start = Reach();
            return held.AsSpan(start, heldLength - start);
        }
    }

    /// <summary>The coming 57 bits or more, the first one lowest.</summary>
    [MethodImpl(Jit.Inline)]
    public ulong Peek() => BinaryPrimitives.ReadUInt64LittleEndian(held.AsSpan(Reach())) >> (int)(Position & 7);

    /// <summary>Takes up to 32 bits.</summary>
    [MethodImpl(Jit.Inline)]
    public uint Take(int count)
    {
        ulong bits = Peek() & ((1UL << count) - 1);
        Position += count;
        return (uint)bits;
    }

    public void SkipToByte() => Position = (Position + 7) & ~7;

    /// <summary>Where the position lies among the bytes held, once it does.</summary>
    [MethodImpl(Jit.Inline)]
    private int Reach()
    {
        long start = (Position >> 3) - heldFrom;
        return start >= 0 && start + sizeof(ulong) <= heldLength ? (int)start : Load();
    }

    private int Load()
    {
        long offset = Position >> 3;
        if (offset < heldFrom || heldFrom + heldLength < fileLength)
        {
            heldLength = read(heldFrom = offset, held.AsSpan(0, Capacity));
            held.AsSpan(heldLength, sizeof(ulong)).Clear();
            fileLength = heldLength < Capacity ? offset + heldLength : fileLength;
        }

        return (int)Math.Min(offset - heldFrom, heldLength);
    }
}
