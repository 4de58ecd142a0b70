using System.Diagnostics;
using Syncmers.Formats;
using Syncmers.Overlapping;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Runs;

/// <summary>
/// What an <see cref="OverlapRun"/> is to do. Overlaps go to the writer if there is one, else to Emit.
/// </summary>
internal sealed record OverlapJob(OverlapOptions Overlapping, ReadOptions Reading)
{
    /// <summary>In bytes. Null means half of what the process may use.</summary>
    public long? Memory { get; init; }

    public Shard Shard { get; init; }

    public AlignmentWriter? Writer { get; init; }

    public Action<ReadAlignment>? Emit { get; init; }
}

/// <summary>
/// Finds overlaps, for a cmdlet or the command: an <see cref="OverlapPipeline"/> with its progress and warnings.
/// </summary>
internal sealed class OverlapRun : IReadRun, IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly IRunHost host;
    private readonly OverlapOptions overlapping;
    private readonly ReadOptions reading;
    private readonly AlignmentWriter? writer;
    private readonly List<string> inputs = [];
    private readonly Meter readingMeter;
    private readonly OverlapPipeline pipeline;
    private Meter? searchMeter;

    public OverlapRun(IRunHost host, OverlapJob job)
    {
        (this.host, overlapping, reading, writer) = (host, job.Overlapping, job.Reading, job.Writer);
        long memory = job.Memory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        host.Explain(
            $"Finding overlaps with preset {overlapping.Preset.Name}, scheme '{overlapping.Scheme}', "
            + $"{reading.Threads} threads and {memory >> 20} MB.");
        readingMeter = host.StartMeter("Selecting seeds");
        var resources = new OverlapResources(memory, NeighbourOf(writer), job.Shard)
        {
            Progress = ReportSearch,
            Warn = host.Warn,
        };
        var options = new PipelineOptions
        {
            Threads = reading.Threads,
            BatchBases = SeedingPipeline.BatchBases,
            Writer = writer,
            Emit = job.Emit,
            Progress = readingMeter.Report,
        };
        pipeline = new OverlapPipeline(overlapping, resources, options, reading.Cancellation);
    }

    /// <summary>Starts a file of overlaps, which is PAF.</summary>
    public static AlignmentWriter CreateWriter(string path, WriterOptions options)
    {
        string name = WriterOptions.IsGzipName(path) ? Path.GetFileNameWithoutExtension(path) : path;
        if (Path.GetExtension(name).ToUpperInvariant() is ".SAM" or ".BAM" or ".CRAM" or ".BED")
        {
            throw new SyncmersException(
                "UnsupportedOption",
                $"Cannot write '{path}': overlaps are written as PAF. End the name in .paf or .paf.gz.",
                path);
        }

        return AlignmentWriter.Create(path, new AlignmentHeader([], []), options with { Format = AlignmentFormat.Paf });
    }

    public void Add(List<string> files, bool moreMayFollow)
    {
        NoteInputs(files);
        pipeline.Input.Add(
            files.ConvertAll<Func<IReadSource>>(file => () => SequenceFile.Open(file, reading)),
            files.Count > 1 || moreMayFollow ? number => SequenceFile.TryOpenAhead(files[number], reading) : null);
    }

    public void Add(SequenceRecord record)
    {
        if (record.SourcePath is { } source && (inputs.Count == 0 || source != inputs[^1]) && !inputs.Contains(source))
        {
            NoteInputs([source]);
        }

        pipeline.Input.Add(record);
    }

    /// <summary>Compares the reads so far with those of these files, instead of with each other.</summary>
    /// <param name="reads">The files of the reads so far.</param>
    public void AddTargets(List<string> targets, List<string> reads)
    {
        // Reads against themselves have the same pairs as reads on their own, which takes half the work.
        if (targets.Count > 0 && !targets.SequenceEqual(reads))
        {
            pipeline.StartTargets();
            Add(targets, moreMayFollow: false);
        }
    }

    /// <param name="beforeCommit">A last chance to warn, or to fail without leaving a file.</param>
    public OverlapSummary Finish(Action? beforeCommit = null)
    {
        OverlapSummary summary = pipeline.Finish(inputs);
        pipeline.Dispose();
        readingMeter.Complete();
        searchMeter?.Complete();
        beforeCommit?.Invoke();
        host.Explain($"Found {summary}, taken in {summary.PartCount} {(summary.PartCount == 1 ? "part" : "parts")}.");
        if (summary.LimitedReadCount > 0)
        {
            host.Warn(
                $"{summary.LimitedReadCount} of {summary.ReadCount} reads met the limit of "
                + $"{overlapping.MaxOverlapCount} overlaps, so some of their pairs are missing. "
                + "Such reads are very deep or lie in a repeat. -MaxOverlapCount raises the limit.");
        }

        if (summary.RepetitiveReadCount > 0)
        {
            host.Warn(
                $"{summary.RepetitiveReadCount} of {summary.ReadCount} reads lie mostly in repeats, "
                + "such as satellites, "
                + "whose seeds are too frequent to pair reads. Some of their overlaps may be missing.");
        }

        writer?.Commit(reading.Cancellation);
        (summary.Path, summary.Seconds) = (writer?.Path, Stopwatch.GetElapsedTime(started).TotalSeconds);
        return summary;
    }

    public void Dispose() => pipeline.Dispose();

    private static string NeighbourOf(AlignmentWriter? writer) =>
        writer is null || FileIdentity.IsPipeOrDevice(writer.Path)
            ? Path.Join(Path.GetTempPath(), "syncmers")
            : FileIdentity.FollowLinks(writer.Path);

    private void ReportSearch(long count, double? share) =>
        (searchMeter ??= host.StartMeter("Finding overlaps", "overlaps")).Report(count, share);

    private void NoteInputs(List<string> files)
    {
        inputs.AddRange(files);
        host.Protect(files, writer);
    }
}
