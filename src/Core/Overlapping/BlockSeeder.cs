using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Overlapping;

/// <summary>Fills <see cref="SeedBlock"/>s; one instance serves one thread.</summary>
internal sealed unsafe class BlockSeeder(OverlapOptions options)
{
    private readonly SeedSelector selector = new(options.Scheme, options.Width);
    private readonly Buffer<SeedSite> sites = new();
    private readonly Buffer<ulong> seeds = new();
    private readonly Buffer<ushort> partitions = new();
    private readonly Buffer<int> counts = new();

    /// <summary>Takes the reads from <paramref name="first"/> on, as far as their numbers and positions fit in a seed.</summary>
    /// <param name="summaries">Gets one item for each read that is taken.</param>
    [MethodImpl(Jit.Hot)]
    public void Fill(SeedBlock block, IReadOnlyList<SequenceRecord> reads, int first, List<ReadSummary> summaries)
    {
        int positionBits = 0, count = 0;
        for (; first + count < reads.Count; count++)
        {
            int needed = Math.Max(positionBits, BitOperations.Log2((uint)reads[first + count].Length) + 1);
            if ((long)count << needed > int.MaxValue)
            {
                break;
            }

            positionBits = needed;
        }

        seeds.Clear();
        partitions.Clear();
        counts.Cleared(SeedBlock.PartitionCount);
        for (int n = 0; n < count; n++)
        {
            SequenceRecord read = reads[first + n];
            selector.Select(read.Bases.Span, sites);
            summaries.Add(new ReadSummary(read.Name, read.Length, Append((uint)n << positionBits << 1), read.SourcePath));
        }

        block.ReadCount = count;
        Deal(block, positionBits);
    }

    /// <summary>Leaves out a seed that repeats the one before it, of which a simple repeat would put millions in one partition.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private int Append(uint read)
    {
        ulong* seed = seeds.Reserve(sites.Count);
        ushort* partition = partitions.Reserve(sites.Count);
        int* count = counts.Pointer;
        nint kept = 0;
        ulong previous = 0;
        for (SeedSite* site = sites.Pointer, end = site + sites.Count; site < end; site++)
        {
            ulong hash = site->Hash;
            if (hash != previous)
            {
                uint endAndStrand = (uint)site->EndAndStrand;
                uint middleAndStrand = (((uint)site->Start + (endAndStrand >> 1)) & ~1u) | (endAndStrand & 1);
                seed[kept] = (hash << 32) | read | middleAndStrand;
                partition[kept++] = (ushort)(hash >> (64 - SeedBlock.PartitionBits));
                count[hash >> (64 - SeedBlock.PartitionBits)]++;
                previous = hash;
            }
        }

        partitions.Count = seeds.Count += (int)kept;
        return (int)kept;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Deal(SeedBlock block, int positionBits)
    {
        ulong* words = block.Words.Reset(seeds.Count + SeedBlock.PartitionCount);
        uint* next = (uint*)counts.Pointer;
        int at = 0;
        for (int n = 0; n < SeedBlock.PartitionCount; n++)
        {
            int count = counts[n];
            words[at] = SeedBlock.Heading(positionBits, count);
            block.Starts[n] = at;
            counts[n] = at + 1;
            at += count + Branchless.Bit(count > 0);
        }

        block.Words.Count = block.Starts[^1] = at;
        ushort* partition = partitions.Pointer;
        for (ulong* seed = seeds.Pointer, end = seed + seeds.Count; seed < end; seed++, partition++)
        {
            words[next[*partition]++] = *seed;
        }
    }
}
