using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>
/// Finds the 0.02% most frequent of a reference's distinct k-mers, in bounded memory. The first pass counts all k-mers
/// in at most 2^27 shared cells, and estimates how many are distinct from a sample of the hashes. A cell's count bounds
/// those of its k-mers, so the second pass need only count the k-mers of the fullest cells exactly.
/// </summary>
internal sealed unsafe class FrequentKmerCounter
{
    /// <summary>0.02%, as in Winnowmap and minimap2.</summary>
    public const int OneIn = 5000;

    private const int MostCellBits = 27;
    private const int SampleBits = 18;
    private const int LeastCandidateCells = 1 << 16;
    private const int Lookahead = 16;

    private readonly HashSet<ulong> sample = [];
    private readonly Dictionary<ulong, int> counts = [];
    private readonly uint* cells;
    private readonly int cellShift;
    private readonly ulong sampleMask;
    private uint floor;

    private FrequentKmerCounter(uint* cells, int cellBits, int lengthBits)
    {
        this.cells = cells;
        cellShift = 64 - cellBits;
        sampleMask = (1UL << Math.Max(0, lengthBits - SampleBits)) - 1;
    }

    /// <summary>The frequent k-mers' hashes, in ascending order.</summary>
    public static ulong[] Find(PackedReference reference, SelectionScheme scheme, VectorWidth width, Crew crew)
    {
        var everyKmer = SelectionScheme.Parse(
            FormattableString.Invariant($"minimizer k={scheme.K} w=1{(scheme.Hpc ? " hpc" : "")}{(scheme.IsStrandSymmetric ? "" : " strand=forward")}"));
        var scanner = new ReferenceScanner(reference, () => new SeedSelector(everyKmer, width), crew.Threads);
        int lengthBits = BitOperations.Log2((ulong)reference.TotalLength);
        int cellBits = Math.Min(lengthBits + 2, MostCellBits);
        using var block = new NativeBlock((long)sizeof(uint) << cellBits);
        var cells = new Span<uint>(block.Pointer, 1 << cellBits);
        cells.Clear();

        var counter = new FrequentKmerCounter((uint*)block.Pointer, cellBits, lengthBits);
        scanner.Scan(crew.Stage(0, 0.5), counter.CountCells);
        long wanted = counter.sample.Count * (long)(counter.sampleMask + 1) / OneIn;
        counter.floor = FloorFor(cells, Math.Clamp(2 * wanted, LeastCandidateCells, 16 * LeastCandidateCells));
        scanner.Scan(crew.Stage(0.5, 1), counter.CountCandidates);
        return counter.Top(wanted);
    }

    /// <summary>The least count, from 1 up, that at most <paramref name="allowed"/> cells exceed.</summary>
    [MethodImpl(Jit.Hot)]
    private static uint FloorFor(ReadOnlySpan<uint> cells, long allowed)
    {
        var histogram = new int[1 << 16];
        foreach (uint count in cells)
        {
            histogram[Math.Min(count, ushort.MaxValue)]++;
        }

        uint floor = ushort.MaxValue;
        while (floor > 1 && (allowed -= histogram[floor]) >= 0)
        {
            floor--;
        }

        return floor;
    }

    [MethodImpl(Jit.Hot)]
    private void CountCells(int stretch, long origin, ReadOnlySpan<SeedSite> kmers)
    {
        for (int i = 0; i < kmers.Length; i++)
        {
            Machine.Prefetch(cells + (kmers[Math.Min(i + Lookahead, kmers.Length - 1)].Hash >> cellShift));
            Interlocked.Increment(ref cells[kmers[i].Hash >> cellShift]);
        }

        lock (sample)
        {
            foreach (ref readonly SeedSite kmer in kmers)
            {
                if (((kmer.Hash >> 16) & sampleMask) == 0)
                {
                    sample.Add(kmer.Hash);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CountCandidates(int stretch, long origin, ReadOnlySpan<SeedSite> kmers)
    {
        const int Held = 1024;
        Span<ulong> candidates = stackalloc ulong[Held];
        for (int i = 0; i < kmers.Length;)
        {
            int found = 0;
            for (; i < kmers.Length && found < Held; i++)
            {
                candidates[found] = kmers[i].Hash;
                found += cells[kmers[i].Hash >> cellShift] > floor ? 1 : 0;
            }

            lock (counts)
            {
                foreach (ulong hash in candidates[..found])
                {
                    ref int count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, hash, out _);
                    count += count < int.MaxValue ? 1 : 0;
                }
            }
        }
    }

    // Every k-mer that occurs more often than the floor was counted. Those that tie at the limit are all left out.
    private ulong[] Top(long wanted)
    {
        int[] repeated = [.. counts.Values.Where(count => count > floor).OrderDescending()];
        long limit = wanted < repeated.Length ? repeated[wanted] : floor;
        return [.. counts.Where(kmer => kmer.Value > limit).Select(kmer => kmer.Key).Order()];
    }
}
