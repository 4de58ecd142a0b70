using System.Diagnostics;
using System.Globalization;
using System.Management.Automation;
using System.Text;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>Joins a <see cref="MappingPipeline"/> to a cmdlet's input, output and progress.</summary>
internal sealed class MappingRun : IDisposable
{
    private const int ProgressId = 21;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly ReadClock clock = new();
    private readonly SyncmersCmdlet cmdlet;
    private readonly IReadOnlyList<string> references;
    private readonly ReadOptions reading;
    private readonly AlignmentWriter? writer;
    private readonly AlignmentHeader header;
    private readonly List<string> inputs;
    private readonly HashSet<string> seenInputs = [];
    private readonly ProgressMeter meter;
    private readonly MappingPipeline pipeline;
    private ReadFit? fit;
    private long recordCount;
    private string? lastSource;
    private ReadBatch? tagMemory;
    private AlignedReads? aligned;

    /// <param name="references">The files of the index and of the annotation.</param>
    public MappingRun(
        SyncmersCmdlet cmdlet, SyncmerIndex index, IndexArgument reference, IReadOnlyList<string> references, MapperOptions mapping, ReadOptions reading, AlignmentWriter? writer, RecordStyle style)
    {
        this.cmdlet = cmdlet;
        this.references = references;
        this.reading = reading with { Clock = clock };
        this.writer = writer;
        inputs = [.. references];
        var lines = new RunLines(ProgramLine.Create(index.Scheme.ToString(), mapping.Preset.Name, CommandLine.Of(cmdlet))) { Style = style };
        header = new AlignmentHeader(index.Contigs, lines) { Inputs = inputs, Index = index };
        writer?.Include(header);
        cmdlet.WriteVerbose($"Mapping with preset {mapping.Preset.Name}, scheme '{index.Scheme}', {(int)mapping.Width}-bit vectors and {reading.Threads} threads.");
        meter = new ProgressMeter(cmdlet, ProgressId, "Mapping reads");
        fit = reference.HasWarned ? null : new ReadFit(index.Reference, mapping.Preset.Name);
        var crew = new MapperCrew(index, header, mapping, reading.Threads);
        pipeline = new MappingPipeline(
            () => Finishing(crew.CreateMapper(), style),
            new PipelineOptions { Threads = reading.Threads, Writer = writer, Emit = cmdlet.WriteObject, Progress = Report },
            reading.Cancellation);
    }

    public void Add(PSObject input)
    {
        if (input.BaseObject is SequenceRecord plain)
        {
            Add(plain);
            return;
        }

        foreach (PSObject item in PipedInput.Items(input))
        {
            if (item.BaseObject is ReadAlignment alignment)
            {
                if ((aligned ??= new()).Take(alignment) is { } read)
                {
                    Add(read);
                }
            }
            else if (PipedInput.Record(item) is { } record)
            {
                Add(record);
            }
            else
            {
                Add(cmdlet.ReadFiles(PipedInput.Entries(cmdlet, item) ?? throw PipedInput.Unusable(item, "sequence records, alignments or files of reads"), references));
            }
        }
    }

    public void Add(List<string> files)
    {
        NoteInputs(files);
        bool hasOthers = files.Count > 1 || cmdlet.MyInvocation.ExpectingInput;
        pipeline.Add(
            files.ConvertAll<Func<IReadSource>>(file => () => SequenceFile.Open(file, reading)),
            hasOthers ? number => SequenceFile.TryOpenAhead(files[number], reading) : null);
    }

    public void Add(SequenceRecord record)
    {
        if (record.SourcePath is { } source && source != lastSource)
        {
            NoteInputs([lastSource = source]);
        }

        if (recordCount++ % reading.Shard.Count == reading.Shard.Index)
        {
            pipeline.Add(reading.CopyComments && record is { Comment: not null, Tags.IsEmpty: true } ? WithCommentAsTags(record) : record);
        }
    }

    public void Finish()
    {
        MappingTally tally = pipeline.Finish();
        pipeline.Dispose();
        meter.Complete();
        WarnOfMisfit();
        TellOfReading();
        aligned?.WarnOfMissing(cmdlet);
        if (writer is null)
        {
            PendingOutput.NoteHeader(header, replaces: aligned is not null);
            return;
        }

        writer.CommitWithProgress(cmdlet, reading.Cancellation);
        if (!cmdlet.WritesStandardOutput)
        {
            cmdlet.WriteObject(tally.ToSummary(Stopwatch.GetElapsedTime(started), writer.Path));
        }
    }

    public void Dispose() => pipeline.Dispose();

    /// <summary>Adds what is done to finished records, on the thread that made them.</summary>
    private MapReads Finishing(MapReads map, RecordStyle style) => (reads, results, detach, cancellation) =>
    {
        map(reads, results, detach, cancellation);
        fit?.Add(results);
        if (style.HasFlag(RecordStyle.LongDifferences))
        {
            results.ForEach(LongDifferences.SpellOut);
        }
    };

    private void Report(long bases, double? share)
    {
        meter.Report(bases, share);
        if (fit is { HasEnough: true })
        {
            WarnOfMisfit();
        }
    }

    private void WarnOfMisfit()
    {
        if (Interlocked.Exchange(ref fit, null)?.Judge() is { } warning)
        {
            cmdlet.WriteWarning(warning);
        }
    }

    private void TellOfReading()
    {
        TimeSpan run = Stopwatch.GetElapsedTime(started);
        if (clock.Reading.TotalSeconds >= 0.05)
        {
            cmdlet.WriteVerbose($"Reading, which threads do one at a time, took {Seconds(clock.Reading)} of {Seconds(run)}; {Seconds(clock.Waiting)} of that was a wait for gzip.");
        }

        if (clock.IsHeldUpByGzip(run))
        {
            cmdlet.WriteVerbose(
                $"Plain gzip is the bottleneck: only one thread can inflate a file such as '{clock.Slowest.Path}'. Recompress it with bgzip, whose files every thread can inflate.");
        }

        static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.00 s", CultureInfo.CurrentCulture);
    }

    private SequenceRecord WithCommentAsTags(SequenceRecord record) => new(record.Name, record.Comment, record.Bases, record.Qualities)
    {
        Tags = ReadTags.FromComment(Encoding.UTF8.GetBytes(record.Comment!), tagMemory ??= new ReadBatch(0)).ToArray(),
        HeaderLines = record.HeaderLines,
        SourcePath = record.SourcePath,
    };

    private void NoteInputs(List<string> files)
    {
        if (writer is not null)
        {
            OutputFile.RefuseInputs(writer.Path, files);
        }
        else
        {
            PendingOutput.NoteInputs(files);
        }

        inputs.AddRange(files.FindAll(seenInputs.Add));
    }
}
