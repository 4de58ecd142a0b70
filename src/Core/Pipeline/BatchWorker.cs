using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>The steps that run in parallel, with one thread's memory for them: parse, map, tally and encode.</summary>
internal sealed class BatchWorker(Func<MapReads> createMapper, PipelineOptions options)
{
    private MapReads? map;

    public ReadBatch Reads { get; } = new(options.BatchBases);

    /// <summary>Of the alignments that went to the writer.</summary>
    public MappingTally Tally { get; } = new();

    /// <param name="filled">Whether <see cref="Reads"/> holds anything new.</param>
    public void Process(MappedBatch result, bool filled, CancellationToken cancellation)
    {
        result.Bases = 0;
        if (filled)
        {
            IReadOnlyList<SequenceRecord> reads = Reads.Parse();
            for (int i = 0; i < reads.Count; i++)
            {
                result.Bases += reads[i].Length;
            }

            map ??= createMapper();
            map(reads, result.Alignments, detach: options.Writer is null, cancellation);
        }

        if (options.Writer is { } writer)
        {
            AlignmentBlock block = result.Block ??= writer.NewBlock();
            block.Clear();

            // A file without reads still passes its header lines on.
            if (!filled && result.HeaderLines.Count > 0)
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
