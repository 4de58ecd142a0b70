using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>An immutable set of seed hashes. Nearly every look-up misses, and a bit filter answers most of those.</summary>
internal sealed class FrequentKmers
{
    private readonly ulong[] sorted;
    private readonly ulong[] filter;
    private readonly int filterShift;

    public FrequentKmers(ReadOnlySpan<ulong> hashes)
    {
        sorted = hashes.ToArray();
        Array.Sort(sorted);
        filter = new ulong[BitOperations.RoundUpToPowerOf2((uint)(sorted.Length / 2) + 1)];
        filterShift = 58 - BitOperations.Log2((uint)filter.Length);
        foreach (ulong hash in sorted)
        {
            ulong bit = hash >> filterShift;
            filter[bit >> 6] |= 1UL << (int)bit;
        }
    }

    /// <summary>In ascending order.</summary>
    public ReadOnlySpan<ulong> Hashes => sorted;

    [MethodImpl(Jit.Inline)]
    public bool Contains(ulong hash)
    {
        ulong bit = hash >> filterShift;
        return ((filter[bit >> 6] >> (int)bit) & 1) != 0 && Hashes.BinarySearch(hash) >= 0;
    }
}
