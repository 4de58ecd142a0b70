using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Reads FASTA, FASTQ, SAM, BAM and GFA, plain or compressed, recognised by content.</summary>
internal static class SequenceFile
{
    private const string Formats = "FASTA, FASTQ, SAM or BAM";
    private const int BatchBases = 1 << 17;

    public static IReadSource Open(string path, ReadOptions options) =>
        Open(RecognisedFile.Open(path, Formats, options.Threads, options.Cancellation, options.CramReference), options);

    /// <summary>
    /// Opens a small file of plain gzip before its turn, and starts to inflate it. Nothing is read from the disk
    /// afterwards. Null for any other file, and for a bad one, whose error comes when its turn does.
    /// </summary>
    public static IReadSource? TryOpenAhead(string path, ReadOptions options)
    {
        // More threads need a longer lead, and their machine has the memory for it. FASTQ inflates to about twice its size.
        int smallBytes = Math.Min(options.Threads, 12) * (4 << 20);
        RecordSource? source = null;
        try
        {
            if (WriterOptions.IsGzipName(path) && Indexing.IndexReader.LengthOf(path) is > 0 and long length && length <= smallBytes)
            {
                RecognisedFile file = RecognisedFile.Open(path, Formats, options.Threads, options.Cancellation);
                source = Open(file, options);
                if (file.Input.TryInflateAhead(2 * smallBytes))
                {
                    return source;
                }
            }
        }
        catch (Exception problem) when (problem is SyncmersException or IOException or UnauthorizedAccessException)
        {
        }

        source?.Dispose();
        return null;
    }

    /// <summary>The file's records, each owning its bytes.</summary>
    public static IEnumerable<SequenceRecord> Read(string path, CancellationToken cancellation) => Read(path, OptionsFor(cancellation));

    public static IEnumerable<SequenceRecord> Read(string path, ReadOptions options)
    {
        using IReadSource source = Open(path, options);
        foreach (SequenceRecord record in Borrow(source, options.Cancellation))
        {
            yield return record.Detach();
        }
    }

    /// <summary>The source's records, each valid only until the next is taken.</summary>
    public static IEnumerable<SequenceRecord> Borrow(IReadSource source, CancellationToken cancellation)
    {
        var batch = new ReadBatch(BatchBases);
        while (source.Fill(batch))
        {
            foreach (SequenceRecord record in batch.Parse())
            {
                cancellation.ThrowIfCancellationRequested();
                yield return record;
            }
        }
    }

    /// <summary>Streams a reference. FASTA takes little memory whatever its size. A file without bases is refused.</summary>
    /// <returns>Whether the file was in a format for references: FASTA, GFA or minimap2's index.</returns>
    public static bool ReadContigs(string path, IContigSink sink, CancellationToken cancellation)
    {
        if (MmiReader.IsMmi(path))
        {
            MmiReader.ReadContigs(path, sink, cancellation);
            return true;
        }

        ReadOptions options = OptionsFor(cancellation);
        using RecognisedFile file = RecognisedFile.Open(path, Formats, options.Threads, cancellation);
        var reader = new ContigReader(path, sink);
        if (file.Kind == ContentKind.Fasta)
        {
            reader.ReadFasta(file.Content, cancellation);
        }
        else
        {
            using IReadSource source = Open(file, options);
            reader.ReadRecords(Borrow(source, cancellation));
        }

        reader.Finish();
        return file.Kind is ContentKind.Fasta or ContentKind.Gfa;
    }

    private static ReadOptions OptionsFor(CancellationToken cancellation) =>
        new() { Threads = Math.Min(Environment.ProcessorCount, 4), Cancellation = cancellation };

    private static RecordSource Open(RecognisedFile file, ReadOptions options)
    {
        try
        {
            ReadFormat format = file.Kind switch
            {
                ContentKind.Fasta or ContentKind.Empty => new FastaFormat(options.CopyComments),
                ContentKind.Fastq => new FastqFormat(options.CopyComments),
                ContentKind.Sam => new SamFormat(SamHeader.Read(file)),
                ContentKind.Bam => new BamFormat(SamHeader.Read(file)),
                ContentKind.Gfa => new GfaFormat(),
                _ => throw file.WrongKind(Formats),
            };
            return new RecordSource(file, format, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
