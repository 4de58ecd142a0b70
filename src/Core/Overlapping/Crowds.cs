using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// Foresees which reads have many overlaps, such as an amplicon among shallow reads, by the largest group that each is in.
/// Threads write it without a lock: a lost value only moves the border of a bundle, which changes no overlap.
/// </summary>
/// <param name="limit">See <see cref="OverlapOptions.MaxOverlapCount"/>.</param>
internal sealed class Crowds(int readCount, int limit)
{
    /// <summary>Smaller groups cannot fill a bundle's output.</summary>
    private const int LeastGroup = 64;

    private readonly ushort[] sizes = new ushort[readCount];

    /// <summary>Roughly the most overlaps that the read lists, or 0 if they are few.</summary>
    public int this[int read] => sizes[read];

    [MethodImpl(Jit.Inline)]
    public void Add(ReadOnlySpan<ulong> group)
    {
        if (group.Length >= LeastGroup)
        {
            Raise(group);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Raise(ReadOnlySpan<ulong> group)
    {
        ushort size = (ushort)Math.Min(group.Length, limit);
        foreach (ulong occurrence in group)
        {
            ref ushort known = ref sizes[Occurrence.Read(occurrence)];
            if (known < size)
            {
                known = size;
            }
        }
    }
}
