namespace Syncmers.Formats;

internal sealed record WriterOptions
{
    public const long DefaultSortMemory = 512L << 20;

    /// <summary>Null lets the path's extension choose.</summary>
    public AlignmentFormat? Format { get; init; }

    /// <summary>Orders the records by coordinate, and indexes a BAM file.</summary>
    public bool Sort { get; init; }

    /// <summary>The bytes of records that sorting holds before it spills them to disk.</summary>
    public long SortMemory { get; init; } = DefaultSortMemory;

    /// <summary>An @RG line, or just its ID, for every record.</summary>
    public string? ReadGroup { get; init; }

    /// <summary>The SM of every read group. Records without a group get one of this name.</summary>
    public string? SampleName { get; init; }

    /// <summary>Gives unmapped reads a line in PAF.</summary>
    public bool IncludeUnmapped { get; init; }

    /// <summary>Leaves unmapped reads out of SAM and BAM.</summary>
    public bool ExcludeUnmapped { get; init; }

    /// <summary>Gives SAM the CG tag, as BAM has it, for a CIGAR of more than 65,535 operations.</summary>
    public bool MoveLongCigar { get; init; }

    /// <summary>The reference for CRAM. Null takes that of the alignments, if they were made in this process.</summary>
    public CramReference? CramReference { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public bool NoClobber { get; init; }

    /// <inheritdoc cref="OutputFile.IsDurable"/>
    public bool Durable { get; init; }

    /// <summary>Files that the output must not replace.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Ends any wait for the reader of a pipe.</summary>
    public CancellationToken Cancellation { get; init; }

    public static bool IsGzipName(string path) => HasExtension(path, ".gz") || HasExtension(path, ".bgz");

    public static bool IsCramName(string path) => HasExtension(path, ".cram");

    /// <summary>The format that was asked for, else that of the extension, else SAM for a pipe or a device.</summary>
    public AlignmentFormat FormatOf(string path)
    {
        bool gzip = IsGzipName(path);
        string name = gzip ? Path.GetFileNameWithoutExtension(path) : path;
        return Format ?? (HasExtension(name, ".sam") ? AlignmentFormat.Sam
            : HasExtension(name, ".paf") ? AlignmentFormat.Paf
            : HasExtension(name, ".bed") ? AlignmentFormat.Bed
            : HasExtension(name, ".bam") && !gzip ? AlignmentFormat.Bam
            : IsCramName(path) ? AlignmentFormat.Cram
            : FileIdentity.IsPipeOrDevice(path) ? AlignmentFormat.Sam
            : throw new SyncmersException(
                "UnknownFormat",
                $"The name '{path}' does not tell the format. "
                    + "End it in .sam, .bam, .cram, .paf, .bed, .sam.gz, .paf.gz or .bed.gz, or give -Format.",
                path));
    }

    private static bool HasExtension(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
