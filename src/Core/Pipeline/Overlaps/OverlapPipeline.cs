using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Overlapping;
using Syncmers.Records;

namespace Syncmers.Pipeline;

/// <summary>How an <see cref="OverlapPipeline"/> uses the machine. None of it changes a read's overlaps.</summary>
/// <param name="Memory">See <see cref="MemoryBudget"/>.</param>
/// <param name="Neighbour">A file in the folder for what does not fit.</param>
internal sealed record OverlapResources(long Memory, string Neighbour, Shard Shard = default)
{
    /// <summary>Told the overlaps so far and the share of the work after the reading, on the thread that drives the pipeline.</summary>
    public Action<long, double?>? Progress { get; init; }

    /// <summary>Told, once and on the same thread, if the memory is too little to stay within.</summary>
    public Action<string>? Warn { get; init; }
}

/// <summary>
/// Finds overlaps in three stages, each on all threads: the reads are seeded, the seeds are grouped, and each read is
/// chained with the others in its groups. The last stage takes as many reads at a time as fit in memory. A read's groups
/// are always whole, so its overlaps are the same in any part and any shard.
/// </summary>
internal sealed class OverlapPipeline : IDisposable
{
    private const int SlotsPerThread = 4;

    /// <summary>The share of the progress that the grouping takes.</summary>
    private const double GroupingShare = 0.3;

    /// <summary>The share of the budget that a part aims at, since its size is only foreseen.</summary>
    private const double PartFill = 0.85;

    private readonly OverlapOptions overlapping;
    private readonly OverlapResources resources;
    private readonly PipelineOptions options;
    private readonly CancellationToken cancellation;
    private readonly ReadSet reads = new();
    private readonly MemoryBudget budget;
    private readonly OverlapSummary summary = new();

    // First the seeds, then the index of each part.
    private readonly Arena memory = new();
    private readonly SeedStore seeds;
    private readonly GroupStore groups;
    private readonly BaseStore? bases;
    private readonly Slot[] slots;
    private double progress;

    public OverlapPipeline(OverlapOptions overlapping, OverlapResources resources, PipelineOptions options, CancellationToken cancellation)
    {
        (this.overlapping, this.resources, this.options, this.cancellation) = (overlapping, resources, options, cancellation);
        budget = new MemoryBudget(resources.Memory, options.Threads, reads);
        budget.WarnIfExceeded(resources.Warn);
        seeds = new SeedStore(memory, resources.Neighbour);
        groups = new GroupStore(budget, resources.Neighbour);
        bases = overlapping.Align ? new BaseStore(resources.Neighbour) : null;
        slots = new Slot[SlotsPerThread * options.Threads];
        Input = new SeedingPipeline(overlapping, reads, seeds, bases, budget, options, cancellation);
    }

    /// <summary>Takes the reads.</summary>
    public SeedingPipeline Input { get; }

    /// <summary>What <see cref="Input"/> takes from now on are the targets, and the reads so far are compared only with them.</summary>
    public void StartTargets()
    {
        Input.Finish();
        reads.StartTargets();
    }

    /// <summary>Returns when every overlap is out.</summary>
    /// <param name="inputs">The files that the reads came from.</param>
    public OverlapSummary Finish(IReadOnlyList<string> inputs)
    {
        Input.Finish();
        Input.Dispose();
        budget.WarnIfExceeded(resources.Warn);
        seeds.Seal(cancellation);
        var crowds = new Crowds(reads.Count, overlapping.MaxOverlapCount);
        int depth = groups.Fill(seeds, reads, crowds, new Crew(options.Threads, share => Report(share * GroupingShare), cancellation));
        seeds.Dispose();

        var header = new AlignmentHeader(TargetContigs(), []) { Inputs = inputs };
        var overlappers = new Overlapper?[options.Threads];
        var crew = new Crew(options.Threads, _ => Report(progress), cancellation);
        int step = Math.Min(resources.Shard.Count, reads.QueryCount);
        for (long first = resources.Shard.Index, count = reads.QueryCount; first < reads.QueryCount;)
        {
            count = Math.Clamp(count, 1, (reads.QueryCount - first + step - 1) / step);
            int end = (int)(first + ((count - 1) * step) + 1);
            var index = new GroupIndex(reads, (int)first, end, step, depth, crowds, overlapping.BothWays);
            double size = groups.Index(index, memory, mustFit: count > 1, thread => OverlapperOf(thread).Scratch, crew);
            if (size <= 1)
            {
                Search(index, OverlapperOf);
                first += count * step;
            }

            count = (long)(count * PartFill / Math.Max(size, 0.1));
        }

        return summary;

        Overlapper OverlapperOf(int thread) =>
            overlappers[thread] ??= new(reads, header, overlapping, depth, bases, detach: options.Writer is null);
    }

    public void Dispose()
    {
        Input.Dispose();
        seeds.Dispose();
        groups.Dispose();
        bases?.Dispose();
        memory.Dispose();
    }

    private Contig[] TargetContigs()
    {
        int first = reads.HasTargets ? reads.QueryCount : 0;
        var contigs = new Contig[reads.Count - first];
        for (int n = 0; n < contigs.Length; n++)
        {
            contigs[n] = new Contig(reads[first + n].Name, reads[first + n].Length);
        }

        return contigs;
    }

    private void Search(GroupIndex index, Func<int, Overlapper> overlapperOf)
    {
        summary.PartCount++;
        OrderedTasks.Run(index.BundleCount, options.Threads, slots.Length, Find, Deliver, cancellation);

        void Find(int thread, int bundle, CancellationToken stop)
        {
            Slot slot = slots[bundle % slots.Length] ??= new Slot(options.Writer?.NewBlock());
            slot.Clear();
            slot.Lacking = overlapperOf(thread).Run(index, bundle, slot.Add, stop);
            slot.Block?.Seal();
        }

        void Deliver(int bundle)
        {
            Slot slot = slots[bundle % slots.Length];
            options.Writer?.Write(slot.Block!);
            slot.Alignments.ForEach(options.Emit ?? (_ => { }));
            summary.OverlapCount += slot.Count;
            summary.LimitedReadCount += slot.Lacking.Limited;
            summary.RepetitiveReadCount += slot.Lacking.Repetitive;
            (int first, int end) = index.ReadsOf(bundle);
            for (long read = first; read < end; read += index.Step)
            {
                summary.ReadCount++;
                summary.BaseCount += reads[(int)read].Length;
            }

            Report(GroupingShare + ((1 - GroupingShare) * end / reads.QueryCount));
        }
    }

    private void Report(double share) => resources.Progress?.Invoke(summary.OverlapCount, progress = share);

    /// <summary>The overlaps of one bundle: encoded if there is a block, and else as objects.</summary>
    private sealed class Slot(AlignmentBlock? block)
    {
        public AlignmentBlock? Block => block;

        public List<ReadAlignment> Alignments { get; } = [];

        public int Count { get; private set; }

        /// <summary>The counts of the reads that may lack overlaps.</summary>
        public (int Limited, int Repetitive) Lacking { get; set; }

        public void Clear()
        {
            Count = 0;
            block?.Clear();
            Alignments.Clear();
        }

        public void Add(ReadAlignment overlap)
        {
            Count++;
            if (block is null)
            {
                Alignments.Add(overlap);
            }
            else
            {
                block.Add(overlap);
            }
        }
    }
}
