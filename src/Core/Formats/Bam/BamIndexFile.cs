using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>A run of a BAM file's records, from one place to another, whose bin spans the positions from Start to End.</summary>
internal readonly record struct BamChunk(long From, long To, long Start, long End);

/// <summary>
/// Reads a .bai or .csi file. A .bai has no checksum, so what it says is checked against itself: the chunks must
/// tile the records, and their bins must let those be sorted. Damage throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class BamIndexFile
{
    private const int MostBytes = 1 << 30;

    private readonly byte[] bytes;
    private readonly bool isCsi;
    private readonly int windowShift = 14;
    private readonly int depth = 5;
    private readonly int[] contigOffsets;
    private int at = 4;

    public BamIndexFile(string path, int contigCount, CancellationToken cancellation)
    {
        bytes = Content(path, cancellation);
        isCsi = bytes.AsSpan().StartsWith("CSI\u0001"u8);
        if (isCsi)
        {
            (windowShift, depth) = (TakeInt(), TakeInt());
            Check(windowShift is >= 0 and <= 32 && depth is >= 0 and <= 10, "its bins have an impossible size");
            int extra = TakeCount(1);
            at += extra;
        }
        else
        {
            Check(bytes.AsSpan().StartsWith("BAI\u0001"u8), "it is neither BAI nor CSI");
        }

        int count = TakeInt();
        Check(count == contigCount, $"it has {count} contigs, and the file has {contigCount}");
        contigOffsets = new int[count];
        for (int contig = 0; contig < count; contig++)
        {
            contigOffsets[contig] = at;
            if (Walk(null, null) is (long from, > 0 and long to))
            {
                Check(Placed is not (_, long reached) || (from >= reached && Continues(reached, from)), "its contigs do not follow each other");
                Placed = (Placed?.From ?? from, to);
            }
        }

        // bamtools ends in any number of zeros.
        CountsUnplaced = bytes.AsSpan(at).ContainsAnyExcept((byte)0);
        Check(!CountsUnplaced || bytes.Length - at == sizeof(long), "there are bytes after its end");
    }

    /// <summary>Where the records that have a contig start and end, or null if there are none.</summary>
    public (long From, long To)? Placed { get; }

    /// <summary>Whether it says that records without a contig follow those. Not every index does.</summary>
    public bool CountsUnplaced { get; }

    /// <summary>A contig's chunks in the file's order, and for some positions a place before which no record reaches them.</summary>
    [MethodImpl(Jit.Hot)]
    public (BamChunk[] Chunks, List<(long Position, long Place)> Floors) Of(int contig)
    {
        List<BamChunk> listed = [];
        List<(long, long)> floors = [];
        at = contigOffsets[contig];
        Walk(listed, floors);

        BamChunk[] chunks = [.. listed];
        Array.Sort(Array.ConvertAll(chunks, chunk => chunk.From), chunks);
        long reached = chunks.Length > 0 ? chunks[0].From : 0, position = 0;
        foreach (BamChunk chunk in chunks)
        {
            position = Math.Max(position, chunk.Start);
            Check(Continues(reached, chunk.From) && position < chunk.End, "its bins leave out records, or put them out of order");
            reached = Math.Max(reached, chunk.To);
        }

        return (chunks, floors);
    }

    private static byte[] Content(string path, CancellationToken cancellation)
    {
        using InputFile input = InputFile.Open(path, 1, cancellation);
        var content = new MemoryStream((int)Math.Min(input.SeekableSize ?? 0, MostBytes));
        byte[] piece = new byte[1 << 16];
        for (int read; (read = input.Read(piece)) > 0; content.Write(piece, 0, read))
        {
            Check(content.Length + read <= MostBytes, "it is too large");
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    // One block's end and the next one's start are two names of one place.
    private static bool Continues(long reached, long from) => from <= reached || (ushort)from == 0;

    [MethodImpl(Jit.Inline)]
    private static void Check(bool isSound, string fault)
    {
        if (!isSound)
        {
            Fail(fault);
        }
    }

    private static void Fail(string fault) => throw new InvalidDataException(fault + ".");

    /// <summary>Passes over one contig's part, and gives the places where its records start and end.</summary>
    [MethodImpl(Jit.Hot)]
    private (long From, long To) Walk(List<BamChunk>? chunks, List<(long, long)>? floors)
    {
        long first = long.MaxValue, last = 0, binCount = FirstBin(depth + 1);
        for (int bins = TakeCount(8); bins > 0; bins--)
        {
            long bin = (uint)TakeInt(), floor = isCsi ? TakeLong() : 0;
            int count = TakeCount(16);
            if (bin == binCount + 1)
            {
                // The pseudo-bin that samtools idxstats reads.
                at += 16 * count;
                continue;
            }

            Check(bin < binCount, "it has a bin that cannot exist");
            int level = depth;
            while (bin < FirstBin(level))
            {
                level--;
            }

            int shift = windowShift + (3 * (depth - level));
            long start = (bin - FirstBin(level)) << shift;
            floors?.Add((start, floor));
            for (; count > 0; count--)
            {
                long from = TakeLong(), to = TakeLong();
                Check(from >= 0 && from < to, "a chunk ends before it starts");
                (first, last) = (Math.Min(first, from), Math.Max(last, to));
                chunks?.Add(new BamChunk(from, to, start, start + (1L << shift)));
            }
        }

        // Some writers leave 0 for a window that no record reaches.
        for (long window = 0, windows = isCsi ? 0 : TakeCount(8), reached = 0; window < windows; window++)
        {
            long floor = TakeLong();
            Check(floor == 0 || (floor >= reached && floor < last), "its windows are out of order");
            reached = Math.Max(reached, floor);
            floors?.Add((window << windowShift, floor));
        }

        return (first, last);

        static long FirstBin(int level) => ((1L << (3 * level)) - 1) / 7;
    }

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<byte> Take(int size)
    {
        Check(size <= bytes.Length - at, "it is cut off");
        return bytes.AsSpan((at += size) - size, size);
    }

    [MethodImpl(Jit.Inline)]
    private int TakeInt() => BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    [MethodImpl(Jit.Inline)]
    private long TakeLong() => BinaryPrimitives.ReadInt64LittleEndian(Take(sizeof(long)));

    /// <summary>The number of the items that follow, each of at least this size.</summary>
    [MethodImpl(Jit.Inline)]
    private int TakeCount(int size)
    {
        int count = TakeInt();
        Check(count >= 0 && (long)count * size <= bytes.Length - at, "it is cut off");
        return count;
    }
}
