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
    public AlignmentFormat Format => file.Kind switch { ContentKind.Bam => AlignmentFormat.Bam, ContentKind.Sam => AlignmentFormat.Sam, _ => AlignmentFormat.Paf };

    /// <summary>Its lines include the @SQ lines that say more than a name and a length. For PAF, the contigs grow as records are read.</summary>
    public AlignmentHeader Header => decoder.Header;

    /// <summary>What the header declares, such as <c>coordinate</c>, or null.</summary>
    public string? SortOrder => header?.SortOrder;

    public double? Progress => file.Input.Progress;

    public static AlignmentFile Open(string path, CancellationToken cancellation = default) => Open(path, Math.Min(Environment.ProcessorCount, 4), cancellation);

    public static AlignmentFile Open(string path, int threads, CancellationToken cancellation)
    {
        RecognisedFile file = RecognisedFile.Open(path, Formats, threads, cancellation);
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
        while (Next() is { } alignment)
        {
            yield return alignment;
        }
    }

    /// <summary>Refuses a file of another format.</summary>
    public void Require(AlignmentFormat format)
    {
        if (format != Format && file.Kind != ContentKind.Empty)
        {
            throw file.WrongKind(format.ToString().ToUpperInvariant());
        }
    }

    public void Dispose() => file.Dispose();

    private ReadAlignment? Next()
    {
        cancellation.ThrowIfCancellationRequested();
        bool isBinary = file.Kind == ContentKind.Bam;
        ReadOnlySpan<byte> record = default;
        try
        {
            record = isBinary ? NextRecord() : NextLine();
            ReadAlignment? alignment = record.IsEmpty ? null : decoder.Decode(record);
            alignment?.Read.SourcePath = file.Path;
            return alignment;
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            string place = isBinary ? ReadFormat.Place(number, BamRecord.NameOf(record)) : ReadFormat.Place(number, new Fields(record).Next(), "line");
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
