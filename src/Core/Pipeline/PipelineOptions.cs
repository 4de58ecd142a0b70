using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>One thread's mapper; see <c>ReadMapper.Map</c>.</summary>
internal delegate void MapReads(IReadOnlyList<SequenceRecord> reads, List<ReadAlignment> results, bool detach, CancellationToken cancellation);

/// <summary>Where a <see cref="MappingPipeline"/> sends its results: to <see cref="Writer"/> if there is one, else to <see cref="Emit"/>.</summary>
internal sealed record PipelineOptions
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Enough gaps to fill the aligner's vector lanes, and few enough bytes to stay in cache.</summary>
    public int BatchBases { get; init; } = 400_000;

    /// <summary>The files that may be inflating beside the one that is being read. One inflater feeds about four workers.</summary>
    public int FilesAhead => Math.Min((Threads + 3) / 4, 6);

    public AlignmentWriter? Writer { get; init; }

    public RunClock? Clock { get; init; }

    /// <summary>Called in input order, on the thread that drives the pipeline.</summary>
    public Action<ReadAlignment>? Emit { get; init; }

    /// <summary>Told the bases so far and their share of the input, on the thread that drives the pipeline.</summary>
    public Action<long, double?>? Progress { get; init; }
}
