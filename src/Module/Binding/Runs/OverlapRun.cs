using System.Diagnostics;
using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Overlapping;
using Syncmers.Pipeline;

namespace Syncmers.Binding;

/// <summary>Joins an <see cref="OverlapPipeline"/> to a cmdlet's input, output and progress.</summary>
internal sealed class OverlapRun : IDisposable
{
    private const int ProgressId = 23;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly SyncmersCmdlet cmdlet;
    private readonly OverlapOptions overlapping;
    private readonly ReadOptions reading;
    private readonly AlignmentWriter? writer;
    private readonly List<string> inputs = [];
    private readonly ProgressMeter readingMeter;
    private readonly OverlapPipeline pipeline;
    private ProgressMeter? searchMeter;
    private AlignedReads? aligned;

    public OverlapRun(SyncmersCmdlet cmdlet, OverlapOptions overlapping, OverlapResources resources, ReadOptions reading, AlignmentWriter? writer)
    {
        (this.cmdlet, this.overlapping, this.reading, this.writer) = (cmdlet, overlapping, reading, writer);
        cmdlet.WriteVerbose($"Finding overlaps with preset {overlapping.Preset.Name}, scheme '{overlapping.Scheme}', {reading.Threads} threads and {resources.Memory >> 20} MB.");
        readingMeter = new ProgressMeter(cmdlet, ProgressId, "Selecting seeds");
        pipeline = new OverlapPipeline(
            overlapping,
            resources with { Progress = (count, share) => (searchMeter ??= new(cmdlet, ProgressId, "Finding overlaps", "overlaps")).Report(count, share) },
            new PipelineOptions { Threads = reading.Threads, BatchBases = SeedingPipeline.BatchBases, Writer = writer, Emit = cmdlet.WriteObject, Progress = readingMeter.Report },
            reading.Cancellation);
    }

    public void Add(PSObject input)
    {
        foreach (PSObject item in PipedInput.Items(input))
        {
            if (item.BaseObject is ReadAlignment alignment)
            {
                Add((aligned ??= new()).Take(alignment));
            }
            else if (PipedInput.Record(item) is { } record)
            {
                Add(record);
            }
            else
            {
                Add(cmdlet.ReadFiles(PipedInput.Entries(cmdlet, item) ?? throw PipedInput.Unusable(item, "sequence records, alignments or files of reads"), []));
            }
        }
    }

    public void Add(List<string> files)
    {
        NoteInputs(files);
        pipeline.Input.Add(
            files.ConvertAll<Func<IReadSource>>(file => () => SequenceFile.Open(file, reading)),
            files.Count > 1 || cmdlet.MyInvocation.ExpectingInput ? number => SequenceFile.TryOpenAhead(files[number], reading) : null);
    }

    /// <param name="targets">The files to compare the reads with, or none to compare them with each other.</param>
    public void Finish(List<string> targets)
    {
        if (targets.Count > 0)
        {
            pipeline.StartTargets();
            Add(targets);
        }

        OverlapSummary summary = pipeline.Finish(inputs);
        pipeline.Dispose();
        readingMeter.Complete();
        searchMeter?.Complete();
        aligned?.WarnOfMissing(cmdlet);
        cmdlet.WriteVerbose($"Found {summary}, taken in {summary.PartCount} {(summary.PartCount == 1 ? "part" : "parts")}.");
        if (summary.LimitedReadCount > 0)
        {
            cmdlet.WriteWarning(
                $"{summary.LimitedReadCount} of {summary.ReadCount} reads met the limit of {overlapping.MaxOverlapCount} overlaps, so some of their pairs are missing. "
                + "Such reads are very deep or lie in a repeat. -MaxOverlapCount raises the limit.");
        }

        writer?.Commit(reading.Cancellation);
        if (writer is not null && !cmdlet.WritesStandardOutput)
        {
            (summary.Path, summary.Seconds) = (writer.Path, Stopwatch.GetElapsedTime(started).TotalSeconds);
            cmdlet.WriteObject(summary);
        }
    }

    public void Dispose() => pipeline.Dispose();

    private void Add(SequenceRecord? record)
    {
        if (record is null)
        {
            return;
        }

        if (record.SourcePath is { } source && (inputs.Count == 0 || source != inputs[^1]) && !inputs.Contains(source))
        {
            NoteInputs([source]);
        }

        pipeline.Input.Add(record);
    }

    private void NoteInputs(List<string> files)
    {
        inputs.AddRange(files);
        if (writer is null)
        {
            PendingOutput.NoteInputs(files);
        }
        else
        {
            OutputFile.RefuseInputs(writer.Path, files);
        }
    }
}
