using Syncmers.Formats;
using Syncmers.Overlapping;
using Syncmers.Pipeline;

namespace Syncmers.Tests.Overlapping;

/// <summary>A read that was drawn from [Start, End) of a genome.</summary>
internal sealed record DrawnRead(SequenceRecord Record, int Start, int End, bool IsReverse)
{
    public int Shared(DrawnRead other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);
}

/// <summary>One search for overlaps, with what a test may vary.</summary>
internal sealed record Search(string Preset = "ava-ont")
{
    public int Threads { get; init; } = 2;

    public int BatchBases { get; init; } = 50_000;

    public long Memory { get; init; } = 1L << 32;

    public Shard Shard { get; init; }

    public IEnumerable<SequenceRecord> Targets { get; init; }

    public Func<OverlapOptions, OverlapOptions> Change { get; init; } = options => options;

    public Action<ReadAlignment> Seen { get; init; }

    public Action<long, double?> Progress { get; init; }

    public Action<string> Warn { get; init; }

    public CancellationToken Cancellation { get; init; }

    public string Folder { get; init; } = Path.GetTempPath();

    public (List<ReadAlignment> Overlaps, OverlapSummary Summary) Run(IEnumerable<SequenceRecord> reads)
    {
        List<ReadAlignment> overlaps = [];
        var preset = OverlapPreset.Named(Preset);
        using var pipeline = new OverlapPipeline(
            Change(new OverlapOptions(preset, SelectionScheme.Parse(preset.SchemeText))),
            new OverlapResources(Memory, Path.Join(Folder, "overlaps"), Shard) { Progress = Progress, Warn = Warn },
            new PipelineOptions { Threads = Threads, BatchBases = BatchBases, Emit = Seen + overlaps.Add },
            Cancellation);
        reads.ToList().ForEach(pipeline.Input.Add);
        if (Targets is not null)
        {
            pipeline.StartTargets();
            Targets.ToList().ForEach(pipeline.Input.Add);
        }

        return (overlaps, pipeline.Finish([]));
    }

    public List<ReadAlignment> Find(IEnumerable<DrawnRead> reads) => Run(reads.Select(read => read.Record)).Overlaps;
}

internal static class OverlapSamples
{
    /// <summary>Reads of 2 to 6 kb from both strands.</summary>
    public static DrawnRead[] Draw(Random random, string genome, int depth, double errors, string prefix = "r") =>
    [
        .. Enumerable.Range(0, genome.Length * depth / 4000).Select(number =>
        {
            int length = random.Next(2000, 6001), start = random.Next(genome.Length - length + 1);
            bool isReverse = random.Next(2) == 1;
            string bases = TestData.Mutate(random, genome.Substring(start, length), errors);
            return new DrawnRead(TestData.Record(prefix + number, isReverse ? TestData.ReverseComplement(bases) : bases), start, start + length, isReverse);
        }),
    ];

    public static SequenceRecord[] Named(IEnumerable<string> reads, string prefix = "r") => [.. reads.Select((bases, number) => TestData.Record(prefix + number, bases))];

    /// <summary>The share that was found of the pairs with 2 kb in common.</summary>
    public static double Recall(DrawnRead[] reads, IEnumerable<ReadAlignment> overlaps)
    {
        HashSet<(string, string)> found = [.. overlaps.Select(overlap => (overlap.ReadName, overlap.TargetName))];
        return reads.SelectMany((read, number) => reads[(number + 1)..].Where(other => read.Shared(other) >= 2000).Select(other => (read.Record.Name, other.Record.Name)))
            .Average(pair => found.Contains(pair) ? 1 : 0);
    }

    public static string[] Lines(IEnumerable<ReadAlignment> overlaps) =>
        [.. overlaps.Select(overlap => $"{overlap} {overlap.ReadStart}-{overlap.ReadEnd} {overlap.Identity} {overlap.Evidence}")];

    public static string[] Pairs(IEnumerable<ReadAlignment> overlaps) =>
        [.. overlaps.Select(overlap => string.Join(' ', new[] { overlap.ReadName, overlap.TargetName }.Order())).Order()];
}
