using System.Diagnostics;
using System.Text;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Runs;

/// <summary>
/// Maps reads, for a cmdlet or the command: a <see cref="MappingPipeline"/> with its progress and warnings.
/// </summary>
internal sealed class MappingRun : IReadRun, IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly RunClock clock = new();
    private readonly IRunHost host;
    private readonly ReadOptions reading;
    private readonly AlignmentWriter? writer;
    private readonly List<string> inputs;
    private readonly HashSet<string> seenInputs = [];
    private readonly Meter meter;
    private readonly MappingPipeline pipeline;
    private ReadFit? fit;
    private long recordCount;
    private string? lastSource;
    private ReadBatch? tagMemory;

    public MappingRun(IRunHost host, MappingJob job)
    {
        (SyncmerIndex index, MapperOptions mapping, _) = job;
        this.host = host;
        reading = job.Reading with { Clock = clock, CramReference = new CramReference(index.Reference, index.Sources) };
        writer = job.Writer;
        writer?.Clock = clock;
        inputs = [.. job.References];
        string programLine = ProgramLine.Create(index.Scheme.ToString(), mapping.Preset.Name, job.Command);
        var lines = new RunLines(programLine) { Style = job.Style };
        Header = new AlignmentHeader(index.Contigs, lines) { Inputs = inputs, Index = index };
        writer?.Include(Header);
        host.Explain(
            $"Mapping with preset {mapping.Preset.Name}, scheme '{index.Scheme}', "
            + $"{(int)mapping.Width}-bit vectors and {reading.Threads} threads.");
        meter = host.StartMeter("Mapping reads");
        fit = job.JudgesReads ? new ReadFit(index.Reference, mapping.Preset.Name) : null;
        var crew = new MapperCrew(index, Header, mapping, reading.Threads);
        pipeline = new MappingPipeline(
            () => Finishing(crew.CreateMapper(), job.Style),
            new PipelineOptions
            {
                Threads = reading.Threads,
                Writer = writer,
                Emit = job.Emit,
                Progress = Report,
                Clock = clock,
            },
            reading.Cancellation);
    }

    public AlignmentHeader Header { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public void Add(List<string> files, bool moreMayFollow)
    {
        NoteInputs(files);
        pipeline.Add(
            files.ConvertAll<Func<IReadSource>>(file => () => SequenceFile.Open(file, reading)),
            files.Count > 1 || moreMayFollow ? number => SequenceFile.TryOpenAhead(files[number], reading) : null);
    }

    public void Add(SequenceRecord record)
    {
        if (record.SourcePath is { } source && source != lastSource)
        {
            NoteInputs([lastSource = source]);
        }

        if (recordCount++ % reading.Shard.Count == reading.Shard.Index)
        {
            bool needsTags = reading.CopyComments && record is { Comment: not null, Tags.IsEmpty: true };
            pipeline.Add(needsTags ? WithCommentAsTags(record) : record);
        }
    }

    /// <summary>Returns when every alignment is out, with the tally of those that went to the writer.</summary>
    /// <param name="beforeCommit">A last chance to warn, or to fail without leaving a file.</param>
    public MappingTally Finish(Action? beforeCommit = null)
    {
        MappingTally tally = pipeline.Finish();
        pipeline.Dispose();
        meter.Complete();
        WarnOfMisfit();
        beforeCommit?.Invoke();
        if (writer is not null)
        {
            host.Commit(writer, reading.Cancellation);
        }

        Array.ForEach(RunReport.Of(clock, reading.Threads, emitsObjects: writer is null), host.Explain);
        return tally;
    }

    public void Dispose()
    {
        pipeline.Dispose();
        reading.CramReference!.Dispose();
    }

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
            host.Warn(warning);
        }
    }

    private SequenceRecord WithCommentAsTags(SequenceRecord record) =>
        new(record.Name, record.Comment, record.Bases, record.Qualities)
        {
            Tags = ReadTags.FromComment(Encoding.UTF8.GetBytes(record.Comment!), tagMemory ??= new(0)).ToArray(),
            HeaderLines = record.HeaderLines,
            SourcePath = record.SourcePath,
        };

    private void NoteInputs(List<string> files)
    {
        host.Protect(files, writer);
        inputs.AddRange(files.FindAll(seenInputs.Add));
    }
}
