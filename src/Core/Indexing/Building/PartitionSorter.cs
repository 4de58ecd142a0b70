using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// One thread's means to order partitions by bucket and fingerprint. Seeds arrive in ascending position and three
/// stable counting sorts keep that order, in linear time however often a k-mer repeats.
/// It works on <see cref="SeedWord"/>s.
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

    /// <summary>Where the next partition's seeds must be put.</summary>
    public Span<ulong> RoomFor(int count) => new(scratch.Pointer, count);

    /// <summary>Sorts those seeds, and writes the partition's tags, positions and offsets.</summary>
    [MethodImpl(Jit.Hot)]
    public void Sort(int count, ushort* tags, uint* positions, uint* offsets)
    {
        ulong* given = (ulong*)scratch.Pointer;
        ulong* sorted = given + count;
        uint mask = (uint)layout.FingerprintMask;
        uint* cursors = stackalloc uint[256];
        SortByDigit(given, sorted, count, SeedWord.TagShift, mask & 0xFF, cursors);
        SortByDigit(sorted, given, count, SeedWord.TagShift + 8, 0xFF, cursors);

        // Each bucket's cursor ends where the next bucket starts, which turns the cursors into the offsets.
        offsets[0] = 0;
        SortByDigit(given, sorted, count, 64 - layout.BucketBits, (uint)layout.BucketsPerPartition - 1, offsets + 1);

        // Seeds of one k-mer agree in these bits of their upper half: the bucket's and the fingerprint's.
        long keyMask = ((layout.BucketsPerPartition - 1L) << (32 - layout.BucketBits)) | mask;
        long previous = 1L << 32, run = 0, repeats = 0;
        for (nint i = 0; i < count; i++)
        {
            ulong seed = sorted[i];
            tags[i] = (ushort)(seed >> SeedWord.TagShift);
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

    /// <summary>
    /// One counting sort. Seeds are loaded four at a time, since some processors, and many virtual machines, hold every
    /// load back until the addresses of the stores before it are known.
    /// </summary>
    /// <param name="cursors">Room for one for each value up to the mask.</param>
    [MethodImpl(Jit.Hot)]
    private static void SortByDigit(ulong* from, ulong* to, nint count, int shift, ulong mask, uint* cursors)
    {
        new Span<uint>(cursors, (int)mask + 1).Clear();
        ulong* end = from + count;
        ulong* seed = from;
        for (; seed + 4 <= end; seed += 4)
        {
            (ulong a, ulong b, ulong c, ulong d) = (seed[0], seed[1], seed[2], seed[3]);
            cursors[(a >> shift) & mask]++;
            cursors[(b >> shift) & mask]++;
            cursors[(c >> shift) & mask]++;
            cursors[(d >> shift) & mask]++;
        }

        for (; seed < end; seed++)
        {
            cursors[(*seed >> shift) & mask]++;
        }

        CountsToStarts(cursors, (int)mask + 1);
        for (seed = from; seed + 4 <= end; seed += 4)
        {
            (ulong a, ulong b, ulong c, ulong d) = (seed[0], seed[1], seed[2], seed[3]);
            uint placeOfA = cursors[(a >> shift) & mask]++;
            uint placeOfB = cursors[(b >> shift) & mask]++;
            uint placeOfC = cursors[(c >> shift) & mask]++;
            uint placeOfD = cursors[(d >> shift) & mask]++;
            to[placeOfA] = a;
            to[placeOfB] = b;
            to[placeOfC] = c;
            to[placeOfD] = d;
        }

        for (; seed < end; seed++)
        {
            to[cursors[(*seed >> shift) & mask]++] = *seed;
        }
    }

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
