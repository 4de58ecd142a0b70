using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>
/// One thread's means to gather a stretch's seeds and order them by partition, while they are in its cache.
/// </summary>
internal sealed unsafe class StretchCollector(SeedLayout layout, int k)
{
    private readonly ulong[] homopolymers = HomopolymerHashes(k);
    private readonly Buffer<ulong> words = new();
    private readonly Buffer<ushort> partitions = new();
    private readonly Buffer<ulong> ordered = new();
    private readonly int[] counts = new int[layout.PartitionCount];

    /// <param name="origin">What the seeds' starts count from.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(long origin, ReadOnlySpan<SeedSite> seeds)
    {
        int partitionBits = layout.PartitionBits, mask = layout.FingerprintMask;
        ulong a = homopolymers[0], c = homopolymers[1], g = homopolymers[2], t = homopolymers[3];
        ulong* word = words.Reserve(seeds.Length);
        ushort* partition = partitions.Reserve(seeds.Length);
        foreach (ref readonly SeedSite seed in seeds)
        {
            ulong hash = seed.Hash;
            if (hash != a && hash != c && hash != g && hash != t)
            {
                *word++ = SeedWord.Of(seed, origin, partitionBits, mask);
                *partition++ = (ushort)(hash >> (64 - partitionBits));
            }
        }

        words.Count = partitions.Count = (int)(word - words.Pointer);
    }

    /// <summary>Hands the seeds to the store, and is ready for another stretch.</summary>
    [MethodImpl(Jit.Hot)]
    public void Finish(int stretch, PartitionStore store)
    {
        nint count = words.Count;
        ulong* word = words.Pointer, target = ordered.Reset(words.Count);
        ushort* partition = partitions.Pointer;
        fixed (int* cursors = counts)
        {
            for (nint i = 0; i < count; i++)
            {
                cursors[partition[i]]++;
            }

            for (int i = 0, start = 0; i < counts.Length; i++)
            {
                (cursors[i], start) = (start, start + cursors[i]);
            }

            for (nint i = 0; i < count; i++)
            {
                target[cursors[partition[i]]++] = word[i];
            }
        }

        store.Add(stretch, ordered.Span, ends: counts);
        Array.Clear(counts);
        words.Clear();
        partitions.Clear();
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
}
