using System.Runtime.InteropServices;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Finds the records of regions by way of a BAM file's index. Nothing in an index names its file, so it is believed only as
/// long as every place that it points to holds what it says. Damage to the BAM file throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class IndexedBam(string path, string indexPath, AlignmentHeader header, CancellationToken cancellation) : IDisposable
{
    private readonly BgzfCursor cursor = new(path);
    private byte[] buffer = new byte[1 << 16];

    public string IndexPath => indexPath;

    public double Progress => cursor.Progress;

    /// <summary>Names the latest record in an error.</summary>
    public string Place => $"the record near byte {(RecordPlace >> 16) + 1}";

    private long RecordPlace { get; set; }

    /// <summary>The record at <see cref="RecordPlace"/>, or nothing at the file's end.</summary>
    private ReadOnlyMemory<byte> Record { get; set; }

    private RecordLayout Layout => Record.IsEmpty ? new RecordLayout { TargetId = -1 } : MemoryMarshal.Read<RecordLayout>(Record.Span);

    /// <summary>The index beside the file, or beside the one that it links to; the newest if there are several.</summary>
    public static string? FindIndex(string path) =>
        BamIndex.PossibleNames(path).Concat(BamIndex.PossibleNames(FileIdentity.FollowLinks(path))).Where(File.Exists).MaxBy(File.GetLastWriteTimeUtc);

    /// <summary>
    /// Every record that overlaps the regions, among others, each once and in the file's order. One is valid until the next is taken.
    /// </summary>
    /// <param name="headerSize">The bytes before the first record.</param>
    public IEnumerable<ReadOnlyMemory<byte>> Read(RegionSet regions, long headerSize)
    {
        if (!cursor.IsWhole)
        {
            throw SyncmersException.Malformed(path, "at its end", "the BGZF data is cut off: its end-of-file block is missing.");
        }

        BamIndexFile index = FromIndex(() => new BamIndexFile(indexPath, header.Contigs.Count, cancellation));
        cursor.Skip(headerSize);
        long first = cursor.Place;
        (long from, long to) = index.Placed ?? (first, first);
        Check(cursor.TrySeek(from) && cursor.Place == first, "its records do not start where the file's do");
        Land(to);
        Check(Layout.TargetId < 0 && !(index.CountsUnplaced && Record.IsEmpty), "its records do not end where the file's do");

        for (int contig = 0; contig < header.Contigs.Count; contig++)
        {
            if (regions.Naming(header.Contigs[contig].Name).Any())
            {
                foreach (ReadOnlyMemory<byte> record in Read(index, contig, regions.On(header.Contigs[contig].Name)))
                {
                    yield return record;
                }
            }
        }

        if (regions.On(TextRegion.Unplaced).Length > 0)
        {
            for (Land(to); !Record.IsEmpty; Advance())
            {
                yield return Record;
            }
        }
    }

    public void Dispose() => cursor.Dispose();

    private IEnumerable<ReadOnlyMemory<byte>> Read(BamIndexFile index, int contig, (int Start, int End)[] stretches)
    {
        (BamChunk[] chunks, List<(long Position, long Place)> floors) = FromIndex(() => index.Of(contig));
        if (chunks.Length == 0)
        {
            yield break;
        }

        Land(chunks[^1], contig);
        Land(chunks[0], contig);
        foreach ((int start, int end) in stretches)
        {
            long floor = 0;
            foreach ((long position, long place) in floors)
            {
                floor = position <= start ? Math.Max(floor, place) : floor;
            }

            if (floor > RecordPlace)
            {
                Land(floor);
                Check(Layout.TargetId == contig, "it points to a record of another contig");
            }

            // Among the records that start before the stretch, only the bins know which reach it. From there on, all do.
            for (int next = 0; Layout.TargetId == contig && Layout.Position < end;)
            {
                while (next < chunks.Length && (chunks[next].To <= RecordPlace || chunks[next].End <= start))
                {
                    next++;
                }

                if (Layout.Position < start && next == chunks.Length)
                {
                    yield break;
                }

                if (Layout.Position < start && chunks[next].From > RecordPlace)
                {
                    Land(chunks[next], contig);
                    continue;
                }

                yield return Record;
                int position = Layout.Position;
                Advance();
                Check(Layout.TargetId != contig || Layout.Position >= position, "the file is not sorted");
            }
        }
    }

    private void Land(BamChunk chunk, int contig)
    {
        Land(chunk.From);
        Check(Layout.TargetId == contig && Math.Max(Layout.Position, 0) >= chunk.Start && Layout.Position < chunk.End, "it points to a record that lies elsewhere");
    }

    private void Land(long place)
    {
        RecordPlace = place;
        Check(cursor.TrySeek(place), "it points to a place that the file does not have");
        Advance(isFromIndex: true);
    }

    private void Advance(bool isFromIndex = false)
    {
        cancellation.ThrowIfCancellationRequested();
        RecordPlace = cursor.Place;
        int read = cursor.Read(buffer.AsSpan(0, BamRecord.FixedSize));
        Record = buffer.AsMemory(0, read);
        if (read == 0)
        {
            return;
        }

        RequireSound(read < BamRecord.FixedSize ? "the record is cut off." : BamRecord.FaultOf(Layout, header.Contigs.Count));
        int size = Layout.Size;
        if (size > buffer.Length)
        {
            Array.Resize(ref buffer, Math.Max(size, 2 * buffer.Length));
        }

        Record = buffer.AsMemory(0, read + cursor.Read(buffer.AsSpan(read, size - read)));
        RequireSound(Record.Length < size ? "the record is cut off." : BamRecord.IsName(BamRecord.NameOf(Record.Span)) ? null : "the record has no name.");

        void RequireSound(string? fault)
        {
            Check(fault is null || !isFromIndex, "it points to a place where no record starts");
            if (fault is not null)
            {
                throw new InvalidDataException(fault);
            }
        }
    }

    private T FromIndex<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            throw Misfit(cause);
        }
    }

    private void Check(bool fits, string fault)
    {
        if (!fits)
        {
            throw Misfit(fault + ".");
        }
    }

    private SyncmersException Misfit(string cause) => new(
        "WrongIndex", $"The index '{indexPath}' is damaged, or was not made from '{path}' as it is now: {cause} Delete it, or make it again with samtools index.", indexPath);
}
