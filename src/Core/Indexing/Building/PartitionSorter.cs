using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// One thread's means to order partitions by bucket and fingerprint. Seeds arrive in ascending position and three
/// stable counting sorts keep that order, in linear time however often a k-mer repeats. In between, a seed is one
/// word: bucket (16 bits), tag (16), low position (32).
/// </summary>
internal sealed unsafe class PartitionSorter(SeedLayout layout, int largestPartition) : IDisposable
{
    private const int LeastCutoff = 10;
    private const int GreatestCutoff = 65_534;

    private readonly NativeBlock scratch = new(2L * sizeof(ulong) * largestPartition);

    // For n above LeastCutoff, the number of distinct seeds that occur n times or more.
    private readonly long[] atLeast = new long[GreatestCutoff + 2];
    private long distinct;

    /// <summary>The number of occurrences that only this share of the distinct seeds exceeds.</summary>
    public static int FrequentCutoff(IReadOnlyList<PartitionSorter> sorters, double share)
    {
        long allowed = 0;
        foreach (PartitionSorter sorter in sorters)
        {
            allowed += sorter.distinct;
        }

        allowed = (long)(allowed * share);
        for (int cutoff = LeastCutoff; ; cutoff++)
        {
            long above = 0;
            foreach (PartitionSorter sorter in sorters)
            {
                above += sorter.atLeast[cutoff + 1];
            }

            if (above <= allowed || cutoff == GreatestCutoff)
            {
                return cutoff;
            }
        }
    }

    /// <summary>Sorts tags and positions in place, and writes the partition's offsets.</summary>
    [MethodImpl(Jit.Hot)]
    public void Sort(ushort* buckets, ushort* tags, uint* positions, int count, uint* offsets)
    {
        ulong* even = (ulong*)scratch.Pointer;
        ulong* odd = even + count;
        uint mask = (uint)layout.FingerprintMask;
        uint lowMask = mask & 0xFF;
        uint* low = stackalloc uint[512];
        uint* high = low + 256;
        new Span<uint>(low, 512).Clear();
        new Span<uint>(offsets, layout.BucketsPerPartition + 1).Clear();

        // Each bucket's cursor ends where the next bucket starts, which turns the cursors into the offsets.
        uint* cursors = offsets + 1;
        for (nint i = 0; i < count; i++)
        {
            uint tag = tags[i];
            low[tag & lowMask]++;
            high[tag >> 8]++;
            cursors[buckets[i]]++;
        }

        CountsToStarts(low, 256);
        CountsToStarts(high, 256);
        CountsToStarts(cursors, layout.BucketsPerPartition);
        for (nint i = 0; i < count; i++)
        {
            ulong tag = tags[i];
            even[low[tag & lowMask]++] = ((ulong)buckets[i] << 48) | (tag << 32) | positions[i];
        }

        for (nint i = 0; i < count; i++)
        {
            ulong seed = even[i];
            odd[high[(byte)(seed >> 40)]++] = seed;
        }

        for (nint i = 0; i < count; i++)
        {
            ulong seed = odd[i];
            even[cursors[seed >> 48]++] = seed;
        }

        long keyMask = 0xFFFF0000 | mask;
        long previous = 1L << 32, run = 0, repeats = 0;
        for (nint i = 0; i < count; i++)
        {
            ulong seed = even[i];
            tags[i] = (ushort)(seed >> 32);
            positions[i] = (uint)seed;
            long key = (long)(seed >> 32) & keyMask;
            long same = ((key ^ previous) - 1) >> 63;
            previous = key;
            repeats -= same;
            run = (run & same) + 1;
            if (run is > LeastCutoff and <= GreatestCutoff + 1)
            {
                atLeast[run]++;
            }
        }

        distinct += count - repeats;
    }

    public void Dispose() => scratch.Dispose();

    [MethodImpl(Jit.Inline)]
    private static void CountsToStarts(uint* counts, int length)
    {
        uint start = 0;
        for (nint i = 0; i < length; i++)
        {
            uint count = counts[i];
            counts[i] = start;
            start += count;
        }
    }
}
