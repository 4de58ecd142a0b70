using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>An open PAF, SAM or BAM file, plain or compressed, recognised by content.</summary>
internal sealed class AlignmentFile : IDisposable
{
    private const string Formats = "PAF, SAM or BAM";

    private readonly RecognisedFile file;
    private readonly CancellationToken cancellation;
    private readonly AlignmentDecoder decoder;
    private readonly SamHeader? header;
    private RegionSet? regions;
    private IndexedBam? indexed;
    private IEnumerator<ReadOnlyMemory<byte>>? found;
    private long number;

    private AlignmentFile(RecognisedFile file, CancellationToken cancellation)
    {
        this.file = file;
        this.cancellation = cancellation;
        header = file.Kind switch
        {
            ContentKind.Sam or ContentKind.Bam => SamHeader.Read(file),
            ContentKind.Paf or ContentKind.Empty => null,
            _ => throw file.WrongKind(Formats),
        };
        decoder = header is null ? new PafDecoder() : new SamDecoder(header, isText: file.Kind == ContentKind.Sam);
        number = file.SkippedLines + (header?.LineCount ?? 0);
    }

    /// <summary>An empty file counts as PAF.</summary>
    public AlignmentFormat Format => file.Kind switch
    {
        ContentKind.Bam => file.IsCram ? AlignmentFormat.Cram : AlignmentFormat.Bam,
        ContentKind.Sam => AlignmentFormat.Sam,
        _ => AlignmentFormat.Paf,
    };

    /// <summary>Its lines include the @SQ lines that say more than a name and a length. For PAF, the contigs grow as records are read.</summary>
    public AlignmentHeader Header => decoder.Header;

    /// <summary>What the header declares, such as <c>coordinate</c>, or null.</summary>
    public string? SortOrder => header?.SortOrder;

    public double? Progress => indexed?.Progress ?? file.Input.Progress;

    public static AlignmentFile Open(string path, CancellationToken cancellation = default) =>
        Open(path, reference: null, cancellation);

    public static AlignmentFile Open(string path, CramReference? reference, CancellationToken cancellation) =>
        Open(path, Math.Min(Environment.ProcessorCount, 4), cancellation, reference);

    public static AlignmentFile Open(
        string path, int threads, CancellationToken cancellation, CramReference? reference = null)
    {
        RecognisedFile file = RecognisedFile.Open(path, Formats, threads, cancellation, reference);
        try
        {
            return new AlignmentFile(file, cancellation);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static IEnumerable<ReadAlignment> Read(string path, CancellationToken cancellation)
    {
        using AlignmentFile file = Open(path, cancellation);
        foreach (ReadAlignment alignment in file.Records())
        {
            yield return alignment;
        }
    }

    /// <summary>The records that have not been read yet, each owning its memory.</summary>
    public IEnumerable<ReadAlignment> Records()
    {
        while (TryRead(decodes: true, out ReadAlignment? alignment, out _))
        {
            yield return alignment!;
        }
    }

    /// <summary>Where the next record lies, valid until the next call. A BAM record is checked but not decoded, which is far cheaper.</summary>
    public bool TryRead(out Footprint footprint) => TryRead(decodes: false, out _, out footprint);

    /// <summary>Leaves out the records that overlap none of the regions. Call it before any is read.</summary>
    /// <returns>The index that will find them, or null if the whole file has to be read.</returns>
    public string? Restrict(RegionSet wanted)
    {
        regions = wanted;
        if (header is not null)
        {
            wanted.Require(Header, file.Path, takesUnplaced: true);
        }

        bool canSeek = file is { Kind: ContentKind.Bam, IsCram: false, Input: { IsBgzf: true, SeekableSize: not null } }
            && !InputFile.IsStandardInput(file.Path);
        if (canSeek && IndexedBam.FindIndex(file.Path) is { } index)
        {
            indexed = new IndexedBam(file.Path, index, Header, cancellation);
            found = indexed.Read(wanted, file.Content.Consumed).GetEnumerator();
        }

        return indexed?.IndexPath;
    }

    /// <summary>Refuses a file of another format.</summary>
    public void Require(AlignmentFormat format)
    {
        if (format == AlignmentFormat.Bed)
        {
            throw new SyncmersException("UnsupportedOption", $"BED is only written. Alignments are read from {Formats}.", file.Path);
        }

        if (format != Format && file.Kind != ContentKind.Empty)
        {
            throw file.WrongKind(format.ToString().ToUpperInvariant());
        }
    }

    public void Dispose()
    {
        found?.Dispose();
        indexed?.Dispose();
        file.Dispose();
    }

    [MethodImpl(Jit.Hot)]
    private bool TryRead(bool decodes, out ReadAlignment? alignment, out Footprint footprint)
    {
        bool isBinary = file.Kind == ContentKind.Bam, looksFirst = isBinary && (regions is not null || !decodes);
        ReadOnlySpan<byte> record = default;
        alignment = null;
        footprint = default;
        try
        {
            do
            {
                cancellation.ThrowIfCancellationRequested();
                record = default;
                record = found is not null ? (found.MoveNext() ? found.Current.Span : default) : isBinary ? NextRecord() : NextLine();
                if (record.IsEmpty)
                {
                    return false;
                }

                footprint = looksFirst ? new BamRecord(record, Header.Contigs.Count).Footprint : Footprint.Of(alignment = decoder.Decode(record));
            }
            while (regions?.Overlaps(Header, footprint) == false);

            alignment ??= decodes ? decoder.Decode(record) : null;
            alignment?.Read.SourcePath = file.Path;
            return true;
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            string place = isBinary ? indexed?.Place ?? ReadFormat.Place(number, BamRecord.NameOf(record)) : ReadFormat.Place(number, new Fields(record).Next(), "line");
            throw SyncmersException.Malformed(file.Path, place, cause);
        }
    }

    private ReadOnlySpan<byte> NextRecord()
    {
        number++;
        ReadOnlySpan<byte> start = file.Content.Peek(sizeof(int));
        int size = start.Length == sizeof(int) ? BamRecord.SizeOf(start) : start.IsEmpty ? 0 : sizeof(int);
        ReadOnlySpan<byte> record = file.Content.Peek(size);
        file.Content.Skip(record.Length);
        return record.Length == size ? record : throw new InvalidDataException("the record is cut off.");
    }

    private ReadOnlySpan<byte> NextLine()
    {
        while (true)
        {
            number++;
            ReadOnlySpan<byte> line = file.Content.PeekLine(InputLimits.RecordBytes + 1);
            file.Content.Skip(line.Length <= InputLimits.RecordBytes ? line.Length : throw InputLimits.Exceeded("the line", InputLimits.RecordBytes));
            ReadOnlySpan<byte> trimmed = Fields.TrimStart(Fields.TrimEnd(line));
            if (line.IsEmpty || !trimmed.IsEmpty)
            {
                return trimmed;
            }
        }
    }
}
