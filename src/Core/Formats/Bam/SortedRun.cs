using Microsoft.Win32.SafeHandles;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>A cursor over BAM records that are in order.</summary>
internal abstract unsafe class SortedRun
{
    public RecordLayout* Current { get; protected set; }

    public abstract bool MoveNext();
}

internal sealed unsafe class HeldRun(List<nint> records) : SortedRun
{
    private int next;

    public override bool MoveNext()
    {
        Current = next < records.Count ? (RecordLayout*)records[next++] : null;
        return Current is not null;
    }
}

/// <summary>
/// The memory that spilled runs are read into. A window is used again only when its records have been copied.
/// </summary>
internal sealed class RunWindows
{
    private readonly Queue<(Buffer<byte> Window, long Records)> passed = new();
    private readonly Stack<Buffer<byte>> spare = new();

    /// <summary>The records that the merge has handed out.</summary>
    public long Given { get; set; }

    public Buffer<byte> Rent() => spare.TryPop(out Buffer<byte>? window) ? window : new();

    /// <summary>Takes back a window whose records have all been handed out.</summary>
    public void Pass(Buffer<byte> window) => passed.Enqueue((window, Given));

    /// <summary>Frees the windows that hold none but the merge's first <paramref name="records"/>.</summary>
    public void Release(long records)
    {
        while (passed.Count > 0 && passed.Peek().Records <= records)
        {
            spare.Push(passed.Dequeue().Window);
        }
    }
}

/// <summary>Goes through one window of whole records while another thread reads the next.</summary>
internal sealed unsafe class SpilledRun(SafeFileHandle file, long start, long end, int readSize, RunWindows windows)
    : SortedRun
{
    private Buffer<byte> window = new();
    private Task<Buffer<byte>>? coming;
    private long windowEnd = start;
    private int next;

    public override bool MoveNext()
    {
        if (next == window.Count)
        {
            windows.Pass(window);
            if (windowEnd == end)
            {
                return false;
            }

            window = (coming ?? ReadAhead()).GetAwaiter().GetResult();
            windowEnd += window.Count;
            next = 0;
            coming = windowEnd < end ? ReadAhead() : null;
        }

        Current = (RecordLayout*)(window.Pointer + next);
        next += Current->Size;
        return true;
    }

    private Task<Buffer<byte>> ReadAhead()
    {
        (Buffer<byte> target, long offset) = (windows.Rent(), windowEnd);
        return Task.Run(() => ReadRecords(target, offset));
    }

    /// <summary>Reads whole records, and at least one.</summary>
    private Buffer<byte> ReadRecords(Buffer<byte> target, long offset)
    {
        ReadExactly(target.Sized((int)Math.Min(readSize, end - offset)), offset);
        int firstSize = ((RecordLayout*)target.Pointer)->Size;
        if (firstSize > target.Count)
        {
            ReadExactly(target.Sized(firstSize), offset);
        }

        int whole = 0;
        while (target.Count - whole >= sizeof(int)
            && ((RecordLayout*)(target.Pointer + whole))->Size is int size
            && size <= target.Count - whole)
        {
            whole += size;
        }

        target.Count = whole;
        return target;
    }

    private void ReadExactly(Span<byte> bytes, long offset)
    {
        for (int done = 0; done < bytes.Length;)
        {
            int count = RandomAccess.Read(file, bytes[done..], offset + done);
            done += count > 0
                ? count
                : throw new IOException("The temporary file for sorting is shorter than what was written to it.");
        }
    }
}
