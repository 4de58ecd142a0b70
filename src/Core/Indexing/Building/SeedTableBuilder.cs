using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// Shows a visitor the seeds of each stretch, and then tells that the stretch has ended, on the same thread.
/// </summary>
internal delegate void SeedScan(Crew crew, SeedVisitor visit, Action<int> endStretch);

/// <summary>
/// Builds a <see cref="SeedTable"/> in two passes: select each stretch's seeds and store them by partition, then
/// gather and sort each partition. Stretches are gathered in order, so the result does not depend on the threads.
/// </summary>
internal static unsafe class SeedTableBuilder
{
    /// <summary>The share of the work that selecting takes.</summary>
    private const double SelectingShare = 0.7;

    /// <param name="layout">All but its buckets.</param>
    public static SeedTable Build(SeedLayout layout, int stretches, SeedScan scan, IndexOptions options, Crew crew)
    {
        using var store = new PartitionStore(layout.PartitionCount, stretches);
        Collect(layout, stretches, scan, options.Scheme.K, store, crew.Stage(0, SelectingShare));
        List<NativeBlock> kept = [];
        try
        {
            return Sort(layout, store, options, crew.Stage(SelectingShare, 1), length =>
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

    private static void Collect(SeedLayout layout, int stretches, SeedScan scan, int k, PartitionStore store, Crew crew)
    {
        var ofStretch = new StretchCollector?[stretches];
        Stack<StretchCollector> idle = [];
        scan(crew, (stretch, origin, seeds) => (ofStretch[stretch] ??= Hire()).Add(origin, seeds), stretch =>
        {
            StretchCollector collector = ofStretch[stretch] ?? Hire();
            collector.Finish(stretch, store);
            lock (idle)
            {
                idle.Push(collector);
            }
        });

        StretchCollector Hire()
        {
            lock (idle)
            {
                return idle.TryPop(out StretchCollector? collector) ? collector : new(layout, k);
            }
        }
    }

    private static SeedTable Sort(
        SeedLayout layout, PartitionStore store, IndexOptions options, Crew crew, Func<long, Section> allocate)
    {
        Section startSection = allocate((layout.PartitionCount + 1L) * sizeof(long));
        long* starts = (long*)startSection.Pointer;
        int largest = CountsToStarts(store.CountByPartition(), starts);
        long total = starts[layout.PartitionCount];
        layout = layout.WithBucketsFor(total);
        Section tags = allocate(total * sizeof(ushort));
        Section positions = allocate(total * sizeof(uint));
        Section offsets = allocate(layout.OffsetCount * sizeof(uint));
        List<PartitionSorter> sorters = [];
        try
        {
            while (sorters.Count < Math.Min(crew.Threads, layout.PartitionCount))
            {
                sorters.Add(new PartitionSorter(layout, largest));
            }

            crew.Run(layout.PartitionCount, (thread, partition) =>
            {
                long first = starts[partition];
                int count = (int)(starts[partition + 1] - first);
                uint* ownOffsets = (uint*)offsets.Pointer + ((long)partition * (layout.BucketsPerPartition + 1));
                store.Take(partition, sorters[thread].RoomFor(count));
                sorters[thread].Sort(
                    count, (ushort*)tags.Pointer + first, (uint*)positions.Pointer + first, ownOffsets);
            });
            int cutoff = options.MaxOccurrence ?? PartitionSorter.FrequentCutoff(sorters, options.FrequentFraction);
            return new SeedTable(layout, cutoff, startSection, offsets, tags, positions);
        }
        finally
        {
            sorters.ForEach(sorter => sorter.Dispose());
        }
    }

    /// <summary>
    /// Writes where each partition starts and where the last ends, and returns the size of the largest.
    /// </summary>
    private static int CountsToStarts(long[] counts, long* starts)
    {
        long largest = starts[0] = 0;
        for (int partition = 0; partition < counts.Length; partition++)
        {
            starts[partition + 1] = starts[partition] + counts[partition];
            largest = Math.Max(largest, counts[partition]);
        }

        return largest <= int.MaxValue
            ? (int)largest
            : throw new SyncmersException(
                "ReferenceTooLarge",
                "The reference repeats the same few seeds more than 2^31 times. Use a sparser scheme.");
    }
}
