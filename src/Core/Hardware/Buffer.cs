using System.Runtime.CompilerServices;

namespace Syncmers.Hardware;

/// <summary>
/// A growable list of plain values that is cleared and reused. Its storage is pinned and starts on a cache
/// line, so kernels may hold <see cref="Pointer"/> until the next call that grows it, and it has 128 spare
/// bytes at each end, so a vector load or store may overhang the items.
/// </summary>
internal sealed unsafe class Buffer<T>
    where T : unmanaged
{
    // Only here to keep the memory behind Pointer alive.
    private long[]? storage;

    public Buffer(int capacity = 64) => Grow(capacity);

    public T* Pointer { get; private set; }

    public int Count { get; set; }

    public int Capacity { get; private set; }

    public Span<T> Span => new(Pointer, Count);

    /// <summary>
    /// An item. Every build checks the index, as the tests' does, but for the one compiled ahead of time.
    /// </summary>
#if AHEAD_OF_TIME
    public ref T this[int index] => ref Pointer[index];
#else
    public ref T this[int index] => ref Span[index];
#endif

    public void Clear() => Count = 0;

    [MethodImpl(Jit.Inline)]
    public void Add(T item)
    {
        *Reserve(1) = item;
        Count++;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(ReadOnlySpan<T> items)
    {
        items.CopyTo(new Span<T>(Reserve(items.Length), items.Length));
        Count += items.Length;
    }

    /// <summary>Makes room for more items and returns where they go. The caller advances <see cref="Count"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public T* Reserve(int more)
    {
        if (more > Capacity - Count)
        {
            Grow((long)Count + more);
        }

        return Pointer + Count;
    }

    /// <summary>Drops the contents and holds <paramref name="count"/> items of undefined value.</summary>
    [MethodImpl(Jit.Inline)]
    public T* Reset(int count)
    {
        Count = 0;
        T* items = Reserve(count);
        Count = count;
        return items;
    }

    /// <summary>Like <see cref="Reset"/>, for code without pointers.</summary>
    public Span<T> Sized(int count) => new(Reset(count), count);

    /// <summary>Drops the contents and holds <paramref name="count"/> zeros.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> Cleared(int count)
    {
        var items = new Span<T>(Reset(count), count);
        items.Clear();
        return items;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long needed)
    {
        int capacity = PinnedMemory.NextCapacity(Capacity, needed, sizeof(T));
        Pointer = (T*)PinnedMemory.Replace(ref storage, (byte*)Pointer, (long)Count * sizeof(T), (long)capacity * sizeof(T));
        Capacity = capacity;
    }
}
