using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// One thread's mapper, and the place to start reading. It searches read after read, aligns the candidates of many
/// reads together, and then ranks and reports each. A read's result depends on its bases alone.
/// </summary>
internal sealed class ReadMapper
{
    private readonly MapperOptions options;
    private readonly IMapperCrew? crew;
    private readonly MapTrace? trace;
    private readonly ChainFinder finder;
    private readonly PlacementMaker maker;
    private readonly AlignmentQueue queue;
    private readonly PlacementRanker ranker;
    private readonly RecordBuilder builder;
    private readonly List<WaitingRead> waiting = [];
    private readonly List<Interval> lost = [];

    /// <param name="trace">If given, reads must be mapped one at a time.</param>
    public ReadMapper(
        SyncmerIndex index,
        AlignmentHeader header,
        MapperOptions options,
        IMapperCrew? crew = null,
        MapTrace? trace = null)
    {
        this.options = options;
        this.crew = crew;
        this.trace = trace;
        finder = new ChainFinder(index, options, trace);
        maker = new PlacementMaker(index.Reference, options, trace);
        queue = new AlignmentQueue(index.Reference, options, maker, trace);
        ranker = new PlacementRanker(options, trace);
        builder = new RecordBuilder(index.Reference, header, options);
    }

    /// <summary>Appends each read's records in input order, the primary or unmapped one first.</summary>
    /// <param name="detach">Whether the records must own their memory. If not, they last until the next call.</param>
    [MethodImpl(Jit.Hot)]
    public void Map(
        IReadOnlyList<SequenceRecord> reads, List<ReadAlignment> results, bool detach, CancellationToken cancellation)
    {
        builder.StartBatch(detach);
        queue.Clear();
        waiting.Clear();
        for (int n = 0; n < reads.Count; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            SequenceRecord record = detach ? reads[n].Detach() : reads[n];
            var whole = new Interval(0, record.Length);
            var read = new WaitingRead(record, Search(record, whole, cancellation));
            if (!options.Align)
            {
                ReportChains(read, results);
                continue;
            }

            waiting.Add(read);
            bool hasOverflowed = Queue(read, whole, read.Search.Explanation, cancellation);
            if (hasOverflowed || queue.IsFull || n == reads.Count - 1)
            {
                FinishWaiting(results, cancellation);
            }
        }
    }

    /// <summary>
    /// Finds the candidates for a stretch of a read. A very long one is searched in segments, on all threads.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private SearchResult Search(SequenceRecord read, Interval stretch, CancellationToken cancellation)
    {
        SearchResult result = stretch.Length < 2 * QuerySegment.Length
            ? finder.Find(read, stretch, cancellation)
            : SearchSegments(read, stretch, cancellation);
        trace?.NoteLinks(result.Explanation.Candidates);
        return result;
    }

    private SearchResult SearchSegments(SequenceRecord read, Interval stretch, CancellationToken cancellation)
    {
        var segments = new QuerySegment[stretch.Length / QuerySegment.Length];
        Share(segments.Length, SearchSegment, cancellation);
        return finder.Combine(stretch, segments);

        void SearchSegment(ReadMapper helper, int n) =>
            segments[n] = helper.finder.FindSegment(read, new(StartOf(n), StartOf(n + 1)), cancellation);

        int StartOf(int segment) => stretch.Start + (int)((long)stretch.Length * segment / segments.Length);
    }

    /// <summary>Queues the candidates of a stretch. Returns whether the queue had to be emptied on the way.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Queue(WaitingRead read, Interval stretch, Explanation explanation, CancellationToken cancellation)
    {
        bool hasOverflowed = false;
        foreach (Candidate candidate in explanation.Candidates)
        {
            for (Candidate? rest = candidate; rest is not null;)
            {
                // All the chains of a chromosome, with their rivals, would not fit one buffer.
                if (queue.IsFull)
                {
                    AlignQueued(cancellation);
                    hasOverflowed = true;
                }

                rest = rest.Value.CutAfter(AlignmentQueue.MaxChainLength, out Candidate head);
                queue.Add(read, stretch, head);
            }
        }

        return hasOverflowed;
    }

    [MethodImpl(Jit.Hot)]
    private void FinishWaiting(List<ReadAlignment> results, CancellationToken cancellation)
    {
        AlignQueued(cancellation);
        foreach (WaitingRead read in waiting)
        {
            Retry(read, cancellation);
        }

        AlignQueued(cancellation);
        foreach (WaitingRead read in waiting)
        {
            Report(read, results);
        }

        waiting.Clear();
        maker.Clear();
    }

    /// <summary>What a chain spanned and its alignment then lost is searched once more, as a read of its own.</summary>
    [MethodImpl(Jit.Hot)]
    private void Retry(WaitingRead read, CancellationToken cancellation)
    {
        read.ListLostStretches(lost);
        foreach (Interval stretch in lost)
        {
            trace?.Enter(new(0, read.Record.Length));
            trace?.Note(
                MappingStep.Retry, stretch, TraceOutcome.Changed, $"It is in no alignment, so it is searched alone.");
            Queue(read, stretch, Search(read.Record, stretch, cancellation).Explanation, cancellation);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ReportChains(WaitingRead read, List<ReadAlignment> results)
    {
        foreach (Candidate candidate in read.Search.Explanation.Candidates)
        {
            maker.AddChain(read, candidate);
        }

        Report(read, results);
    }

    [MethodImpl(Jit.Hot)]
    private void Report(WaitingRead read, List<ReadAlignment> results)
    {
        if (read.Placements.Count > 0)
        {
            builder.Add(read, ranker.Rank(read.Record, read.Placements, read.Search.RepeatLength), results);
            return;
        }

        results.Add(builder.Unmapped(read));
        trace?.Enter(new(0, read.Record.Length));
        trace?.Note(
            MappingStep.Rank,
            new Interval(0, read.Record.Length),
            TraceOutcome.Dropped,
            $"Unmapped: {read.Search.Reason}.");
    }

    private void AlignQueued(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        queue.Align((count, task) => Share(count, (helper, n) => task(helper.queue.Aligner, n), cancellation));
    }

    /// <summary>Runs some tasks on the crew's idle threads, or else one after another.</summary>
    private void Share(int tasks, Action<ReadMapper, int> work, CancellationToken cancellation)
    {
        if (crew is not null)
        {
            crew.Run(this, tasks, work, cancellation);
            return;
        }

        for (int n = 0; n < tasks; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            work(this, n);
        }
    }
}
