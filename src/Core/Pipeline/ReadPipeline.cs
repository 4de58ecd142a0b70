using System.Runtime.ExceptionServices;
using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>
/// Works through files and records on equal worker threads, with results in input order and no barrier. A worker takes its
/// turn to read a batch, works on it, and parks the result. Results leave in order: through whichever worker finds
/// the next one parked, or through the one thread that calls the public methods. A worker needs one of a
/// few <typeparamref name="TResult"/>s before it may read, which bounds memory. An error takes its batch's place in the order.
/// </summary>
internal abstract class ReadPipeline<TResult> : IDisposable
    where TResult : BatchResult
{
    private const int BatchesPerThread = 3;
    private const int PollMilliseconds = 50;
    private const int TrickleMilliseconds = 200;

    private readonly object gate = new();

    // Idle workers queue here, so that a change behind the gate wakes one of them and not all.
    private readonly Lock nextToRead = new();
    private readonly bool callerDelivers;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource stop = new();
    private readonly ReadFeed feed;
    private readonly Stack<TResult> spare = new();
    private readonly TResult?[] parked;
    private long started;
    private long delivered;
    private long deliveredBases;
    private long? idleSince;
    private int running;
    private bool isReading;
    private bool isWriting;
    private bool isDoomed;
    private Exception? failure;

    /// <param name="callerDelivers">Whether <see cref="Deliver"/> must run on the thread that calls the public methods.</param>
    protected ReadPipeline(Func<TResult> createResult, bool callerDelivers, PipelineOptions options, CancellationToken cancellation)
    {
        this.callerDelivers = callerDelivers;
        Options = options;
        this.cancellation = cancellation;
        feed = new ReadFeed(options.BatchBases);
        parked = new TResult?[BatchesPerThread * options.Threads];
        while (spare.Count < parked.Length)
        {
            spare.Push(createResult());
        }
    }

    /// <summary>One thread's work on a batch, which has no reads where a file ends.</summary>
    protected delegate void Worker(IReadOnlyList<SequenceRecord> reads, TResult result, CancellationToken cancellation);

    protected PipelineOptions Options { get; }

    /// <summary>Cancelled when the pipeline is disposed.</summary>
    protected CancellationToken Stopped => stop.Token;

    private ref TResult? NextInOrder => ref parked[delivered % parked.Length];

    private bool IsDrained => feed.IsEmpty && delivered == started;

    /// <summary>
    /// Objects can leave only during a call. So when calls are far apart, each waits for its own results, which
    /// would otherwise lie here until the next.
    /// </summary>
    private bool IsTrickle => callerDelivers && Environment.TickCount64 - idleSince >= TrickleMilliseconds;

    /// <summary>Returns when the files are no longer needed on disk; their last batches may still be on their way.</summary>
    /// <param name="openAhead">Tries to open the file of this number before its turn, as <see cref="SequenceFile.TryOpenAhead"/> does.</param>
    public void Add(IEnumerable<Func<IReadSource>> files, Func<int, IReadSource?>? openAhead = null)
    {
        bool drain = IsTrickle || (callerDelivers && idleSince is null);
        List<Func<IReadSource>> list = [.. files];
        feed.FilesExpected += list.Count;
        int mayStayUnread = Options.FilesAhead;
        for (int i = 0; i < list.Count; i++)
        {
            DeliverUntil(pipeline => feed.UnreadFiles <= Options.FilesAhead && !isDoomed);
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

    /// <summary>Called on each worker's thread.</summary>
    protected abstract Worker CreateWorker();

    /// <summary>Takes the results in input order, one at a time.</summary>
    protected abstract void Deliver(TResult result);

    /// <summary>Returns when the results of all input so far are out.</summary>
    protected void Drain()
    {
        lock (gate)
        {
            feed.IsComplete = true;
            Monitor.PulseAll(gate);
        }

        DeliverUntil(static pipeline => pipeline.IsDrained);
    }

    private void WakeWorkers()
    {
        for (; running < Options.Threads && !stop.IsCancellationRequested; running++)
        {
            new Thread(Work) { IsBackground = true, Name = "Syncmers worker" }.Start();
        }

        Monitor.PulseAll(gate);
    }

    /// <summary>Emits the results that are due, and waits for more while the condition is false.</summary>
    private void DeliverUntil(Func<ReadPipeline<TResult>, bool> condition)
    {
        for (bool isMet = false; !isMet;)
        {
            TResult? due;
            long bases;
            double? share;
            lock (gate)
            {
                cancellation.ThrowIfCancellationRequested();
                if (failure is not null)
                {
                    ExceptionDispatchInfo.Throw(failure);
                }

                due = callerDelivers ? NextInOrder : null;
                isMet = due is null && condition(this);
                if (due is null && !isMet)
                {
                    Monitor.Wait(gate, PollMilliseconds);
                }

                (bases, share) = (deliveredBases, feed.Progress);
            }

            Options.Progress?.Invoke(bases, share);
            if (due is not null)
            {
                Release(due);
            }
        }

        idleSince = Environment.TickCount64;
    }

    private void Work()
    {
        Exception? problem = null;
        try
        {
            Worker work = CreateWorker();
            var text = new ReadBatch(Options.BatchBases);
            while (TakeTurnToRead() is { } batch)
            {
                try
                {
                    batch.EndsFile = !Read(text, batch);
                    stop.Token.ThrowIfCancellationRequested();
                    IReadOnlyList<SequenceRecord> reads = batch.EndsFile ? [] : text.Parse();
                    batch.CountBases(reads);
                    work(reads, batch, stop.Token);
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

    private TResult? TakeTurnToRead()
    {
        using Lock.Scope firstInLine = nextToRead.EnterScope();
        lock (gate)
        {
            while (!stop.IsCancellationRequested)
            {
                bool mayRead = !isReading && !isDoomed && spare.Count > 0;
                if (mayRead && feed.IsReady)
                {
                    feed.Choose();
                    isReading = true;
                    TResult batch = spare.Pop();
                    batch.Number = started++;
                    return batch;
                }

                Monitor.Wait(gate, mayRead && !feed.IsEmpty ? ReadFeed.Patience : Timeout.Infinite);
            }

            return null;
        }
    }

    private bool Read(ReadBatch reads, TResult batch)
    {
        using RunClock.Turn? reading = Options.Clock?.Time(SerialStep.Reading);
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

    private void Park(TResult batch)
    {
        lock (gate)
        {
            parked[batch.Number % parked.Length] = batch;
            isDoomed |= batch.Failure is not null;
            if (callerDelivers || isWriting)
            {
                Monitor.PulseAll(gate);
                return;
            }

            isWriting = true;
        }

        while (NextToWrite() is { } due)
        {
            Release(due);
        }
    }

    private TResult? NextToWrite()
    {
        lock (gate)
        {
            isWriting = NextInOrder is not null && !stop.IsCancellationRequested;
            return isWriting ? NextInOrder : null;
        }
    }

    private void Release(TResult batch)
    {
        if (batch.Failure is not null)
        {
            ExceptionDispatchInfo.Throw(batch.Failure);
        }

        using RunClock.Turn? ordering = Options.Clock?.Time(SerialStep.Ordering);
        Deliver(batch);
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
