using System.Globalization;
using Syncmers.Hardware;
using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>Keeps the groups of all partitions where their seeds were, in memory or on disk, and indexes them for a part of the reads.</summary>
internal sealed class GroupStore(MemoryBudget budget, string neighbour) : IDisposable
{
    private readonly Arena memory = new();
    private readonly ScratchFile file = new(neighbour);
    private readonly Words[] held = new Words[SeedBlock.PartitionCount];
    private readonly long[] starts = new long[SeedBlock.PartitionCount];
    private readonly int[] counts = new int[SeedBlock.PartitionCount];
    private Buffer<ulong>?[] landings = [];
    private bool isOnDisk;

    /// <summary>Groups the seeds, and returns their <see cref="DepthSample.Median"/>.</summary>
    public int Fill(SeedStore seeds, ReadSet reads, Crowds crowds, Crew crew)
    {
        isOnDisk = seeds.IsOnDisk;
        landings = new Buffer<ulong>?[crew.Threads];
        var groupers = new SeedGrouper?[crew.Threads];
        long perThread = Math.Max(1, seeds.LargestPartition * SeedGrouper.BytesPerSeed), room = isOnDisk ? budget.ForTables : budget.ForTables / 5;
        if (seeds.LargestPartition >= 1 << SeedBlock.CountBits)
        {
            throw new SyncmersException(
                "TooManyReads", string.Create(CultureInfo.InvariantCulture, $"The reads have {seeds.SeedCount:N0} seeds, which is too many. Take fewer reads, or a sparser -Scheme."));
        }

        crew.AtMost(room / perThread).Run(SeedBlock.PartitionCount, (thread, partition) =>
        {
            ReadOnlySpan<ulong> groups = seeds.Group(partition, groupers[thread] ??= new(reads, seeds.SeedCount, crowds), landings[thread] ??= new());
            counts[partition] = groups.Length;
            if (isOnDisk)
            {
                starts[partition] = file.Add(groups);
            }
            else
            {
                held[partition] = memory.Keep(groups);
            }
        });

        return DepthSample.Median(groupers.OfType<SeedGrouper>().Select(grouper => grouper.Depths), reads.BaseCount);
    }

    /// <summary>
    /// Fills the index, and returns its size as a share of the budget. Above 1 the index is unfinished, and the size is foreseen
    /// from the partitions that did fit. Groups that are in memory leave room for the index of all reads.
    /// </summary>
    /// <param name="mustFit">False for an index that cannot be made any smaller.</param>
    public double Index(GroupIndex index, Arena part, bool mustFit, Func<int, GroupIndex.Scratch> scratchOf, Crew crew)
    {
        long room = isOnDisk ? budget.ForTables : long.MaxValue;
        int done = 0;
        part.Clear();
        crew.Run(SeedBlock.PartitionCount, (thread, partition) =>
        {
            if (part.Size <= room || !mustFit)
            {
                Words groups = isOnDisk ? part.Keep(index.Relevant(file.Read(starts[partition], counts[partition], landings[thread] ??= new()))) : held[partition];
                index.Add(partition, groups, part, scratchOf(thread));
                Interlocked.Increment(ref done);
            }
        });

        return done == SeedBlock.PartitionCount ? Math.Min(1, (double)part.Size / room) : (double)part.Size * SeedBlock.PartitionCount / done / room;
    }

    public void Dispose()
    {
        memory.Dispose();
        file.Dispose();
    }
}
