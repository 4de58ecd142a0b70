using Microsoft.Win32.SafeHandles;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Sorts BAM records by coordinate in bounded memory. Whenever the records held reach the limit they go to disk as
/// one sorted, uncompressed run, and reading merges the runs with the records still held.
/// </summary>
/// <param name="neighbour">A path beside which the runs are kept.</param>
internal sealed unsafe class RecordSorter(string neighbour, long memory) : IDisposable
{
    private const int PieceSize = 1 << 20;

    private readonly int pageSize = (int)Math.Min(memory, 16 << 20);
    private readonly List<Buffer<byte>> pages = [];
    private readonly List<nint> held = [];
    private readonly List<(long Start, long End)> spilled = [];
    private readonly PriorityQueue<SortedRun, SortedRun> runs = new(Comparer<SortedRun>.Create((a, b) => Compare(a.Current, b.Current)));
    private SafeFileHandle? spill;
    private SortedRun? lastRead;
    private int page;
    private long heldBytes;

    public int SpillCount => spilled.Count;

    public long RecordCount { get; private set; }

    /// <summary>
    /// By contig, with unplaced records last, then position and strand as in samtools. Ties go by name and then by
    /// content, so the order does not depend on the order of the input.
    /// </summary>
    public static int Compare(RecordLayout* a, RecordLayout* b)
    {
        int order = ((uint)a->TargetId).CompareTo((uint)b->TargetId);
        order = order != 0 ? order : a->Position.CompareTo(b->Position);
        order = order != 0 ? order : (a->Flags & RecordLayout.Reverse) - (b->Flags & RecordLayout.Reverse);
        order = order != 0 ? order : a->Name.SequenceCompareTo(b->Name);
        return order != 0 ? order : a->Bytes[sizeof(int)..].SequenceCompareTo(b->Bytes[sizeof(int)..]);
    }

    public void Add(Buffer<byte> records)
    {
        for (int offset = 0; offset < records.Count;)
        {
            ReadOnlySpan<byte> record = ((RecordLayout*)(records.Pointer + offset))->Bytes;
            offset += record.Length;
            if (heldBytes + record.Length > memory && held.Count > 0)
            {
                Spill();
            }

            Buffer<byte> room = PageWithRoom(record.Length);
            held.Add((nint)(room.Pointer + room.Count));
            room.Add(record);
            RecordCount++;
            heldBytes += record.Length + sizeof(nint);
        }
    }

    public void StartReading()
    {
        SortHeld();
        Enqueue(new HeldRun(held));
        foreach ((long start, long end) in spilled)
        {
            Enqueue(new SpilledRun(spill!, start, end, (int)Math.Clamp(memory / 8 / spilled.Count, 1 << 12, PieceSize)));
        }
    }

    /// <summary>The next record, valid until the following call, or null after the last.</summary>
    public RecordLayout* Next()
    {
        if (lastRead is not null)
        {
            Enqueue(lastRead);
        }

        return runs.TryDequeue(out lastRead, out _) ? lastRead.Current : null;
    }

    public void Dispose()
    {
        spill?.Dispose();
        pages.Clear();
    }

    private void Enqueue(SortedRun run)
    {
        if (run.MoveNext())
        {
            runs.Enqueue(run, run);
        }
    }

    private void SortHeld() => held.Sort((a, b) => Compare((RecordLayout*)a, (RecordLayout*)b));

    /// <summary>A page grows only while it is empty, so the records in it never move.</summary>
    private Buffer<byte> PageWithRoom(int size)
    {
        while (page < pages.Count && pages[page].Count > 0 && pages[page].Capacity - pages[page].Count < size)
        {
            page++;
        }

        if (page == pages.Count)
        {
            pages.Add(new Buffer<byte>(pageSize));
        }

        pages[page].Reserve(size);
        return pages[page];
    }

    private void Spill()
    {
        SortHeld();
        long start = spilled.Count == 0 ? 0 : spilled[^1].End;
        long end = start;
        var piece = new Buffer<byte>(2 * PieceSize);
        try
        {
            spill ??= CreateSpillFile();
            for (int i = 0; i < held.Count; i++)
            {
                piece.Add(((RecordLayout*)held[i])->Bytes);
                if (piece.Count >= PieceSize || i == held.Count - 1)
                {
                    RandomAccess.Write(spill, piece.Span, end);
                    end += piece.Count;
                    piece.Clear();
                }
            }
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            throw OutputFile.Failure(neighbour, problem);
        }

        spilled.Add((start, end));
        held.Clear();
        pages.ForEach(used => used.Clear());
        (page, heldBytes) = (0, 0);
    }

    /// <summary>A file that the system removes even if the process is killed.</summary>
    private SafeFileHandle CreateSpillFile()
    {
        string name = TemporaryFile.NameFor(neighbour);
        bool windows = OperatingSystem.IsWindows();
        SafeFileHandle handle = File.OpenHandle(name, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, windows ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!windows)
        {
            File.Delete(name);
        }

        return handle;
    }
}
