using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// Minimizers, ties included. No window that holds a k-mer has a minimum above the k-mer's rank, so the k-mer is
/// the smallest in one of them exactly when the greatest of their minima equals its rank.
/// </summary>
internal unsafe class MinimizerRule : SelectionRule
{
    private readonly RankKernels kernels;
    private readonly int window;
    private readonly Buffer<byte> ranks;
    private readonly Buffer<byte> minima;

    public MinimizerRule(SelectionScheme scheme, VectorWidth width, int capacity)
        : this(scheme, RankKernels.For(width, scheme.K, scheme.Order), capacity)
    {
    }

    protected MinimizerRule(SelectionScheme scheme, RankKernels kernels, int capacity)
    {
        this.kernels = kernels;
        Reading = ReadingOf(scheme);
        window = scheme.Context + 1;
        ranks = new(capacity * kernels.LaneBytes);
        minima = new((capacity + window) * kernels.LaneBytes);
    }

    protected Reading Reading { get; }

    protected byte* Ranks => ranks.Pointer;

    public override void Mark(BaseBlock block, int kmers, ulong* marks)
    {
        kernels.Rank(block, Reading, kmers, Ranks);
        MarkSmallest(kmers, marks);
    }

    /// <summary>Marks the minimizers of <see cref="Ranks"/>. Less than a window has none.</summary>
    protected void MarkSmallest(int kmers, ulong* marks)
    {
        if (kmers < window)
        {
            new Span<ulong>(marks, MarkWords(kmers)).Clear();
            return;
        }

        // A maximum is the complement of the complements' minimum. Windows that overhang an end are padded to lose.
        int padding = (window - 1) * kernels.LaneBytes;
        kernels.SlideMinimum(Ranks, window, kmers - window + 1, minima.Pointer + padding, complement: true);
        new Span<byte>(minima.Pointer, padding).Fill(byte.MaxValue);
        new Span<byte>(minima.Pointer + (kmers * kernels.LaneBytes), padding).Fill(byte.MaxValue);
        kernels.SlideMinimum(minima.Pointer, window, kmers, minima.Pointer, complement: true);
        kernels.MarkEqual(Ranks, [0], minima.Pointer, kmers, marks);
    }
}
