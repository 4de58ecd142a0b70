using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Writes a SAM, BAM, CRAM, PAF or BED file. Workers fill and seal blocks, and one thread at a time hands them to
/// <see cref="Write"/>. Nothing appears under the file's name before <see cref="Commit(CancellationToken)"/>.
/// </summary>
internal sealed class AlignmentWriter : IDisposable
{
    private readonly WriterOptions options;
    private readonly OutputHeader header;
    private readonly bool compress;
    private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
    private readonly RecordSorter? sorter;
    private readonly CramOutput? cram;
    private OutputFile file;
    private (long Size, int Revision, int Definitions)? writtenHeader;

    private AlignmentWriter(string path, AlignmentHeader source, WriterOptions options)
    {
        Path = path;
        this.options = options;
        bool isCram = options.FormatOf(path) == AlignmentFormat.Cram;
        Format = isCram ? AlignmentFormat.Bam : options.FormatOf(path);
        compress = Format == AlignmentFormat.Bam || WriterOptions.IsGzipName(path);
        string? samOption = options.Sort && Format != AlignmentFormat.Bed ? "-Sort" : options.ReadGroup is not null ? "-ReadGroup" : options.SampleName is not null ? "-SampleName" : null;
        if (Format is AlignmentFormat.Paf or AlignmentFormat.Bed && samOption is not null)
        {
            throw new SyncmersException("UnsupportedOption", $"{samOption} needs SAM or BAM, but '{path}' would be {Format.ToString().ToUpperInvariant()}.", path);
        }

        header = new OutputHeader(options.ReadGroup, options.SampleName);
        Include(source);
        bool mayHaveIndex = Format == AlignmentFormat.Bam && !isCram && !FileIdentity.IsPipeOrDevice(path);
        foreach (string index in mayHaveIndex ? BamIndex.Existing(path) : [])
        {
            OutputFile.RefuseIfOpen(options.NoClobber ? throw OutputFile.Exists(File.Exists(path) ? path : index) : index, OperatingSystem.IsWindows());
        }

        cram = isCram ? new CramOutput(path, options) : null;
        try
        {
            cram?.Include(source);
            file = CreateFile(cram?.StagingPath ?? path);
        }
        catch
        {
            cram?.Dispose();
            throw;
        }

        sorter = options.Sort
            ? new RecordSorter(
                file.IsPipeOrDevice ? System.IO.Path.Join(System.IO.Path.GetTempPath(), "syncmers") : file.Target,
                options.SortMemory,
                options.Threads) : null;
    }

    public string Path { get; }

    /// <summary>How records are encoded. For a CRAM file that is BAM.</summary>
    public AlignmentFormat Format { get; }

    /// <summary>What the user should know of the finished file, if anything.</summary>
    public string? Warning => header.Groups.Warning;

    /// <summary>Told the time that sorting and writing take.</summary>
    public RunClock? Clock
    {
        get;
        set
        {
            field = value;
            sorter?.Clock = value;
        }
    }

    private bool HasHeader => Format is AlignmentFormat.Sam or AlignmentFormat.Bam;

    public static AlignmentWriter Create(string path, AlignmentHeader header, WriterOptions options) => new(path, header, options);

    /// <summary>Adds another source's contigs and lines to the header. <see cref="Write"/> does so for the records that it gets.</summary>
    public void Include(AlignmentHeader source)
    {
        if (seen.Add(source))
        {
            OutputFile.RefuseInputs(Path, source.Inputs);
            cram?.Include(source);
            if (HasHeader)
            {
                header.AddContigs(source);
                header.AddLines(source.Lines);
            }
        }
    }

    public AlignmentBlock NewBlock() => sorter is null
        ? NewFileBlock()
        : new(header, HasHeader ? AlignmentFormat.Bam : Format, compress: false, options) { Sorter = sorter };

    /// <summary>Takes a sealed block, which may be cleared and reused afterwards.</summary>
    public void Write(AlignmentBlock block)
    {
        block.Sources.ForEach(Include);
        foreach (string input in block.Inputs)
        {
            if (seen.Add(input))
            {
                OutputFile.RefuseInputs(Path, [input]);
            }
        }

        foreach (IReadOnlyList<string> lines in block.ReadLines)
        {
            if (HasHeader && seen.Add(lines))
            {
                header.AddLines(lines);
            }
        }

        foreach (string line in block.GroupLines)
        {
            header.Groups.Imply(line);
        }

        if (sorter is not null)
        {
            return;
        }

        writtenHeader ??= WriteHeader(file);
        if (file.IsPipeOrDevice && header.DefinitionCount > writtenHeader.Value.Definitions)
        {
            throw OutputHeader.AlreadySent();
        }

        WriteBytes(block);
    }

