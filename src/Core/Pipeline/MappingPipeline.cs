using System.Runtime.ExceptionServices;
using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>
/// Maps files and records on equal worker threads, with output in input order and no barrier. A worker takes its turn
/// to read a batch, maps it, and parks the result. Results leave in order: to a file through whichever worker finds
/// the next one parked, or as objects through the one thread that calls the public methods. A worker needs one of a
/// few <see cref="MappedBatch"/>es before it may read, which bounds memory. An error takes its batch's place in the order.
/// </summary>
internal sealed class MappingPipeline : IDisposable
{
    private const int BatchesPerThread = 3;
    private const int PollMilliseconds = 50;
    private const int TrickleMilliseconds = 200;

    private readonly object gate = new();
    private readonly Func<MapReads> createMapper;
    private readonly PipelineOptions options;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource stop = new();
    private readonly ReadFeed feed;
    private readonly Stack<MappedBatch> spare = new();
    private readonly MappedBatch?[] parked;
    private readonly List<BatchWorker> workers = [];
    private long started;
    private long delivered;
    private long deliveredBases;
    private long? idleSince;
    private int running;
    private bool isReading;
    private bool isWriting;
    private bool isDoomed;
    private Exception? failure;

    public MappingPipeline(Func<MapReads> createMapper, PipelineOptions options, CancellationToken cancellation)
    {
        this.createMapper = createMapper;
        this.options = options;
        this.cancellation = cancellation;
        feed = new ReadFeed(options.BatchBases);
        parked = new MappedBatch?[BatchesPerThread * options.Threads];
        while (spare.Count < parked.Length)
        {
            spare.Push(new MappedBatch());
        }
    }

    private ref MappedBatch? NextInOrder => ref parked[delivered % parked.Length];

    private bool IsDrained => feed.IsEmpty && delivered == started;

    /// <summary>
    /// Objects can leave only during a call. So when calls are far apart, each waits for its own results, which
    /// would otherwise lie here until the next.
    /// </summary>
    private bool IsTrickle => options.Writer is null && Environment.TickCount64 - idleSince >= TrickleMilliseconds;

    /// <summary>Returns when the files are no longer needed on disk; their last batches may still be on their way.</summary>
    /// <param name="openAhead">Tries to open the file of this number before its turn, as <see cref="SequenceFile.TryOpenAhead"/> does.</param>
    public void Add(IEnumerable<Func<IReadSource>> files, Func<int, IReadSource?>? openAhead = null)
    {
        bool drain = IsTrickle || (options.Writer is null && idleSince is null);
        List<Func<IReadSource>> list = [.. files];
        feed.FilesExpected += list.Count;
        int mayStayUnread = options.FilesAhead;
        for (int i = 0; i < list.Count; i++)
        {
            DeliverUntil(pipeline => feed.UnreadFiles <= options.FilesAhead && !isDoomed);
            IReadSource? early = openAhead?.Invoke(i);
            mayStayUnread = early is null ? 0 : mayStayUnread;
            lock (gate)
            {
                feed.Add(early is null ? list[i] : () => early);
                WakeWorkers();
            }
        }

        DeliverUntil(pipeline => drain ? IsDrained : feed.UnreadFiles <= mayStayUnread && !isDoomed);
    }

    /// <summary>Returns at once, unless the workers are behind.</summary>
    public void Add(SequenceRecord record)
    {
        lock (gate)
        {
            if (feed.Add(record))
            {
                WakeWorkers();
            }
        }

        DeliverUntil(IsTrickle ? static pipeline => pipeline.IsDrained : static pipeline => !pipeline.feed.IsFull);
    }

    /// <summary>Returns when every result is out, with the tally of those that went to the writer.</summary>
    public MappingTally Finish()
    {
        lock (gate)
        {
            feed.IsComplete = true;
            Monitor.PulseAll(gate);
        }

        DeliverUntil(static pipeline => pipeline.IsDrained);
        var tally = new MappingTally();
        lock (gate)
        {
            workers.ForEach(worker => tally.Merge(worker.Tally));
        }

        return tally;
    }

    /// <summary>
    /// Stops the workers and waits for them. One that is stuck reading a pipe is left behind: when its read returns it
    /// closes the pipe and ends, without touching the index or the writer.
    /// </summary>
    public void Dispose()
    {
        stop.Cancel();
        lock (gate)
        {
            Monitor.PulseAll(gate);
            while (running > 0 && (Monitor.Wait(gate, 4 * PollMilliseconds) || running > (isReading ? 1 : 0)))
            {
            }

            if (!isReading)
            {
                feed.CloseFile();
            }
        }
    }

