using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// One thread's mapper. It chains read after read, aligns the gaps of many reads together, and then finishes each.
/// A read's result depends on its bases alone.
/// </summary>
internal sealed class ReadMapper(SyncmerIndex index, AlignmentHeader header, MapperOptions options, IMapperCrew? crew = null)
{
    /// <summary>The staged bases at which the waiting reads are aligned: enough gaps to fill the lanes, yet still in cache.</summary>
    private const int GroupBases = 1 << 20;

    /// <summary>The longest chain that is aligned as one. With its extensions it fits the 28 bits of a CIGAR operation.</summary>
    private const int MaxChainLength = 268_000_000;

    private readonly PackedReference reference = index.Reference;
    private readonly ChainFinder finder = new(index, options);
    private readonly ChainAligner aligner = new(options.Preset.Scoring, options.Preset.ZDrop, options.EndToEnd, options.Width);
    private readonly IntronFinder? intronFinder = options.Preset.Splicing is { } splicing ? new(index.Reference, splicing, options.Preset.Scoring.Match, options.Preset.ChainCosts.MaxIntron, options.Width) : null;
    private readonly RecordBuilder builder = new(index.Reference, header, options);
    private readonly PlacementRanker ranker = new(options);
    private readonly List<WaitingRead> waiting = [];
    private readonly List<(Candidate Candidate, ExonMap Exons)> planned = [];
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
            SequenceRecord record = detach ? reads[n].Detach() : reads[n];
            SearchResult result = record.Length < 2 * QuerySegment.Length ? finder.Find(record.Bases.Span, cancellation) : FindInSegments(record.Bases, cancellation);
            ReadOnlySpan<Candidate> chains = result.Explanation.Candidates;
            var read = new ChainedRead(record, chains.Length, result.Reason, result.RepeatLength);
            if (!options.Align)
            {
                foreach (Candidate chain in chains)
                {
                    builder.AddChain(read, chain, placements);
                }

                Report(read, results);
                continue;
            }

            foreach (Candidate chain in chains)
            {
                for (Candidate? rest = chain; rest is not null;)
                {
                    // All the chains of a chromosome, with their rivals, would not fit one buffer.
                    if (aligner.StagedBases >= GroupBases)
                    {
                        Finish(results, read, cancellation);
                    }

                    rest = rest.Value.CutAfter(MaxChainLength, out Candidate head);
                    Plan(head, record.Bases.Span);
                }
            }

            waiting.Add(new WaitingRead(read, aligner.Count));
            if (aligner.StagedBases >= GroupBases || n == reads.Count - 1)
            {
                Finish(results, read, cancellation);
            }
        }
    }

    private SearchResult FindInSegments(ReadOnlyMemory<byte> read, CancellationToken cancellation)
    {
        var segments = new QuerySegment[read.Length / QuerySegment.Length];
        Share(segments.Length, (helper, n) => segments[n] = helper.finder.FindIn(read.Span, new(StartOf(n), StartOf(n + 1)), cancellation), cancellation);
        return finder.Combine(read.Length, segments);

        int StartOf(int segment) => (int)((long)read.Length * segment / segments.Length);
    }

    private void Share(int tasks, Action<ReadMapper, int> work, CancellationToken cancellation)
    {
        crew?.Run(this, tasks, work, cancellation);
        for (int n = 0; crew is null && n < tasks; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            work(this, n);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Plan(Candidate candidate, ReadOnlySpan<byte> read)
    {
        Chain chain = candidate.Chain;
        int most = options.EndToEnd ? MaxChainLength : AlignmentSettings.MaxExtension;
        var usable = new Interval(Math.Max(candidate.Limits.Start, chain.Window.QueryStart - most), (int)Math.Min(Math.Min(read.Length, candidate.Limits.End), (long)chain.Window.QueryEnd + most));
        ExonMap exons = intronFinder?.Find(chain, read, usable) ?? ExonMap.None;
        ReadOnlySpan<Anchor> anchors = intronFinder is null ? chain.Anchors : intronFinder.Anchors;
        if (anchors is not [Anchor first, ..])
        {
            return;
        }

        Contig contig = reference.Contigs[chain.Contig];
        Anchor last = anchors[^1];
        var window = new Window(
            Math.Max(first.Target - EndExtender.TargetReach(first.Query - usable.Start), contig.IsCircular ? int.MinValue : 0),
            (int)Math.Min((long)last.Target + last.Span + EndExtender.TargetReach(usable.End - last.Query - last.Span), exons.ToSpliced(contig.IsCircular ? int.MaxValue : contig.Length)),
            usable.Start,
            usable.End);

        aligner.Stage(window, out Span<byte> target, out Span<byte> query);
        exons.CopyTo(reference, chain.Contig, window.TargetStart, target);
        if (chain.IsReverse)
        {
            Bases.ReverseComplement(read.Slice(read.Length - window.QueryEnd, query.Length), query);
        }
        else
        {
            read.Slice(window.QueryStart, query.Length).CopyTo(query);
        }

        aligner.Plan(anchors);
        planned.Add((candidate, exons));
    }

    /// <summary>Aligns all that is planned and reports the waiting reads. If the current read is not yet among them, its placements are kept.</summary>
    [MethodImpl(Jit.Hot)]
    private void Finish(List<ReadAlignment> results, in ChainedRead current, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        aligner.Fill((count, task) => Share(count, (helper, n) => task(helper.aligner, n), cancellation));
        int next = 0;
        foreach (WaitingRead read in waiting)
        {
            for (; next < read.EndAlignment; next++)
            {
                builder.AddAlignment(read.Read, planned[next].Candidate, planned[next].Exons, aligner.PathOf(next), placements);
            }

            Report(read.Read, results);
        }

        for (; next < aligner.Count; next++)
        {
            builder.AddAlignment(current, planned[next].Candidate, planned[next].Exons, aligner.PathOf(next), placements);
        }

        Clear();
    }

    [MethodImpl(Jit.Hot)]
    private void Report(in ChainedRead read, List<ReadAlignment> results)
    {
        if (placements.Count == 0)
        {
            results.Add(builder.Unmapped(read));
        }
        else
        {
            ranker.Rank(placements, results);
            placements.Clear();
        }
    }

    private void Clear()
    {
        aligner.Clear();
        waiting.Clear();
        planned.Clear();
    }

    /// <param name="EndAlignment">One past the number of the read's last planned alignment.</param>
    private readonly record struct WaitingRead(ChainedRead Read, int EndAlignment);
}
