using Syncmers.Evaluation;

namespace Syncmers.Pipeline;

/// <summary>Maps files and records. Alignments go to a file on the workers' threads, or leave as objects on the caller's.</summary>
internal sealed class MappingPipeline(Func<MapReads> createMapper, PipelineOptions options, CancellationToken cancellation)
    : ReadPipeline<MappedBatch>(static () => new(), callerDelivers: options.Writer is null, options, cancellation)
{
    private readonly List<BatchWorker> workers = [];

    /// <summary>Returns when every result is out, with the tally of those that went to the writer.</summary>
    public MappingTally Finish()
    {
        Drain();
        var tally = new MappingTally();
        lock (workers)
        {
            workers.ForEach(worker => tally.Merge(worker.Tally));
        }

        return tally;
    }

    protected override Worker CreateWorker()
    {
        var worker = new BatchWorker(createMapper, Options);
        lock (workers)
        {
            workers.Add(worker);
        }

        return worker.Process;
    }

    protected override void Deliver(MappedBatch result)
    {
        if (Options.Writer is { } writer)
        {
            writer.Write(result.Block!);
            return;
        }

        result.Alignments.ForEach(Options.Emit!);
        result.Alignments.Clear();
    }
}
