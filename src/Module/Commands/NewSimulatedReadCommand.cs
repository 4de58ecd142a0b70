using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Indexing;

namespace Syncmers.Commands;

/// <summary>Draws reads with errors from a reference, and names each after its origin.</summary>
[Cmdlet(VerbsCommon.New, "SimulatedRead", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(SequenceRecord))]
public sealed class NewSimulatedReadCommand : PathCmdlet
{
    private const long DefaultCount = 1000;

    private readonly List<object> inputs = [];
    private ReadModel model = null!;
    private string? annotation;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [Alias("Reference", "ReferencePath")]
    [SupportsWildcards]
    public override string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject[]? InputObject { get; set; }

    /// <summary>An index, or the path of one.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Index))]
    public PSObject? Index { get; set; }

    [Parameter(Position = 1)]
    [Alias("Profile")]
    [ValidateSet("CLR", "ONT", "HiFi")]
    public string ErrorProfile { get; set; } = "ONT";

    [Parameter]
    [ValidateRange(0L, long.MaxValue)]
    public long? Count { get; set; }

    /// <summary>A GTF, GFF3 or BED12 file. The reads are then cDNA of its transcripts.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Annotation { get; set; }

    /// <summary>Makes reads until they hold this many times the length of the reference, or of the transcripts.</summary>
    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double? Depth { get; set; }

    [Parameter]
    [ValidateRange(1, ReadModel.LongestRead)]
    public int? MeanLength { get; set; }

    [Parameter]
    [ValidateRange(0, ReadModel.LongestRead)]
    public int? LengthDeviation { get; set; }

    [Parameter]
    [ValidateRange(1, ReadModel.LongestRead)]
    public int? MinimumLength { get; set; }

    [Parameter]
    [ValidateRange(1, ReadModel.LongestRead)]
    public int? MaximumLength { get; set; }

    [Parameter]
    [ValidateRange(ReadModel.LowestAccuracy, 1.0)]
    public double? Accuracy { get; set; }

    [Parameter]
    [ValidateRange(0.0, 0.5)]
    public double? AccuracyDeviation { get; set; }

    [Parameter]
    [ValidateRange(ReadModel.LowestAccuracy, 1.0)]
    public double? MinimumAccuracy { get; set; }

    /// <summary>The shares of substitutions, insertions and deletions.</summary>
    [Parameter]
    [ValidateCount(3, 3)]
    public double[]? ErrorRatio { get; set; }

    [Parameter]
    public int RandomSeed { get; set; } = 1;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    private protected override void Begin()
    {
        if (Count is not null && Depth is not null)
        {
            throw new SyncmersException("InvalidSimulation", "Give -Count or -Depth, not both.");
        }

        annotation = Annotation is null ? null : this.InputFile(Annotation);
        if (annotation is not null && MeanLength is null && LengthDeviation is not null)
        {
            throw new SyncmersException("InvalidSimulation", "Reads from -Annotation are whole transcripts, so -LengthDeviation needs -MeanLength.");
        }

        model = ReadModel.Named(ErrorProfile) with { TakesWhole = annotation is not null && MeanLength is null };
        model = MeanLength is int length ? model.WithMeanLength(length) : model;
        model = Accuracy is double accuracy ? model.WithAccuracy(accuracy) : model;
        model = model with
        {
            LengthDeviation = LengthDeviation ?? model.LengthDeviation,
            MinimumLength = MinimumLength ?? model.MinimumLength,
            MaximumLength = MaximumLength ?? model.MaximumLength,
            AccuracyDeviation = AccuracyDeviation ?? model.AccuracyDeviation,
            MinimumAccuracy = MinimumAccuracy ?? model.MinimumAccuracy,
            Substitutions = ErrorRatio?[0] ?? model.Substitutions,
            Insertions = ErrorRatio?[1] ?? model.Insertions,
            Deletions = ErrorRatio?[2] ?? model.Deletions,
        };
        model.Validate();
    }

    private protected override void Process()
    {
        inputs.AddRange(this.InputFiles(Path, LiteralPath));
        foreach (PSObject item in InputObject ?? [])
        {
            inputs.AddRange(PipedInput.Record(item) is { } record ? [record] : [.. PipedInput.Files(this, item) ?? throw PipedInput.Unusable(item, "sequence records or files")]);
        }
    }

    private protected override void End()
    {
        string? target = OutFile is null ? null : this.FullPath(OutFile);
        SequenceFormat format = target is null ? default : SequenceWriter.FormatOf(target);
        if (target is not null && !ShouldProcess(target, "Write simulated reads"))
        {
            return;
        }

        using ReferenceBases source = Index is null ? ReferenceBases.Read(this, inputs, Stopped) : ReferenceBases.Open(this, Index, Stopped);
        List<Transcript>? transcripts = annotation is null ? null : ReadTranscripts(annotation, source.Reference);
        IReadOnlyList<string> files = annotation is null ? source.Files : [.. source.Files, annotation];
        var options = new WriterOptions { NoClobber = NoClobber, Inputs = files, Cancellation = Stopped };
        using SequenceWriter? writer = target is null ? null : SequenceWriter.Create(target, format, 0, options);
        Simulate(source.Reference, transcripts, writer is null ? WriteObject : read => writer.Write(read, Stopped));
        writer?.Commit(Stopped);
    }

    private List<Transcript> ReadTranscripts(string path, PackedReference reference)
    {
        List<Transcript> transcripts = AnnotationFile.ReadTranscripts(path, reference.Contigs, Stopped, WriteWarning);
        transcripts.RemoveAll(transcript => transcript.Length < model.MinimumLength || (model.TakesWhole && transcript.Length > model.MaximumLength));
        return transcripts.Count > 0 ? transcripts : throw new SyncmersException(
            "InvalidSimulation", $"No transcript of '{path}' has from {model.MinimumLength} to {model.MaximumLength} bases. Change -MinimumLength or -MaximumLength.", path);
    }

    private void Simulate(PackedReference reference, List<Transcript>? transcripts, Action<SequenceRecord> write)
    {
        var simulator = new ReadSimulator(reference, model, RandomSeed, transcripts);
        var meter = new ProgressMeter(this, 0, "Simulating reads");
        double goal = Depth * (transcripts?.Sum(transcript => (long)transcript.Length) ?? reference.TotalLength) ?? Count ?? DefaultCount;
        for (long done = 0, bases = 0; done < goal;)
        {
            Stopped.ThrowIfCancellationRequested();
            SequenceRecord read = simulator.Next();
            write(read);
            bases += read.Length;
            done = Depth is null ? done + 1 : bases;
            meter.Report(bases, done / goal);
        }

        meter.Complete();
    }
}
