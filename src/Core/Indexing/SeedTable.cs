using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>The entries of a <see cref="SeedTable"/> that one k-mer has: consecutive, in ascending position.</summary>
internal struct SeedHits
{
    public long First;
    public int Count;
}

/// <summary>
/// Where the reference's seeds are: six bytes each, in parallel arrays of tags and positions, ordered by bucket,
/// fingerprint and position (see <see cref="SeedLayout"/>). About one look-up in 5,000 meets another k-mer's fingerprint.
/// </summary>
internal sealed unsafe class SeedTable : IDisposable
{
    /// <summary>Seeds that go through each stage together: enough to hide memory latency, few enough for L1.</summary>
    private const int Stride = 128;
    private const int SmallBucket = 16;

    private readonly long* partitionStarts;
    private readonly uint* offsets;
    private readonly ushort* tags;
    private readonly uint* positions;
    private readonly long highPositionMask;

    public SeedTable(SeedLayout layout, int frequentCutoff, Section partitionStarts, Section offsets, Section tags, Section positions)
    {
        Layout = layout;
        FrequentCutoff = frequentCutoff;
        Sections = [partitionStarts, offsets, tags, positions];
        Count = positions.Length / sizeof(uint);
        this.partitionStarts = (long*)partitionStarts.Pointer;
        this.offsets = (uint*)offsets.Pointer;
        this.tags = (ushort*)tags.Pointer;
        this.positions = (uint*)positions.Pointer;
        highPositionMask = layout.HighPositionMask;
    }

    public long Count { get; }

    /// <summary>The top 0.02% of distinct seeds occur more often than this. At least 10, unless the user chose it.</summary>
    public int FrequentCutoff { get; }

    public SeedLayout Layout { get; }

    /// <summary>The arrays, in the constructor's order.</summary>
    public Section[] Sections { get; }

    /// <summary>The position of the seed's start, shifted left once, with 1 for the reverse strand.</summary>
    [MethodImpl(Jit.Inline)]
    public long HitAt(long entry)
    {
        long tag = tags[entry];
        return ((tag & highPositionMask) << 32) | ((long)positions[entry] << 1) | (tag & 1);
    }

    [MethodImpl(Jit.Inline)]
    public void Prefetch(long entry)
    {
        Machine.Prefetch(tags + entry);
        Machine.Prefetch(positions + entry);
    }

    /// <summary>Looks up every seed. Each stage prefetches what the next one reads, and the last one each seed's first hit.</summary>
    [MethodImpl(Jit.Hot)]
    public void Find(ReadOnlySpan<SeedSite> seeds, Span<SeedHits> hits)
    {
        int partitionShift = 64 - Layout.PartitionBits;
        int bucketShift = partitionShift - Layout.BucketBits;
        int mask = Layout.FingerprintMask;
        Vector128<ushort> masks = Vector128.Create((ushort)mask);
        fixed (SeedSite* allSeeds = seeds)
        fixed (SeedHits* allHits = hits[..seeds.Length])
        {
            for (int done = 0; done < seeds.Length; done += Stride)
            {
                SeedSite* seed = allSeeds + done;
                SeedHits* hit = allHits + done;
                nint count = Math.Min(Stride, seeds.Length - done);
                for (nint i = 0; i < count; i++)
                {
                    Machine.Prefetch(offsets + (seed[i].Hash >> bucketShift) + (seed[i].Hash >> partitionShift));
                }

                for (nint i = 0; i < count; i++)
                {
                    ulong partition = seed[i].Hash >> partitionShift;
                    uint* bucket = offsets + (seed[i].Hash >> bucketShift) + partition;
                    long first = partitionStarts[partition] + bucket[0];
                    int size = (int)(bucket[1] - bucket[0]);
                    hit[i].First = first;
                    hit[i].Count = size;
                    Machine.Prefetch(tags + first);
                    Machine.Prefetch(tags + first + size);
                }

                for (nint i = 0; i < count; i++)
                {
                    long first = hit[i].First;
                    int size = hit[i].Count;
                    int fingerprint = SeedLayout.Fingerprint(seed[i].Hash, mask);
                    ushort* bucket = tags + first;
                    int skipped, found;
                    if (size <= SmallBucket)
                    {
                        Vector128<ushort> wanted = Vector128.Create((ushort)fingerprint);
                        Vector128<short> low = Vector128.Equals(Vector128.Load(bucket) & masks, wanted).AsInt16();
                        Vector128<short> high = Vector128.Equals(Vector128.Load(bucket + SecondHalf(size)) & masks, wanted).AsInt16();
                        uint equal = Vector128.NarrowWithSaturation(low, high).ExtractMostSignificantBits() & ((1u << size) - 1);
                        skipped = BitOperations.TrailingZeroCount(equal);
                        found = BitOperations.PopCount(equal);
                    }
                    else
                    {
                        skipped = fingerprint == 0 ? 0 : CountUpTo(bucket, size, fingerprint - 1);
                        found = CountUpTo(bucket, size, fingerprint | (~mask & ushort.MaxValue)) - skipped;
                    }

                    // A miss points at entry 0, so its prefetch costs no memory traffic.
                    first = (first + skipped) & (-found >> 31);
                    hit[i].First = first;
                    hit[i].Count = found;
                    Machine.Prefetch(positions + first);
                }
            }
        }
    }

    public void Dispose()
    {
        foreach (Section section in Sections)
        {
            section.Owner.Dispose();
        }
    }

    /// <summary>8 if a bucket reaches into a second vector, else 0, so that small buckets touch fewer cache lines.</summary>
    [MethodImpl(Jit.Inline)]
    private static int SecondHalf(int size) => ((8 - size) >> 31) & 8;

    /// <summary>
    /// How many tags of a big bucket are at most <paramref name="limit"/>. One frequent k-mer fills most of such a
    /// bucket, so the answer nearly always lies among the tags at either end, which are already in the cache.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static int CountUpTo(ushort* bucket, int size, int limit)
    {
        int head = CountOfSixteenUpTo(bucket, limit);
        int tail = CountOfSixteenUpTo(bucket + size - SmallBucket, limit);
        if (head < SmallBucket | tail > 0)
        {
            return head + ((size - SmallBucket + tail - head) & ((SmallBucket - 1 - head) >> 31));
        }

        int first = 0;
        for (; size > 1; size -= size >> 1)
        {
            first += (size >> 1) & ((bucket[first + (size >> 1)] - limit - 1) >> 31);
        }

        return first + 1;
    }

    [MethodImpl(Jit.Inline)]
    private static int CountOfSixteenUpTo(ushort* sorted, int limit) =>
        BitOperations.PopCount(Vector256.LessThanOrEqual(Vector256.Load(sorted), Vector256.Create((ushort)limit)).ExtractMostSignificantBits());
}
