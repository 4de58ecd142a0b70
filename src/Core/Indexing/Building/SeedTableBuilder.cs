using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>
/// Builds a <see cref="SeedTable"/> in three passes: count each stretch's seeds by partition, select them again and
/// scatter them to their partitions, and sort each partition. Selecting twice is cheaper than keeping the seeds, and
/// since every stretch knows where its seeds go, the result does not depend on the threads.
/// </summary>
internal sealed unsafe class SeedTableBuilder
{
    private readonly ulong[] homopolymers;
    private SeedLayout layout;

    // By stretch and partition: first the number of seeds, then the entry where the next one goes.
    private readonly long[] cursors;

    private ushort* buckets;
    private ushort* tags;
    private uint* positions;

    private SeedTableBuilder(SeedLayout layout, int k, int stretches)
    {
        this.layout = layout;
        homopolymers = HomopolymerHashes(k);
        cursors = new long[stretches * layout.PartitionCount];
    }

    /// <param name="layout">All but its buckets.</param>
    /// <param name="scan">Shows a visitor the same seeds each time; see <see cref="ReferenceScanner.Scan"/>.</param>
    public static SeedTable Build(SeedLayout layout, int stretches, Action<Crew, SeedVisitor> scan, IndexOptions options, Crew crew)
    {
        List<NativeBlock> kept = [];
        try
        {
            return new SeedTableBuilder(layout, options.Scheme.K, stretches).Build(scan, options, crew, length =>
            {
                kept.Add(new NativeBlock(length));
                return new Section(kept[^1]);
            });
        }
        catch
        {
            kept.ForEach(block => block.Dispose());
            throw;
        }
    }

    /// <summary>
    /// A homopolymer's k-mers tie everywhere, so many schemes select them all. They place no read and would swamp
    /// their bucket.
    /// </summary>
    private static ulong[] HomopolymerHashes(int k)
    {
        UInt128 polyT = UInt128.MaxValue >> (128 - (2 * k));
        UInt128 polyC = polyT / 3;
        return [KmerHash.Of(UInt128.Zero), KmerHash.Of(polyC), KmerHash.Of(polyT - polyC), KmerHash.Of(polyT)];
    }

    private SeedTable Build(Action<Crew, SeedVisitor> scan, IndexOptions options, Crew crew, Func<long, Section> allocate)
    {
        scan(crew.Stage(0, 0.3), Count);
        Section startSection = allocate((layout.PartitionCount + 1L) * sizeof(long));
        long* starts = (long*)startSection.Pointer;
        int largest = CountsToCursors(starts);
        long total = starts[layout.PartitionCount];
        layout = layout.WithBucketsFor(total);

        Section tagSection = allocate(total * sizeof(ushort));
        Section positionSection = allocate(total * sizeof(uint));
        using var bucketBlock = new NativeBlock(total * sizeof(ushort));
        tags = (ushort*)tagSection.Pointer;
        positions = (uint*)positionSection.Pointer;
        buckets = (ushort*)bucketBlock.Pointer;
        scan(crew.Stage(0.3, 0.75), Scatter);

        Section offsets = allocate(layout.OffsetCount * sizeof(uint));
        List<PartitionSorter> sorters = [];
        try
        {
            while (sorters.Count < Math.Min(crew.Threads, layout.PartitionCount))
            {
                sorters.Add(new PartitionSorter(layout, largest));
            }

            crew.Stage(0.75, 1).Run(layout.PartitionCount, (thread, partition) =>
            {
                long first = starts[partition];
                uint* own = (uint*)offsets.Pointer + ((long)partition * (layout.BucketsPerPartition + 1));
                sorters[thread].Sort(buckets + first, tags + first, positions + first, (int)(starts[partition + 1] - first), own);
            });
            return new SeedTable(layout, options.MaxOccurrence ?? PartitionSorter.FrequentCutoff(sorters, options.FrequentFraction), startSection, offsets, tagSection, positionSection);
        }
        finally
        {
            sorters.ForEach(sorter => sorter.Dispose());
        }
    }

    /// <summary>Writes where each partition starts, and returns the size of the largest.</summary>
    private int CountsToCursors(long* starts)
    {
        long total = 0, largest = 0;
        int partitions = layout.PartitionCount;
        for (int partition = 0; partition < partitions; partition++)
        {
            starts[partition] = total;
            for (int i = partition; i < cursors.Length; i += partitions)
            {
                (cursors[i], total) = (total, total + cursors[i]);
            }

            largest = Math.Max(largest, total - starts[partition]);
        }

        starts[partitions] = total;
        return largest <= int.MaxValue
            ? (int)largest
            : throw new SyncmersException("ReferenceTooLarge", "The reference repeats the same few seeds more than 2^31 times. Use a sparser scheme.");
    }

    [MethodImpl(Jit.Hot)]
    private void Count(int stretch, long origin, ReadOnlySpan<SeedSite> seeds)
    {
        int shift = 64 - layout.PartitionBits;
        ulong a = homopolymers[0], c = homopolymers[1], g = homopolymers[2], t = homopolymers[3];
        fixed (long* counts = &cursors[stretch * layout.PartitionCount])
        {
            foreach (ref readonly SeedSite seed in seeds)
            {
                ulong hash = seed.Hash;
                if (hash != a && hash != c && hash != g && hash != t)
                {
                    counts[hash >> shift]++;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Scatter(int stretch, long origin, ReadOnlySpan<SeedSite> seeds)
    {
        int partitionShift = 64 - layout.PartitionBits;
        int bucketShift = partitionShift - layout.BucketBits;
        int bucketMask = layout.BucketsPerPartition - 1;
        int mask = layout.FingerprintMask;
        ulong a = homopolymers[0], c = homopolymers[1], g = homopolymers[2], t = homopolymers[3];
        fixed (long* next = &cursors[stretch * layout.PartitionCount])
        {
            foreach (ref readonly SeedSite seed in seeds)
            {
                ulong hash = seed.Hash;
                if (hash != a && hash != c && hash != g && hash != t)
                {
                    long entry = next[hash >> partitionShift]++;
                    long position = origin + seed.Start;
                    buckets[entry] = (ushort)((int)(hash >> bucketShift) & bucketMask);
                    tags[entry] = (ushort)(SeedLayout.Fingerprint(hash, mask) | ((int)(position >> 32) << 1) | (seed.EndAndStrand & 1));
                    positions[entry] = (uint)position;

                    // The processor cannot foresee so many streams of writes.
                    Machine.Prefetch(buckets + entry + 32);
                    Machine.Prefetch(tags + entry + 32);
                    Machine.Prefetch(positions + entry + 16);
                }
            }
        }
    }
}
