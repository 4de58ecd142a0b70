using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Theory;

/// <summary>Measures one scheme by selecting from sequences before and after seeded substitutions.</summary>
internal sealed class SchemeTrial(SelectionScheme scheme, double rate, int randomSeed)
{
    private const int ChunkLength = 1 << 16;

    private readonly SeedSelector selector = new(scheme, Machine.BestWidth);
    private readonly Buffer<SeedSite> before = new();
    private readonly Buffer<SeedSite> after = new();
    private readonly GapTally selected = new();
    private readonly GapTally conserved = new();
    private long stretchCount;
    private long baseCount;
    private long kmerCount;

    /// <summary>Letters other than A, C, G and T count for nothing, and break the sequence as its ends do.</summary>
    /// <param name="bases">Upper-case letters.</param>
    /// <param name="advance">Told of each further lot of bases done. It may throw to stop the work.</param>
    public void Add(ReadOnlyMemory<byte> bases, Action<int>? advance = null)
    {
        while (bases.Span.IndexOfAny("ACGT"u8) is >= 0 and int start)
        {
            bases = bases[start..];
            int length = bases.Span.IndexOfAnyExcept("ACGT"u8) is >= 0 and int end ? end : bases.Length;
            AddStretch(bases[..length], advance);
            bases = bases[length..];
        }
    }

    public SchemeMetrics ToMetrics(string method, string source)
    {
        if (kmerCount == 0)
        {
            throw new SyncmersException("NoKmers", $"Cannot measure '{scheme}' on {source}: nowhere do {scheme.K} of A, C, G and T stand in a row.");
        }

        return new SchemeMetrics(scheme, rate, method, source)
        {
            Compression = (double)kmerCount / selected.SeedCount,
            Conservation = (double)(baseCount - conserved.GapSum) / baseCount,
            ConservationUpperBound = CleanRuns.UpperBound(scheme.K, (double)selected.SeedCount / kmerCount, rate),
            L2 = Math.Sqrt(conserved.GapSquareSum / baseCount),
            P90 = conserved.Percentile(90),
            P100 = conserved.Percentile(100),
            SelectedCount = selected.SeedCount,
            ConservedCount = conserved.SeedCount,
            Spread = new(selected.Spread(scheme.K)),
            DistanceDistribution = new(conserved.Distribution()),
        };
    }

    private void AddStretch(ReadOnlyMemory<byte> bases, Action<int>? advance)
    {
        var original = new MemoryWindow(bases);
        var mutated = new SubstitutedBases(bases, rate, SubstitutedBases.Key(randomSeed, stretchCount++));
        for (int from = 0, to; from < bases.Length; from = to)
        {
            to = from + Math.Min(ChunkLength, bases.Length - from);
            SeedChunks.Select(selector, original, from, to, before);
            if (rate > 0)
            {
                SeedChunks.Select(selector, mutated, from, to, after);
            }

            Tally(from, before.Span, rate > 0 ? after.Span : before.Span);
            advance?.Invoke(to - from);
        }

        selected.EndStretch(bases.Length);
        conserved.EndStretch(bases.Length);
        baseCount += bases.Length;
        kmerCount += Math.Max(0, bases.Length - scheme.K + 1);
    }

    [MethodImpl(Jit.Hot)]
    private void Tally(int offset, ReadOnlySpan<SeedSite> originals, ReadOnlySpan<SeedSite> mutants)
    {
        int next = 0;
        foreach (SeedSite seed in originals)
        {
            selected.Add(offset + seed.Start, offset + seed.End);
            while (next < mutants.Length && mutants[next].Start < seed.Start)
            {
                next++;
            }

            if (next < mutants.Length && mutants[next].Start == seed.Start && mutants[next].Hash == seed.Hash && mutants[next].EndAndStrand == seed.EndAndStrand)
            {
                conserved.Add(offset + seed.Start, offset + seed.End);
            }
        }
    }
}
