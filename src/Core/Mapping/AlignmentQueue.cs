using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// The candidates of many reads that wait to be aligned together, each with the bases that it may cover.
/// </summary>
internal sealed class AlignmentQueue(
    PackedReference reference, MapperOptions options, PlacementMaker maker, MapTrace? trace)
{
    /// <summary>
    /// The longest chain that is aligned as one. With its extensions it fits the 28 bits of a CIGAR operation.
    /// </summary>
    public const int MaxChainLength = 268_000_000;

    /// <summary>
    /// The staged bases at which the queue is full: enough gaps to fill the lanes, yet still in cache.
    /// </summary>
    private const int FullBases = 1 << 20;

    private readonly List<PlannedAlignment> planned = [];
    private readonly IntronFinder? intronFinder = options.Preset.Splicing is { } splicing
        ? new(reference, splicing, options.Preset.Scoring.Match, options.Preset.ChainCosts.MaxIntron, options.Width)
        : null;

    public ChainAligner Aligner { get; } =
        new(options.Preset.Scoring, options.Preset.ZDrop, options.EndToEnd, options.Width);

    public bool IsFull => Aligner.StagedBases >= FullBases;

    public void Clear()
    {
        Aligner.Clear();
        planned.Clear();
    }

    /// <param name="stretch">The stretch of the read that was searched, along which the candidate counts.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(WaitingRead read, Interval stretch, Candidate candidate)
    {
        Chain chain = candidate.Chain;
        ReadOnlySpan<byte> bases = read.Record.Bases.Span[stretch.Start..stretch.End];
        int offset = stretch.Mirrored(chain.IsReverse, read.Record.Length).Start;
        int extension = MaxExtensionOf(read, chain, offset);
        var usable = new Interval(
            Math.Max(candidate.Limits.Start, chain.Window.QueryStart - extension),
            (int)Math.Min(candidate.Limits.End, (long)chain.Window.QueryEnd + extension));

        // An RNA read is aligned to the contig without its introns, as a DNA read would be.
        ExonMap exons = intronFinder?.Find(chain, bases, usable) ?? ExonMap.None;
        ReadOnlySpan<Anchor> anchors = intronFinder is null ? chain.Anchors : intronFinder.Anchors;
        if (anchors.IsEmpty)
        {
            trace?.Note(MappingStep.Align, chain, TraceOutcome.Dropped, $"It is only a poly-A tail.");
            return;
        }

        Window window = WindowAround(anchors, usable, reference.Contigs[chain.Contig], exons);
        Aligner.Stage(window, out Span<byte> target, out Span<byte> query);
        exons.CopyTo(reference, chain.Contig, window.TargetStart, target);
        Strand.Copy(bases, chain.IsReverse, usable, query);
        var onStrand = new Interval(offset + usable.Start, offset + usable.End);
        EndBonuses bonuses = EndBonuses.For(onStrand, read.Record.Length, options.EndBonus);
        Aligner.Plan(anchors, bonuses, isShared: read.Record.Length >= 2 * QuerySegment.Length);
        planned.Add(new PlannedAlignment(read, offset, candidate, exons));
    }

    /// <summary>Aligns all that waits, and gives each read its placements.</summary>
    /// <param name="share">As for <see cref="ChainAligner.Fill"/>.</param>
    [MethodImpl(Jit.Hot)]
    public void Align(Action<int, Action<ChainAligner, int>> share)
    {
        Aligner.Fill(share);
        for (int n = 0; n < planned.Count; n++)
        {
            maker.AddAlignment(planned[n], Aligner.PathOf(n), trace is null ? 0 : Aligner.GainOf(n));
        }

        Clear();
    }

    /// <summary>The usable read bases, and as much of the contig as extensions over them could want.</summary>
    [MethodImpl(Jit.Inline)]
    private static Window WindowAround(ReadOnlySpan<Anchor> anchors, Interval usable, Contig contig, ExonMap exons)
    {
        (Anchor first, Anchor last) = (anchors[0], anchors[^1]);
        int start = first.Target - EndExtender.TargetReach(first.Query - usable.Start);
        long end = (long)last.Target + last.Span + EndExtender.TargetReach(usable.End - last.Query - last.Span);
        return new Window(
            contig.IsCircular ? start : Math.Max(start, 0),
            (int)Math.Min(end, exons.ToSpliced(contig.IsCircular ? int.MaxValue : contig.Length)),
            usable.Start,
            usable.End);
    }

    /// <summary>
    /// A repeat within a contig that is compared with itself must not be extended onto its own bases.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private int MaxExtensionOf(WaitingRead read, Chain chain, int offset)
    {
        int most = options.EndToEnd ? MaxChainLength : AlignmentSettings.MaxExtension;
        bool isSelf =
            options.SkipSelf && !chain.IsReverse && HitFilter.IsSelf(read.Record, reference.Contigs[chain.Contig]);
        return isSelf ? Math.Min(most, Math.Abs(chain.Anchors[0].Diagonal - offset) / 2) : most;
    }
}
