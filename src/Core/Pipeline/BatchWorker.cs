using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>The steps that run in parallel, with one thread's memory for them: map, tally and encode.</summary>
internal sealed class BatchWorker(Func<MapReads> createMapper, PipelineOptions options)
{
    private MapReads? map;

    /// <summary>Of the alignments that went to the writer.</summary>
    public MappingTally Tally { get; } = new();

    public void Process(IReadOnlyList<SequenceRecord> reads, MappedBatch result, CancellationToken cancellation)
    {
        if (!result.EndsFile)
        {
            map ??= createMapper();
            map(reads, result.Alignments, detach: options.Writer is null, cancellation);
        }

        if (options.Writer is { } writer)
        {
            AlignmentBlock block = result.Block ??= writer.NewBlock();
            block.Clear();

            // A file without reads still passes its header lines on.
            if (result.EndsFile && result.HeaderLines.Count > 0)
            {
                block.ReadLines.Add(result.HeaderLines);
            }

            foreach (ReadAlignment alignment in result.Alignments)
            {
                Tally.Add(alignment);
                block.Add(alignment);
            }

            block.Seal();
            result.Alignments.Clear();
        }
    }
}
