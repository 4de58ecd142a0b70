namespace Syncmers.Formats;

/// <summary>Writes sequences to a file, which appears under its name only at <see cref="Commit"/>.</summary>
internal abstract class SequenceWriter : IDisposable
{
    public static SequenceFormat FormatOf(string path)
    {
        bool isGzip = WriterOptions.IsGzipName(path);
        return Path.GetExtension(isGzip ? Path.GetFileNameWithoutExtension(path) : path).ToUpperInvariant() switch
        {
            ".FA" or ".FASTA" or ".FNA" or ".FAS" or ".FFN" => SequenceFormat.Fasta,
            ".FQ" or ".FASTQ" => SequenceFormat.Fastq,
            ".BAM" or ".UBAM" when !isGzip => SequenceFormat.Bam,
            _ when FileIdentity.IsPipeOrDevice(path) => SequenceFormat.Fastq,
            _ => throw new SyncmersException(
                "UnknownFormat",
                $"Cannot tell the format of '{path}'. End the name in .fa or .fq (and .gz to compress) or in .bam, "
                    + "or give -Format.",
                path),
        };
    }

    /// <param name="lineWidth">Bases on a line of FASTA, or 0 for all.</param>
    public static SequenceWriter Create(string path, SequenceFormat format, int lineWidth, WriterOptions options)
    {
        if (format == SequenceFormat.Bam)
        {
            return new UnalignedBamWriter(path, options);
        }

        var file = OutputFile.Create(path, options.NoClobber, options.Inputs, options.Cancellation);
        return new TextSequenceWriter(file, format, WriterOptions.IsGzipName(path), lineWidth);
    }

    public abstract void Write(SequenceRecord record, CancellationToken cancellation);

    public abstract void Commit(CancellationToken cancellation);

    public abstract void Dispose();
}
