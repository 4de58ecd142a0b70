using System.Runtime.CompilerServices;
using Syncmers.Simd;

namespace Syncmers.Selection;

/// <summary>
/// Selects a scheme's seeds; one instance serves one thread. A block slides along each stretch of A, C, G and T,
/// the scheme's rule marks k-mers in it, and only the marked k-mers are hashed.
/// </summary>
internal sealed unsafe class SeedSelector
{
    public const int MaxLength = 1 << 30;

    private readonly VectorWidth width;
    private readonly BaseKernels kernels;
    private readonly BaseBlock block;
    private readonly Buffer<ulong> marks;
    private readonly Buffer<int> positions;
    private readonly int k;
    private readonly int context;
    private readonly Reading reading;
    private readonly ulong downsampleLimit;
    private SelectionRule rule;

    public SeedSelector(SelectionScheme scheme, VectorWidth width)
    {
        Scheme = scheme;
        this.width = width;
        k = scheme.K;
        context = scheme.Context;
        reading = SelectionRule.ReadingOf(scheme);
        kernels = BaseKernels.For(width);
        block = new BaseBlock(scheme, kernels);
        marks = new(block.Capacity / 64);
        positions = new(block.Capacity);
        rule = SelectionRule.For(scheme, null, width, block.Capacity);

        // A windowed scheme downsamples in its rule, before it fills the windows.
        downsampleLimit = KmerHash.DownsampleLimit(scheme.Window > 0 ? 1 : scheme.Downsample);
    }

    public SelectionScheme Scheme { get; }

    /// <summary>Turns on Winnowmap's weighting: these k-mers move back in a window's order, and other rules drop them.</summary>
    public FrequentKmers? FrequentKmers
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                rule = SelectionRule.For(Scheme, value, width, block.Capacity);
            }
        }
    }

    /// <summary>Where <see cref="SeedChunks"/> keeps a chunk and its margins.</summary>
    public Buffer<byte> ChunkBases => field ??= new();

    /// <summary>Replaces the contents of <paramref name="seeds"/> with the seeds of upper-case bases, in order of their start.</summary>
    public void Select(ReadOnlySpan<byte> bases, Buffer<SeedSite> seeds)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bases.Length, MaxLength);
        seeds.Clear();
        fixed (byte* sequence = bases)
        {
            for (int from = 0; bases.Length - from >= k;)
            {
                int to = from + kernels.CleanLength(sequence + from, bases.Length - from);
                if (to - from >= k)
                {
                    block.Begin(sequence, from, to);
                    SelectStretch(seeds);
                }

                int gap = to < bases.Length ? bases[to..].IndexOfAny("ACGT"u8) : -1;
                from = gap < 0 ? bases.Length : to + gap;
            }
        }

        if (FrequentKmers is not null && rule is not MinimizerRule)
        {
            Drop(FrequentKmers, seeds);
        }
    }

    [MethodImpl(Hardware.Hot)]
    private static void Drop(FrequentKmers frequent, Buffer<SeedSite> seeds)
    {
        int kept = 0;
        foreach (SeedSite seed in seeds.Span)
        {
            seeds[kept] = seed;
            kept += frequent.Contains(seed.Hash) ? 0 : 1;
        }

        seeds.Count = kept;
    }

    private void SelectStretch(Buffer<SeedSite> seeds)
    {
        // Blocks overlap, so that each k-mer is judged once with all its context in sight.
        for (int first = 0; block.Count >= k; first = context)
        {
            int kmers = block.Count - k + 1;
            int judged = block.IsLast ? kmers : kmers - context;
            rule.Mark(block, kmers, marks.Pointer);
            int count = kernels.ListMarks(marks.Pointer, first, judged, positions.Pointer);
            SeedSite* free = seeds.Reserve(count);
            seeds.Count += (int)((k <= BaseBlock.ShortWord ? WriteShortSeeds(count, free) : WriteLongSeeds(count, free)) - free);
            if (block.IsLast)
            {
                return;
            }

            block.Advance(judged - context);
        }
    }

    // The strand and the downsampling are coin tosses, so both are done in arithmetic: a dropped seed is overwritten.
    [MethodImpl(Hardware.Hot)]
    private SeedSite* WriteShortSeeds(int count, SeedSite* seed)
    {
        byte* forward = block.PackedForward, reverse = block.PackedReverse;
        int* starts = block.Starts, ends = starts + k;
        int origin = block.Origin, spareBits = 64 - (2 * k);
        long mayReverse = reading == Reading.Canonical ? -1 : 0;
        ulong limit = downsampleLimit;
        for (uint* position = (uint*)positions.Pointer, stop = position + count; position < stop; position++)
        {
            nuint at = *position;
            long ahead = (long)BaseBlock.ShortForward(forward, at, spareBits);
            long gain = (long)BaseBlock.ShortReverse(reverse, at, spareBits) - ahead;
            long reversed = (gain & mayReverse) >> 63;
            ulong hash = KmerHash.Of((ulong)(ahead + (gain & reversed)));
            seed->Hash = hash;
            seed->Start = origin + starts[at];
            seed->EndAndStrand = (2 * (origin + ends[at])) - (int)reversed;
            seed += KmerHash.Survives(hash, limit) ? 1 : 0;
        }

        return seed;
    }

    [MethodImpl(Hardware.Hot)]
    private SeedSite* WriteLongSeeds(int count, SeedSite* seed)
    {
        for (int i = 0; i < count; i++)
        {
            int at = positions[i];
            seed->Hash = KmerHash.Of(block.Word(at, k, reading, out bool isReverse));
            seed->Start = block.Origin + block.Starts[at];
            seed->EndAndStrand = (2 * (block.Origin + block.Starts[at + k])) + (isReverse ? 1 : 0);
            seed += KmerHash.Survives(seed->Hash, downsampleLimit) ? 1 : 0;
        }

        return seed;
    }
}
