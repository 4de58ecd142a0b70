namespace Syncmers.Mapping;

/// <summary>Memory for the records of one batch, handed out in slices and reused by the next.</summary>
internal sealed class Slab<T>
    where T : unmanaged
{
    private T[] items = [];
    private int used;

    /// <summary>Whether slices must outlive the batch, and so get arrays of their own.</summary>
    private bool detach;

    public void Reset(bool detachSlices) => (used, detach) = (0, detachSlices);

    public Memory<T> Keep(ReadOnlySpan<T> values)
    {
        if (detach)
        {
            return values.ToArray();
        }

        if (values.Length > items.Length - used)
        {
            // Earlier slices keep the old array alive for as long as they need it.
            items = GC.AllocateUninitializedArray<T>(2 * Math.Max(items.Length, Math.Max(values.Length, 1 << 14)));
            used = 0;
        }

        Memory<T> slice = items.AsMemory(used, values.Length);
        values.CopyTo(slice.Span);
        used += values.Length;
        return slice;
    }
}
