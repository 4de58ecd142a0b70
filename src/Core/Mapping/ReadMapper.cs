using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Mapping;

/// <summary>
/// One thread's mapper. It chains read after read, aligns the gaps of many reads together, and then finishes each.
/// A read's result depends on its bases alone.
/// </summary>
internal sealed class ReadMapper(SyncmerIndex index, AlignmentHeader header, MapperOptions options)
{
    /// <summary>The staged bases at which the waiting reads are aligned: enough gaps to fill the lanes, yet still in cache.</summary>
    private const int GroupBases = 1 << 20;

    /// <summary>How far along the read an alignment may be extended beyond its chain.</summary>
    private const int MaxExtension = 5000;

    /// <summary>The longest chain that is aligned as one. With its extensions it fits the 28 bits of a CIGAR operation.</summary>
    private const int MaxChainLength = 268_000_000;

    /// <summary>Stands for N in the reference, so that it differs from N in a read, as samtools has it.</summary>
    private const byte UnknownBase = (byte)'n';

    private readonly PackedReference reference = index.Reference;
    private readonly ChainFinder finder = new(index, options);
    private readonly ChainAligner aligner = new(options.Preset.Scoring, options.Preset.ZDrop, options.Width);
    private readonly RecordBuilder builder = new(header, options);
    private readonly PlacementRanker ranker = new(options);
    private readonly List<WaitingRead> waiting = [];
    private readonly List<Chain> chainOfAlignment = [];
    private readonly List<Placement> placements = [];

    /// <summary>Appends each read's records in input order, the primary or unmapped one first.</summary>
    /// <param name="detach">Whether the records must own their memory. If not, they last until the next call.</param>
    [MethodImpl(Jit.Hot)]
    public void Map(IReadOnlyList<SequenceRecord> reads, List<ReadAlignment> results, bool detach, CancellationToken cancellation)
    {
        builder.StartBatch(detach);
        Clear();
        placements.Clear();
        for (int n = 0; n < reads.Count; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            SequenceRecord read = detach ? reads[n].Detach() : reads[n];
            List<Chain> chains = finder.Find(read.Bases.Span, cancellation);
            if (!options.Align)
            {
                foreach (Chain chain in chains)
                {
                    builder.AddChain(read, chain, placements);
                }

                Report(new WaitingRead(read, 0, finder.Reason, finder.IsTruncated), results);
                continue;
            }

            foreach (Chain chain in chains)
            {
                for (Chain? rest = chain; rest is not null;)
                {
                    // All the chains of a chromosome, with their rivals, would not fit one buffer.
                    if (aligner.StagedBases >= GroupBases)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        Finish(results, read);
                    }

                    rest = rest.CutAfter(MaxChainLength, out Chain head);
                    Plan(head, read.Bases.Span);
                }
            }

            waiting.Add(new WaitingRead(read, aligner.Count, chains.Count > 0 ? UnmappedReason.LowScore : finder.Reason, finder.IsTruncated));
            if (aligner.StagedBases >= GroupBases || n == reads.Count - 1)
            {
                Finish(results, read);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Plan(Chain chain, ReadOnlySpan<byte> read)
    {
        Window span = chain.Window;
        Contig contig = reference.Contigs[chain.Contig];
        int before = Math.Min(span.QueryStart - chain.Limits.Start, MaxExtension);
        int after = Math.Min(Math.Min(read.Length, chain.Limits.End) - span.QueryEnd, MaxExtension);
        var window = new Window(
            Math.Max(span.TargetStart - Window.TargetReach(before), contig.IsCircular ? int.MinValue : 0),
            (int)Math.Min((long)span.TargetEnd + Window.TargetReach(after), contig.IsCircular ? int.MaxValue : contig.Length),
            span.QueryStart - before,
            span.QueryEnd + after);

        aligner.Stage(window, out Span<byte> target, out Span<byte> query);
        for (int position = OriginCutter.Wrap(window.TargetStart, contig.Length); !target.IsEmpty; position = 0)
        {
            int length = Math.Min(target.Length, contig.Length - position);
            reference.CopyTo(reference.StartOf(chain.Contig) + position, target[..length], UnknownBase);
            target = target[length..];
        }

        if (chain.IsReverse)
        {
            Bases.ReverseComplement(read.Slice(read.Length - window.QueryEnd, query.Length), query);
        }
        else
        {
            read.Slice(window.QueryStart, query.Length).CopyTo(query);
        }

        aligner.Plan(chain.Anchors);
        while (chainOfAlignment.Count < aligner.Count)
        {
            chainOfAlignment.Add(chain);
        }
    }

    /// <summary>Aligns all that is planned and reports the waiting reads. If the current read is not yet among them, its placements are kept.</summary>
    [MethodImpl(Jit.Hot)]
    private void Finish(List<ReadAlignment> results, SequenceRecord current)
    {
        aligner.Fill();
        for (int n = 0, next = 0; n <= waiting.Count; n++)
        {
            WaitingRead? read = n < waiting.Count ? waiting[n] : null;
            for (; next < (read?.EndAlignment ?? aligner.Count); next++)
            {
                builder.AddAlignment(read?.Read ?? current, chainOfAlignment[next], aligner.Assemble(next), placements);
            }

            if (read is not null)
            {
                Report(read, results);
            }
        }

        Clear();
    }

    [MethodImpl(Jit.Hot)]
    private void Report(WaitingRead read, List<ReadAlignment> results)
    {
        if (placements.Count == 0)
        {
            results.Add(builder.Unmapped(read.Read, read.Reason));
        }
        else
        {
            ranker.Rank(placements, read.IsTruncated, results);
            placements.Clear();
        }
    }

    private void Clear()
    {
        aligner.Clear();
        waiting.Clear();
        chainOfAlignment.Clear();
    }

    /// <param name="EndAlignment">One past the number of the read's last planned alignment.</param>
    /// <param name="Reason">What to report if nothing comes of them.</param>
    private sealed record WaitingRead(SequenceRecord Read, int EndAlignment, UnmappedReason Reason, bool IsTruncated);
}
