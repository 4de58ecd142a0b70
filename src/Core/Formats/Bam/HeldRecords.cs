using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// BAM records that wait in memory to be sorted. Room is reserved by one thread at a time, and filled by many.
/// </summary>
internal sealed unsafe class HeldRecords(int pageSize)
{
    /// <summary>What a record costs beyond its bytes: its key and its address.</summary>
    public const int Overhead = 2 * sizeof(long);

    private static readonly Comparison<nint> WholeOrder =
        (a, b) => RecordSorter.Compare((RecordLayout*)a, (RecordLayout*)b);

    private readonly object gate = new();
    private readonly List<Buffer<byte>> pages = [];
    private readonly List<ulong> keys = [];
    private readonly List<nint> records = [];
    private int page;
    private int unfilledRooms;

    /// <summary>With their overhead.</summary>
    public long Bytes { get; private set; }

    /// <summary>Each call must be followed by one of <see cref="Fill"/>.</summary>
    public Span<byte> Reserve(int length, int recordCount)
    {
        // A page grows only while it is empty, so the records in it never move.
        while (page < pages.Count && pages[page].Count > 0 && pages[page].Capacity - pages[page].Count < length)
        {
            page++;
        }

        if (page == pages.Count)
        {
            pages.Add(new Buffer<byte>(pageSize));
        }

        var room = new Span<byte>(pages[page].Reserve(length), length);
        pages[page].Count += length;
        Bytes += length + ((long)recordCount * Overhead);
        Interlocked.Increment(ref unfilledRooms);
        return room;
    }

    [MethodImpl(Jit.Hot)]
    public void Fill(Span<byte> room, ReadOnlySpan<byte> wholeRecords)
    {
        wholeRecords.CopyTo(room);
        lock (gate)
        {
            Interlocked.Decrement(ref unfilledRooms);
            Monitor.PulseAll(gate);
            fixed (byte* first = room)
            {
                for (byte* record = first; record < first + room.Length; record += ((RecordLayout*)record)->Size)
                {
                    keys.Add(RecordSorter.KeyOf((RecordLayout*)record));
                    records.Add((nint)record);
                }
            }
        }
    }

    /// <summary>The records' addresses in order, once all room that was reserved is filled.</summary>
    [MethodImpl(Jit.Hot)]
    public List<nint> Sort()
    {
        lock (gate)
        {
            while (Volatile.Read(ref unfilledRooms) > 0)
            {
                Monitor.Wait(gate);
            }
        }

        // Only records with equal keys are looked at, which spares a cache miss for nearly every comparison.
        Span<ulong> sortedKeys = CollectionsMarshal.AsSpan(keys);
        Span<nint> sorted = CollectionsMarshal.AsSpan(records);
        sortedKeys.Sort(sorted);
        for (int start = 0, end = 1; start < sorted.Length; end++)
        {
            if (end == sorted.Length || sortedKeys[end] != sortedKeys[start])
            {
                sorted[start..end].Sort(WholeOrder);
                start = end;
            }
        }

        return records;
    }

    public void Clear()
    {
        keys.Clear();
        records.Clear();
        pages.ForEach(used => used.Clear());
        (page, Bytes) = (0, 0);
    }
}