    private void WakeWorkers()
    {
        for (; running < options.Threads && !stop.IsCancellationRequested; running++)
        {
            new Thread(Work) { IsBackground = true, Name = "Syncmers mapper" }.Start();
        }

        Monitor.PulseAll(gate);
    }

    /// <summary>Emits the results that are due, and waits for more while the condition is false.</summary>
    private void DeliverUntil(Func<MappingPipeline, bool> condition)
    {
        for (bool isMet = false; !isMet;)
        {
            MappedBatch? due;
            long bases;
            double? share;
            lock (gate)
            {
                cancellation.ThrowIfCancellationRequested();
                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }

                due = options.Writer is null ? NextInOrder : null;
                isMet = due is null && condition(this);
                if (due is null && !isMet)
                {
                    Monitor.Wait(gate, PollMilliseconds);
                }

                (bases, share) = (deliveredBases, feed.Progress);
            }

            options.Progress?.Invoke(bases, share);
            if (due is not null)
            {
                if (due.Failure is not null)
                {
                    ExceptionDispatchInfo.Throw(due.Failure);
                }

                due.Alignments.ForEach(options.Emit!);
                due.Alignments.Clear();
                Recycle(due);
            }
        }

        idleSince = Environment.TickCount64;
    }

    private void Work()
    {
        Exception? problem = null;
        try
        {
            var worker = new BatchWorker(createMapper, options);
            lock (gate)
            {
                workers.Add(worker);
            }

            while (TakeTurnToRead() is { } batch)
            {
                try
                {
                    bool filled = Read(worker.Reads, batch);
                    stop.Token.ThrowIfCancellationRequested();
                    worker.Process(batch, filled, stop.Token);
                }
                catch (Exception exception)
                {
                    batch.Failure = exception;
                }

                Park(batch);
            }
        }
        catch (Exception exception)
        {
            problem = exception;
        }

        lock (gate)
        {
            failure ??= problem;
            isDoomed |= problem is not null;
            running--;
            Monitor.PulseAll(gate);
        }
    }

    private MappedBatch? TakeTurnToRead()
    {
        lock (gate)
        {
            while (!stop.IsCancellationRequested)
            {
                bool mayRead = !isReading && !isDoomed && spare.Count > 0;
                if (mayRead && feed.IsReady)
                {
                    feed.Choose();
                    isReading = true;
                    MappedBatch batch = spare.Pop();
                    batch.Number = started++;
                    return batch;
                }

                Monitor.Wait(gate, mayRead && !feed.IsEmpty ? ReadFeed.Patience : Timeout.Infinite);
            }

            return null;
        }
    }

    private bool Read(ReadBatch reads, MappedBatch batch)
    {
        bool? filled = null;
        try
        {
            filled = feed.Fill(reads, out IReadOnlyList<string> headerLines);
            batch.HeaderLines = headerLines;
            return filled.Value;
        }
        finally
        {
            lock (gate)
            {
                isReading = false;
                isDoomed |= filled is null;
                Monitor.PulseAll(gate);
                feed.Advance(filled is true && !stop.IsCancellationRequested);
            }
        }
    }

    private void Park(MappedBatch batch)
    {
        lock (gate)
        {
            parked[batch.Number % parked.Length] = batch;
            isDoomed |= batch.Failure is not null;
            if (options.Writer is null || isWriting)
            {
                Monitor.PulseAll(gate);
                return;
            }

            isWriting = true;
        }

        while (NextToWrite() is { } due)
        {
            if (due.Failure is not null)
            {
                ExceptionDispatchInfo.Throw(due.Failure);
            }

            options.Writer.Write(due.Block!);
            Recycle(due);
        }
    }

    private MappedBatch? NextToWrite()
    {
        lock (gate)
        {
            isWriting = NextInOrder is not null && !stop.IsCancellationRequested;
            return isWriting ? NextInOrder : null;
        }
    }

    private void Recycle(MappedBatch batch)
    {
        lock (gate)
        {
            NextInOrder = null;
            delivered++;
            deliveredBases += batch.Bases;
            spare.Push(batch);
            Monitor.PulseAll(gate);
        }
    }
}
