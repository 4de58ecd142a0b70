using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>
/// The input that waits for the workers: files and single records, in order. The pipeline's lock guards it, all but
/// <see cref="Fill"/>, which one worker at a time runs outside the lock.
/// </summary>
internal sealed class ReadFeed(int batchBases)
{
    /// <summary>The milliseconds that records wait for their batch to fill, so that a trickle of them still gets mapped.</summary>
    public const int Patience = 20;

    /// <summary>What a record weighs beyond its bases, so that empty ones cannot pile up.</summary>
    private const int RecordWeight = 100;

    private readonly Queue<object> waiting = new();
    private long waitingWeight;
    private long waitingSince;
    private int filesAdded;
    private int filesRead;
    private double shareOfFile;
    private bool sizeKnown = true;

    private Func<IReadSource>? open;
    private IReadSource? source;
    private List<SequenceRecord>? records;

    /// <summary>Whether no more records will be added, so that none need wait for its batch to fill.</summary>
    public bool IsComplete { get; set; }

    public bool IsEmpty => waiting.Count == 0 && open is null;

    /// <summary>The files that have been or are about to be added, for <see cref="Progress"/>.</summary>
    public int FilesExpected { get; set; }

    public int UnreadFiles => filesAdded - filesRead;

    public bool IsFull => waitingWeight >= 2L * batchBases;

    public bool IsReady => !IsEmpty && (UnreadFiles > 0 || IsComplete || waitingWeight >= batchBases || Environment.TickCount64 - waitingSince >= Patience);

    /// <summary>The share of the files so far that has been read, if that is known.</summary>
    public double? Progress => sizeKnown && FilesExpected > 0 ? (filesRead + shareOfFile) / FilesExpected : null;

    public void Add(Func<IReadSource> file)
    {
        waiting.Enqueue(file);
        filesAdded++;
    }

    /// <summary>Tells whether the workers should take a look: the record is the first, or it fills a batch.</summary>
    public bool Add(SequenceRecord record)
    {
        long before = waitingWeight;
        waiting.Enqueue(record);
        waitingWeight += record.Length + RecordWeight;
        waitingSince = before == 0 ? Environment.TickCount64 : waitingSince;
        sizeKnown = false;
        return before == 0 || (before < batchBases && waitingWeight >= batchBases);
    }

    /// <summary>Chooses what the next <see cref="Fill"/> reads. The feed must be ready.</summary>
    public void Choose()
    {
        records = null;
        if (open is not null)
        {
            return;
        }

        if (waiting.Peek() is not SequenceRecord)
        {
            open = (Func<IReadSource>)waiting.Dequeue();
            return;
        }

        records = [];
        long rest = waitingWeight - batchBases;
        while (waitingWeight > rest && waiting.TryPeek(out object? next) && next is SequenceRecord record)
        {
            waiting.Dequeue();
            records.Add(record);
            waitingWeight -= record.Length + RecordWeight;
        }
    }

    /// <summary>False at the end of a file. It may block for as long as a pipe does.</summary>
    public bool Fill(ReadBatch batch, out IReadOnlyList<string> headerLines)
    {
        if (records is not null)
        {
            batch.Set(records);
            headerLines = [];
            return true;
        }

        source ??= open!();
        bool filled = source.Fill(batch);
        headerLines = source.HeaderLines;
        return filled;
    }

    /// <summary>Notes how far <see cref="Fill"/> got.</summary>
    public void Advance(bool filled)
    {
        if (filled)
        {
            double? share = source?.Progress;
            sizeKnown &= share is not null;
            shareOfFile = share ?? 0;
            return;
        }

        CloseFile();
        filesRead++;
        shareOfFile = 0;
    }

    public void CloseFile()
    {
        IReadSource? closing = source;
        (source, open) = (null, null);
        closing?.Dispose();
    }
}
