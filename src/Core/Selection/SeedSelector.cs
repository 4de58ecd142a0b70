using System.Runtime.CompilerServices;
using Syncmers.Hardware;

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
    private readonly SeedWriter writer;
    private readonly int k;
    private readonly int context;
    private SelectionRule rule;

    public SeedSelector(SelectionScheme scheme, VectorWidth width)
    {
        Scheme = scheme;
        this.width = width;
        k = scheme.K;
        context = scheme.Context;
        kernels = BaseKernels.For(width);
        block = new BaseBlock(scheme, kernels);
        marks = new(block.Capacity / 64);
        positions = new(block.Capacity);
        rule = SelectionRule.For(scheme, null, width, block.Capacity);
        writer = new SeedWriter(scheme, block, width);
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
    [MethodImpl(Jit.Hot)]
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

    [MethodImpl(Jit.Hot)]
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

    [MethodImpl(Jit.Hot)]
    private void SelectStretch(Buffer<SeedSite> seeds)
    {
        // Blocks overlap, so that each k-mer is judged once with all its context in sight.
        for (int first = 0; block.Count >= k; first = context)
        {
            int kmers = block.Count - k + 1;
            int judged = block.IsLast ? kmers : kmers - context;
            rule.Mark(block, kmers, marks.Pointer);
            writer.Append(positions.Pointer, kernels.ListMarks(marks.Pointer, first, judged, positions.Pointer), seeds);
            if (block.IsLast)
            {
                return;
            }

            block.Advance(judged - context);
        }
    }
}
