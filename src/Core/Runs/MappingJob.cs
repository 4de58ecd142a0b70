using Syncmers.Formats;
using Syncmers.Mapping;

namespace Syncmers.Runs;

/// <summary>
/// What a <see cref="MappingRun"/> is to do. Alignments go to the writer if there is one, else to Emit.
/// </summary>
internal sealed record MappingJob(SyncmerIndex Index, MapperOptions Mapping, ReadOptions Reading)
{
    /// <summary>The files of the index and of the annotation.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>The command as it was given, for the @PG line.</summary>
    public string? Command { get; init; }

    public AlignmentWriter? Writer { get; init; }

    public Action<ReadAlignment>? Emit { get; init; }

    public RecordStyle Style { get; init; }

    /// <summary>
    /// Whether to warn of reads that do not suit the preset. That only confuses if the reference is at fault.
    /// </summary>
    public bool JudgesReads { get; init; } = true;
}