    public void Commit(CancellationToken cancellation) => Commit(null, cancellation);

    /// <summary>Finishes the file. While it sorts, <paramref name="progress"/> gets the bases written and the share of the records.</summary>
    public void Commit(Action<long, double?>? progress, CancellationToken cancellation)
    {
        writtenHeader ??= WriteHeader(file);
        if (header.Revision > writtenHeader.Value.Revision && !file.IsPipeOrDevice)
        {
            ReplaceHeader(writtenHeader.Value.Size, cancellation);
        }

        bool indexable = Format == AlignmentFormat.Bam && cram is null && !file.IsPipeOrDevice;
        BamIndex? index = indexable && sorter is not null ? new BamIndex(header.Contigs) : null;
        if (sorter is not null)
        {
            WriteSorted(sorter, index, progress, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        file.Stream.Write(compress ? BgzfEncoder.EndOfFile : []);
        file.Stream.Flush();
        if (cram is not null)
        {
            cram.Commit(file, header.Contigs, cancellation);
            return;
        }

        // Written after the records, since samtools distrusts an index that is older than its file.
        using OutputFile? indexFile = index is null ? null : CreateFile(Path + index.Extension);
        index?.Write(indexFile!.Stream);

        // A disk that fills up must say so before anything of the earlier file is touched.
        indexFile?.Stream.Flush();
        file.Commit();
        OutputFile? current = null;
        try
        {
            indexFile?.Commit();
            current = indexFile;
        }
        finally
        {
            if (indexable && !options.NoClobber)
            {
                DeleteIndexes(but: current);
            }
        }
    }

    public void Dispose()
    {
        sorter?.Dispose();
        file.Dispose();
        cram?.Dispose();
    }

    private OutputFile CreateFile(string path)
    {
        var created = OutputFile.Create(path, options.NoClobber, options.Inputs, options.Cancellation);
        created.IsDurable = options.Durable;
        return created;
    }

    /// <summary>The indexes of the file that has been replaced would give wrong answers for the new one.</summary>
    private void DeleteIndexes(OutputFile? but)
    {
        foreach (string index in BamIndex.Existing(Path))
        {
            if (but is null || !FileIdentity.AreSame(index, but.Path))
            {
                File.Delete(index);
                if (options.Durable)
                {
                    Disk.FlushFolderOf(index);
                }
            }
        }
    }

    private AlignmentBlock NewFileBlock() => new(header, Format, compress, options);

    private (long Size, int Revision, int Definitions) WriteHeader(OutputFile output)
    {
        if (output.IsPipeOrDevice)
        {
            header.Groups.MarkSent();
        }

        // A header is compressed as text is, whatever the format.
        var block = new AlignmentBlock(header, AlignmentFormat.Sam, compress, options);
        if (Format == AlignmentFormat.Bam)
        {
            header.WriteBam(options.Sort, block.Records);
        }
        else if (Format == AlignmentFormat.Sam)
        {
            header.WriteSam(options.Sort, block.Records);
        }

        block.Seal();
        output.Stream.Write(block.Bytes);
        return (block.Bytes.Length, header.Revision, header.DefinitionCount);
    }

    /// <summary>Later records brought header lines of their own, so the records move behind a new header.</summary>
    private void ReplaceHeader(long oldSize, CancellationToken cancellation)
    {
        OutputFile replacement = CreateFile(file.Path);
        using OutputFile old = file;
        file = replacement;
        WriteHeader(file);
        old.CopyTo(file.Stream, oldSize, cancellation);
    }

    private unsafe void WriteSorted(RecordSorter records, BamIndex? index, Action<long, double?>? progress, CancellationToken cancellation)
    {
        using RunClock.Turn? sorting = Clock?.Time(SerialStep.Sorting);
        long count = 0, bases = 0, written = 0;
        using var queue = new BlockQueue(NewFileBlock, WriteBlock, options.Threads);
        records.StartReading();
        for (RecordLayout* record; (record = records.Next()) is not null;)
        {
            cancellation.ThrowIfCancellationRequested();
            queue.Current.Defer(record);
            queue.Advance();
            bases += record->BaseCount;
            progress?.Invoke(bases, (double)++count / records.RecordCount);
        }

        queue.Finish();

        void WriteBlock(AlignmentBlock block)
        {
            index?.Add(block, file.Stream.Position);
            WriteBytes(block);
            records.Release(written += block.DeferredCount);
        }
    }

    private void WriteBytes(AlignmentBlock block)
    {
        using RunClock.Turn? writing = Clock?.Time(SerialStep.Writing);
        file.Stream.Write(block.Bytes);
    }
}
