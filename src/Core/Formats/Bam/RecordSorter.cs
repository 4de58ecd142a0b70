using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Sorts BAM records by coordinate in bounded memory. Any thread may add records. Whenever they fill half of the
/// memory, that half goes to disk as one sorted run while the other half fills. Reading merges the runs with the
/// records still held.
/// </summary>
/// <param name="neighbour">A path beside which the runs are kept.</param>
internal sealed unsafe class RecordSorter(string neighbour, long memory, int threads) : IDisposable
{
    private const int LargestPage = 16 << 20;

    private readonly Lock gate = new();
    private readonly long half = memory / 2;
    private readonly SpillFile spill = new(neighbour, threads);
    private readonly RunWindows windows = new();
    private readonly PriorityQueue<SortedRun, SortedRun> runs = new(Comparer<SortedRun>.Create((a, b) => Compare(a.Current, b.Current)));
    private HeldRecords filling = NewHalf(memory);

    // Gives the other half when it is empty.
    private Task<HeldRecords> spilling = Task.FromResult(NewHalf(memory));
    private SortedRun? lastRead;

    public RunClock? Clock { get; set; }

    public int SpillCount { get; private set; }

    public long RecordCount { get; private set; }

    /// <summary>
    /// By contig, with unplaced records last, then position and strand as in samtools. Ties go by name and then by
    /// content, so the order does not depend on the order of the input.
    /// </summary>
    public static int Compare(RecordLayout* a, RecordLayout* b)
    {
        int order = KeyOf(a).CompareTo(KeyOf(b));
        order = order != 0 ? order : a->Name.SequenceCompareTo(b->Name);
        return order != 0 ? order : a->Bytes[sizeof(int)..].SequenceCompareTo(b->Bytes[sizeof(int)..]);
    }

    /// <summary>
    /// The contig (31 bits, all set for none), the position from its least value (32) and the strand (1).
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static ulong KeyOf(RecordLayout* record) =>
        ((ulong)(uint)record->TargetId << 33)
        | ((ulong)(uint)(record->Position ^ int.MinValue) << 1)
        | ((record->Flags & RecordLayout.Reverse) == 0 ? 0u : 1u);

    [MethodImpl(Jit.Hot)]
    public void Add(Buffer<byte> records)
    {
        // Portions are small beside a half and beside a page, so that little of either stays unused.
        long portion = Math.Min(half, LargestPage) / 16;
        for (int start = 0, end = 0; start < records.Count; start = end)
        {
            int count = 0;
            for (; end < records.Count && end - start <= portion; count++)
            {
                end += ((RecordLayout*)(records.Pointer + end))->Size;
            }

            AddPortion(records.Span[start..end], count);
        }
    }

    /// <summary>Call it when all records have been added.</summary>
    public void StartReading()
    {
        Enqueue(new HeldRun(filling.Sort()));
        spilling.GetAwaiter().GetResult();

        // Each run has two windows, and those that wait to be copied.
        foreach (SortedRun run in spill.OpenRuns(memory / 16, windows))
        {
            Enqueue(run);
        }
    }

    /// <summary>
    /// The next record, or null after the last. It stays where it is until <see cref="Release"/> covers it.
    /// </summary>
    public RecordLayout* Next()
    {
        if (lastRead is not null)
        {
            Enqueue(lastRead);
        }

        windows.Given++;
        return runs.TryDequeue(out lastRead, out _) ? lastRead.Current : null;
    }

    /// <summary>Says that so many records, from the first on, are no longer needed.</summary>
    public void Release(long records) => windows.Release(records);

    public void Dispose()
    {
        ((Task)spilling).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        spill.Dispose();
    }

    private static HeldRecords NewHalf(long memory) => new((int)Math.Min(memory / 2, LargestPage));

    private void AddPortion(ReadOnlySpan<byte> records, int count)
    {
        HeldRecords held;
        Span<byte> room;
        lock (gate)
        {
            if (filling.Bytes > 0 && filling.Bytes + records.Length > half)
            {
                StartSpill();
            }

            held = filling;
            room = held.Reserve(records.Length, count);
            RecordCount += count;
        }

        held.Fill(room, records);
    }

    private void StartSpill()
    {
        using RunClock.Turn? waiting = Clock?.Time(SerialStep.Sorting);
        HeldRecords full = filling;
        filling = spilling.GetAwaiter().GetResult();
        SpillCount++;

        // On a thread of its own, since those of the pool may all be waiting for it.
        spilling = Task.Factory.StartNew(
            () => Spill(full), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private HeldRecords Spill(HeldRecords full)
    {
        TimeSpan started = ThreadTime.Now;
        List<nint> sorted = full.Sort();
        Clock?.Add(SerialStep.Sorting, new StepTime(default, ThreadTime.Now - started));
        spill.Add(sorted);
        full.Clear();
        return full;
    }

    private void Enqueue(SortedRun run)
    {
        if (run.MoveNext())
        {
            runs.Enqueue(run, run);
        }
    }
}
