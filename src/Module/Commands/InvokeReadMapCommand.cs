using System.Management.Automation;
using Syncmers.Alignment;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Maps reads to a reference, and gives the alignments as objects or writes them to a file.</summary>
[Cmdlet(VerbsLifecycle.Invoke, "ReadMap", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(ReadAlignment), typeof(MappingSummary))]
public sealed class InvokeReadMapCommand : MapperCmdlet
{
    private List<string> files = [];
    private SequenceRecord[] typed = [];
    private AlignmentWriter? writer;
    private MappingRun? run;
    private PipedReads? piped;

    /// <summary>A SyncmerIndex, or the path of a .syx or FASTA file.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("Reference")]
    public PSObject? Index { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    /// <summary>Bases as text.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Sequence))]
    [AllowEmptyString]
    public string[]? Sequence { get; set; }

    /// <summary>Records, alignments, files, folders or paths.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(PresetCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Preset { get; set; }

    [Parameter]
    [SchemeTransformation]
    [SchemeCompleter]
    [ValidateNotNull]
    public SelectionScheme? Scheme { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    [Parameter]
    public SwitchParameter SoftClip { get; set; }

    [Parameter]
    public SwitchParameter NoSecondarySequence { get; set; }

    [Parameter]
    public SwitchParameter NoQuality { get; set; }

    [Parameter]
    public SwitchParameter MoveLongCigar { get; set; }

    [Parameter]
    public SwitchParameter ExcludeUnmapped { get; set; }

    [Parameter]
    public SwitchParameter CopyComment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Shard { get; set; }

    private RecordStyle Style =>
        (SoftClip ? RecordStyle.SoftClip : 0) | (NoSecondarySequence ? RecordStyle.NoSecondarySequence : 0)
        | (NoQuality ? RecordStyle.NoQuality : 0)
        | (LongCS ? RecordStyle.LongDifferences : 0) | (CopyComment ? RecordStyle.ReadTagsInPaf : 0);

    // All that can be refused is checked before the index is built, which may take minutes.
    private protected override void Begin()
    {
        RefuseIf(
            OutFile is null,
            "needs -OutFile",
            nameof(Format),
            nameof(Sort),
            nameof(SortMemory),
            nameof(ReadGroup),
            nameof(SampleName),
            nameof(NoClobber),
            nameof(Durable),
            nameof(ExcludeUnmapped),
            nameof(MoveLongCigar));
        RefuseWithoutAlignment(nameof(SoftClip), nameof(NoSecondarySequence), nameof(NoQuality), nameof(MoveLongCigar));
        RefuseIf(SoftClip, "contradicts -SoftClip", nameof(NoSecondarySequence));
        RefuseIf(IncludeUnmapped, "contradicts -IncludeUnmapped", nameof(ExcludeUnmapped));
        var reading = new ReadOptions
        {
            Threads = ThreadCount,
            CopyComments = CopyComment,
            Shard = Shard is null ? default : Formats.Shard.Parse(Shard),
        };
        Indexing.IndexOptions indexing = IndexSteps.OptionsFor(Preset, Scheme, ThreadCount);
        WarmUp.Start(OptionsFor(Mapping.Preset.Named(indexing.Preset)).Preset);
        if (Preset is not null)
        {
            RefuseIntronsUnder(Mapping.Preset.Named(Preset));
        }

        string? annotation = Junction is null ? null : this.InputFile(Junction);
        IndexArgument reference = Own(new IndexArgument(this, Index!));
        IReadOnlyList<string> references = annotation is null ? reference.Sources : [.. reference.Sources, annotation];
        files = this.ReadFiles(this.InputEntries(Path, LiteralPath), references);
        typed = Sequence is null ? [] : [.. Sequence.Select((bases, i) => PipedInput.Typed(bases, i + 1))];
        string? output = OutFile is null ? null : this.FullPath(OutFile);
        if (output is not null && !ShouldProcess(output, "Write alignments"))
        {
            return;
        }

        if (output is null)
        {
            reference.KeepBases();
        }
        else
        {
            WriterOptions writing = Options with
            {
                Inputs = [.. references, .. files],
                ExcludeUnmapped = ExcludeUnmapped,
                MoveLongCigar = MoveLongCigar,
            };
            writer = Own(AlignmentWriter.Create(output, new AlignmentHeader([], []), writing));
            RefusePipedInput(output);
            if (NoAlign && writer.Format is AlignmentFormat.Sam or AlignmentFormat.Bam)
            {
                throw new SyncmersException(
                    "NoBaseAlignment",
                    $"Cannot write '{output}': -NoAlign gives no base-level alignment, which SAM and BAM need. "
                    + "Write PAF instead.",
                    output);
            }
        }

        SyncmerIndex index = reference.Load(indexing, Stopped);
        Preset preset = PresetChoice.For(index, Preset, Scheme);
        RefuseIntronsUnder(preset);
        KnownIntrons? known = annotation is null
            ? null
            : new(AnnotationFile.ReadIntrons(annotation, index.Contigs, Stopped, WriteWarning));
        MapperOptions mapping = OptionsFor(preset, known);
        var job = new MappingJob(index, mapping, reading with { Cancellation = Stopped })
        {
            References = references,
            Command = CommandLine.Of(this),
            Writer = writer,
            Emit = WriteObject,
            Style = Style,
            JudgesReads = !reference.HasWarned,
        };
        run = Own(new MappingRun(RunHost, job));
        piped = new PipedReads(this, run, references);
    }

    private protected override void Process()
    {
        if (InputObject is not null)
        {
            piped?.Add(InputObject);
        }
        else if (Sequence is not null)
        {
            Array.ForEach(typed, read => run?.Add(read));
        }
        else
        {
            run?.Add(files, moreMayFollow: false);
        }
    }

    private protected override void ProcessFolders(List<string> folders) => piped?.AddEntries(folders);

    private protected override void End()
    {
        if (run is null || piped is null)
        {
            return;
        }

        MappingTally tally = run.Finish(beforeCommit: piped.WarnOfMissing);
        if (writer is null)
        {
            PendingOutput.NoteHeader(run.Header, replaces: piped.HasAlignments);
        }
        else if (!WritesStandardOutput)
        {
            WriteObject(tally.ToSummary(run.Elapsed, writer.Path));
        }
    }
}
