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

internal sealed unsafe class SpilledRun(SafeFileHandle file, long start, long end, int readSize) : SortedRun
{
    private readonly Buffer<byte> window = new(readSize);
    private long position = start;
    private int next;

    public override bool MoveNext()
    {
        if (next == window.Count && position == end)
        {
            return false;
        }

        Require(sizeof(int));
        Require(((RecordLayout*)(window.Pointer + next))->Size);
        Current = (RecordLayout*)(window.Pointer + next);
        next += Current->Size;
        return true;
    }

    private void Require(int size)
    {
        if (window.Count - next >= size)
        {
            return;
        }

        window.Span[next..].CopyTo(window.Span);
        window.Count -= next;
        next = 0;
        while (window.Count < size)
        {
            int wanted = (int)Math.Min(Math.Max(size, readSize) - window.Count, end - position);
            int count = RandomAccess.Read(file, new Span<byte>(window.Reserve(wanted), wanted), position);
            window.Count += count > 0 ? count : throw new IOException("The temporary file for sorting is shorter than what was written to it.");
            position += count;
        }
    }
}
