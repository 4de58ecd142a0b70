using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Maps reads to a reference, and gives the alignments as objects or writes them to a file.</summary>
[Cmdlet(VerbsLifecycle.Invoke, "ReadMap", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(ReadAlignment), typeof(MappingSummary))]
public sealed class InvokeReadMapCommand : AlignmentOutputCmdlet
{
    private List<string> files = [];
    private SequenceRecord[] typed = [];
    private IReadOnlyList<string> references = [];
    private MappingRun? run;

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
    public SwitchParameter NoAlign { get; set; }

    [Parameter]
    public SwitchParameter Sensitive { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int MaxSecondary { get; set; } = 5;

    [Parameter]
    public SwitchParameter MD { get; set; }

    [Parameter]
    public SwitchParameter CS { get; set; }

    [Parameter]
    public SwitchParameter Eqx { get; set; }

    [Parameter]
    public SwitchParameter SoftClip { get; set; }

    [Parameter]
    public SwitchParameter CopyComment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Shard { get; set; }

    // All that can be refused is checked before the index is built, which may take minutes.
    private protected override void Begin()
    {
        RefuseIf(OutFile is null, "needs -OutFile", nameof(Format), nameof(Sort), nameof(SortMemory), nameof(ReadGroup), nameof(SampleName), nameof(NoClobber), nameof(Durable));
        RefuseIf(NoAlign, "needs the alignment that -NoAlign skips", nameof(MD), nameof(CS), nameof(Eqx), nameof(SoftClip));
        var reading = new ReadOptions { Threads = ThreadCount, CopyComments = CopyComment, Shard = Shard is null ? default : Formats.Shard.Parse(Shard) };
        Indexing.IndexOptions indexing = IndexSteps.OptionsFor(Preset, Scheme, ThreadCount);
        WarmUp.Start(Mapping.Preset.Named(indexing.Preset));
        IndexArgument reference = Own(new IndexArgument(this, Index!));
        references = reference.Sources;
        files = this.ReadFiles(this.InputEntries(Path, LiteralPath), references);
        typed = Sequence is null ? [] : [.. Sequence.Select((bases, i) => PipedInput.Typed(bases, i + 1))];
        string? output = OutFile is null ? null : this.FullPath(OutFile);
        if (output is not null && !ShouldProcess(output, "Write alignments"))
        {
            return;
        }

        AlignmentWriter? writer = null;
        if (output is null)
        {
            reference.KeepBases();
        }
        else
        {
            writer = Own(AlignmentWriter.Create(output, new AlignmentHeader([], []), Options with { Inputs = [.. references, .. files] }));
            RefusePipedInput(output);
            if (NoAlign && writer.Format is AlignmentFormat.Sam or AlignmentFormat.Bam)
            {
                throw new SyncmersException("NoBaseAlignment", $"Cannot write '{output}': -NoAlign gives no base-level alignment, which SAM and BAM need. Write PAF instead.", output);
            }
        }

        var mapping = new MapperOptions
        {
            Preset = Mapping.Preset.Named(indexing.Preset),
            Align = !NoAlign,
            MismatchText = MD,
            DifferenceText = CS,
            Eqx = Eqx,
            Sensitive = Sensitive,
            MaxSecondary = MaxSecondary,
        };
        SyncmerIndex index = reference.Load(indexing, Stopped);
        mapping = mapping with { Preset = PresetChoice.For(index, Preset, Scheme) };
        run = Own(new MappingRun(this, index, references, mapping, reading with { Cancellation = Stopped }, writer, SoftClip));
    }

    private protected override void Process()
    {
        if (InputObject is not null)
        {
            run?.Add(InputObject);
        }
        else if (Sequence is not null)
        {
            Array.ForEach(typed, read => run?.Add(read));
        }
        else
        {
            run?.Add(files);
        }
    }

    private protected override void ProcessFolders(List<string> folders) => run?.Add(this.ReadFiles(folders, references));

    private protected override void End() => run?.Finish();

    private void RefuseIf(bool condition, string cause, params string[] parameters)
    {
        foreach (string parameter in parameters)
        {
            if (condition && MyInvocation.BoundParameters.TryGetValue(parameter, out object? value) && value is not (null or SwitchParameter { IsPresent: false }))
            {
                throw new SyncmersException("ConflictingParameters", $"-{parameter} {cause}.");
            }
        }
    }
}
