using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Comparison;

/// <summary>
/// Where each selected k-mer stands in a genome. An entry is 32 bits of the hash, the strand, and 31 bits of position,
/// so sorting groups equal k-mers. The rare k-mers that share a key cost an extension, which looks at the bases.
/// </summary>
internal sealed class SeedPlaces
{
    public const int ChunkLength = 1 << 16;

    private const ulong PositionMask = int.MaxValue;

    private readonly ulong[] entries;
    private readonly int[] bucketStarts;
    private readonly int bucketShift;

    public SeedPlaces(JoinedGenome genome, SeedSelector selector, Action<int> advance)
    {
        Buffer<SeedSite> seeds = new();
        Buffer<ulong> unsorted = new(genome.Length / 5);
        for (int from = 0; from < genome.Length; from += ChunkLength)
        {
            int to = Math.Min(genome.Length, from + ChunkLength);
            SeedChunks.Select(selector, genome, from, to, seeds);
            Collect(seeds.Span, from, unsorted);
            advance(to - from);
        }

        int bucketBits = Math.Max(1, BitOperations.Log2((uint)unsorted.Count) - 1);
        bucketShift = 64 - bucketBits;
        bucketStarts = new int[(1 << bucketBits) + 1];
        entries = new ulong[unsorted.Count];
        Sort(unsorted.Span);
    }

    public static int PositionOf(ulong entry) => (int)(entry & PositionMask);

    /// <summary>The entries of the k-mers that read the same as <paramref name="seed"/> on the forward strand.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<ulong> Find(SeedSite seed)
    {
        ulong key = KeyOf(seed);
        int bucket = (int)(key >> bucketShift);
        int end = bucketStarts[bucket + 1];
        int first = FirstNotBelow(key, bucketStarts[bucket], end);
        return entries.AsSpan(first, FirstNotBelow(key | PositionMask, first, end) - first);
    }

    [MethodImpl(Jit.Inline)]
    private static ulong KeyOf(SeedSite seed) => (seed.Hash >> 32 << 32) | (seed.IsReverse ? PositionMask + 1 : 0);

    [MethodImpl(Jit.Hot)]
    private static void Collect(ReadOnlySpan<SeedSite> seeds, int offset, Buffer<ulong> unsorted)
    {
        foreach (SeedSite seed in seeds)
        {
            unsorted.Add(KeyOf(seed) | (uint)(offset + seed.Start));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Sort(ReadOnlySpan<ulong> unsorted)
    {
        foreach (ulong entry in unsorted)
        {
            bucketStarts[entry >> bucketShift]++;
        }

        for (int bucket = 1; bucket < bucketStarts.Length; bucket++)
        {
            bucketStarts[bucket] += bucketStarts[bucket - 1];
        }

        foreach (ulong entry in unsorted)
        {
            entries[--bucketStarts[entry >> bucketShift]] = entry;
        }

        for (int bucket = 1; bucket < bucketStarts.Length; bucket++)
        {
            entries.AsSpan(bucketStarts[bucket - 1]..bucketStarts[bucket]).Sort();
        }
    }

    [MethodImpl(Jit.Inline)]
    private int FirstNotBelow(ulong value, int low, int high)
    {
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = entries[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
