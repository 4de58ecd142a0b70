using Syncmers.Indexing;

namespace Syncmers.Overlapping;

/// <summary>Words in an <see cref="Arena"/>, valid until it is cleared.</summary>
internal readonly unsafe struct Words(ulong* pointer, int count)
{
    public ulong* Pointer => pointer;

    public Span<ulong> Span => new(pointer, count);
}

/// <summary>Memory outside the managed heap, which any thread takes in pieces and which is given back all at once.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const long SlabBytes = 16 << 20;

    private readonly List<NativeBlock> slabs = [];
    private int current;
    private long used;

    /// <summary>The bytes that have been taken.</summary>
    public long Size { get; private set; }

    public Words Take(int count)
    {
        long bytes = (long)count * sizeof(ulong);
        lock (slabs)
        {
            for (; current < slabs.Count && slabs[current].Length - used < bytes; current++)
            {
                used = 0;
            }

            if (current == slabs.Count)
            {
                slabs.Add(new NativeBlock(Math.Max(SlabBytes, bytes)));
            }

            used += bytes;
            Size += bytes;
            return new Words((ulong*)(slabs[current].Pointer + used - bytes), count);
        }
    }

    public Words Keep(ReadOnlySpan<ulong> words)
    {
        Words copy = Take(words.Length);
        words.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>Keeps the memory for the next use, which then meets no page faults.</summary>
    public void Clear() => (current, used, Size) = (0, 0, 0);

    /// <summary>Gives the memory back to the system. The arena can be used again.</summary>
    public void Dispose()
    {
        slabs.ForEach(slab => slab.Dispose());
        slabs.Clear();
        Clear();
    }
}
