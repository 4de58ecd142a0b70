using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// The seeds of each stretch, as <see cref="SeedWord"/>s, until their partitions are sorted. Neighbouring partitions
/// form a group, whose memory is freed when they have been taken. So the store shrinks as the table grows.
/// </summary>
internal sealed unsafe class PartitionStore : IDisposable
{
    /// <summary>
    /// More than the C library keeps for itself when it is freed. Pages that are never touched cost nothing.
    /// </summary>
    private const long BlockSize = 34 << 20;

    private readonly int partitions;
    private readonly int partitionsInGroup;
    private readonly Group[] groups;

    // By stretch, then by partition.
    private readonly Slice[] slices;

    public PartitionStore(int partitions, int stretches)
    {
        this.partitions = partitions;
        groups = new Group[Math.Clamp(partitions / 64, 1, 16)];
        partitionsInGroup = partitions / groups.Length;
        slices = new Slice[stretches * partitions];
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i] = new Group { PartitionsLeft = partitionsInGroup };
        }
    }

    /// <summary>Takes a stretch's seeds, on any thread.</summary>
    /// <param name="words">In the order of their partitions.</param>
    /// <param name="ends">Where each partition ends among them.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(int stretch, ReadOnlySpan<ulong> words, ReadOnlySpan<int> ends)
    {
        for (int partition = 0, start = 0; partition < partitions;)
        {
            int groupEnd = partition + partitionsInGroup;
            ulong* place = groups[partition / partitionsInGroup].Keep(words[start..ends[groupEnd - 1]]);
            for (; partition < groupEnd; start = ends[partition++])
            {
                slices[(stretch * partitions) + partition] = new Slice((nint)place, ends[partition] - start);
                place += ends[partition] - start;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public long[] CountByPartition()
    {
        long[] counts = new long[partitions];
        for (int i = 0; i < slices.Length; i++)
        {
            counts[i & (partitions - 1)] += slices[i].Count;
        }

        return counts;
    }

    /// <summary>Copies out a partition's seeds in ascending position, once, on any thread.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take(int partition, Span<ulong> words)
    {
        const int PrefetchedSeeds = 64;
        for (int i = partition; i < slices.Length; i += partitions)
        {
            if (i + (2 * partitions) < slices.Length && slices[i + (2 * partitions)] is var coming)
            {
                int size = sizeof(ulong) * Math.Min(coming.Count, PrefetchedSeeds);
                Machine.PrefetchFar(new ReadOnlySpan<byte>((void*)coming.First, size));
            }

            new ReadOnlySpan<ulong>((void*)slices[i].First, slices[i].Count).CopyTo(words);
            words = words[slices[i].Count..];
        }

        Group group = groups[partition / partitionsInGroup];
        if (Interlocked.Decrement(ref group.PartitionsLeft) == 0)
        {
            group.Free();
        }
    }

    public void Dispose() => Array.ForEach(groups, group => group.Free());

    private readonly record struct Slice(nint First, int Count);

    private sealed class Group
    {
        public int PartitionsLeft;

        private readonly List<NativeBlock> blocks = [];
        private long used;

        public ulong* Keep(ReadOnlySpan<ulong> words)
        {
            long size = (long)words.Length * sizeof(ulong);
            ulong* place;
            lock (blocks)
            {
                if (blocks.Count == 0 || used + size > blocks[^1].Length)
                {
                    blocks.Add(new NativeBlock(Math.Max(size, BlockSize)));
                    used = 0;
                }

                place = (ulong*)(blocks[^1].Pointer + used);
                used += size;
            }

            words.CopyTo(new Span<ulong>(place, words.Length));
            return place;
        }

        public void Free() => blocks.ForEach(block => block.Dispose());
    }
}
