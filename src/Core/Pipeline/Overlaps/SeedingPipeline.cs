using Syncmers.Hardware;
using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>Reads files and records, numbers the reads, and stores their seeds.</summary>
/// <param name="bases">Takes their bases too, unless it is null.</param>
internal sealed class SeedingPipeline(
    OverlapOptions overlapping,
    ReadSet reads,
    SeedStore store,
    BaseStore? bases,
    MemoryBudget budget,
    PipelineOptions options,
    CancellationToken cancellation)
    : ReadPipeline<SeededBatch>(static () => new(), callerDelivers: false, options, cancellation)
{
    /// <summary>Enough to give each partition a slice of many cache lines.</summary>
    public const int BatchBases = 1_000_000;

    /// <summary>Returns when the seeds of all input so far are in the store.</summary>
    public void Finish() => Drain();

    protected override Worker CreateWorker()
    {
        var seeder = new BlockSeeder(overlapping);
        return (batch, result, stop) =>
        {
            result.Reads.Clear();
            for (int n = 0; result.Reads.Count < batch.Count; n++)
            {
                if (n == result.Blocks.Count)
                {
                    result.Blocks.Add(new SeedBlock());
                }

                seeder.Fill(result.Blocks[n], batch, result.Reads.Count, result.Reads);
            }

            if (bases is not null)
            {
                result.Letters.Clear();
                for (int n = 0; n < batch.Count; n++)
                {
                    result.Letters.Add(batch[n].Bases.Span);
                }
            }
        };
    }

    protected override void Deliver(SeededBatch result)
    {
        int first = reads.Count;
        result.Reads.ForEach(reads.Add);
        bases?.Add(result.Reads, result.Letters);
        for (int n = 0; first < reads.Count; first += result.Blocks[n++].ReadCount)
        {
            result.Blocks[n].NumberFrom(first);
            store.Add(result.Blocks[n], budget.ForSeeds, Stopped);
        }

        if (result.EndsFile)
        {
            reads.EndFile();
        }
    }
}

/// <summary>Some reads and their seeds, nearly always in one block.</summary>
internal sealed class SeededBatch : BatchResult
{
    public List<ReadSummary> Reads { get; } = [];

    public List<SeedBlock> Blocks { get; } = [];

    /// <summary>The reads end to end, if their overlaps are to be aligned.</summary>
    public Buffer<byte> Letters { get; } = new();
}
