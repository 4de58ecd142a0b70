using System.Management.Automation;
using System.Text;
using Syncmers.Alignment;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Reports;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Maps reads as Invoke-ReadMap does, and tells what each step did with each of their places.</summary>
[Cmdlet(VerbsDiagnostic.Trace, "ReadMap", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(TraceEntry))]
public sealed class TraceReadMapCommand : MapperCmdlet
{
    private TraceRun? run;
    private PipedReads? piped;
    private List<string> files = [];
    private OutputFile? output;
    private TracePage? page;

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

    [Parameter(Mandatory = true, ParameterSetName = nameof(Sequence))]
    public string[]? Sequence { get; set; }

    /// <summary>Records, alignments, files, folders or paths.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? ReadName { get; set; }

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

    // A trace writes no records. Declared again without [Parameter], these are no parameters of this cmdlet.
    public new AlignmentFormat? Format => base.Format;

    public new SwitchParameter Sort => base.Sort;

    public new long SortMemory => base.SortMemory;

    public new string? ReadGroup => base.ReadGroup;

    public new string? SampleName => base.SampleName;

    public new SwitchParameter IncludeUnmapped => base.IncludeUnmapped;

    public new SwitchParameter Durable => base.Durable;

    private protected override void Begin()
    {
        RefuseIf(OutFile is null, "needs -OutFile", nameof(NoClobber));
        string? annotation = Junction is null ? null : this.InputFile(Junction);
        IndexArgument reference = Own(new IndexArgument(this, Index!));
        IReadOnlyList<string> references = annotation is null ? reference.Sources : [.. reference.Sources, annotation];
        files = this.ReadFiles(this.InputEntries(Path, LiteralPath), references);
        if (OutFile is not null)
        {
            string target = this.FullPath(OutFile);
            if (!ShouldProcess(target, "Write trace"))
            {
                return;
            }

            output = Own(OutputFile.Create(target, NoClobber, [.. references, .. files], Stopped));
            RefusePipedInput(target);
        }

        SyncmerIndex index = reference.Load(IndexSteps.OptionsFor(Preset, Scheme, ThreadCount), Stopped);
        Preset preset = PresetChoice.For(index, Preset, Scheme);
        RefuseIntronsUnder(preset);
        KnownIntrons? known = annotation is null
            ? null
            : new(AnnotationFile.ReadIntrons(annotation, index.Contigs, Stopped, WriteWarning));
        page = output is null ? null : new TracePage(index.Contigs);
        var tracer = new ReadTracer(index, OptionsFor(preset, known));
        run = new TraceRun(tracer, ReadName ?? [], page is null ? WriteEntries : page.Add, Stopped);
        piped = new PipedReads(this, run, references);
    }

    private protected override void Process()
    {
        if (InputObject is not null)
        {
            piped?.Add(InputObject);
            return;
        }

        foreach ((int number, string bases) in (Sequence ?? []).Index())
        {
            run?.Add(PipedInput.Typed(bases, number + 1));
        }

        run?.Add(files, moreMayFollow: false);
    }

    private protected override void ProcessFolders(List<string> folders) => piped?.AddEntries(folders);

    private protected override void End()
    {
        piped?.WarnOfMissing();
        run?.RefuseMissingNames();
        if (output is not null && page is not null)
        {
            output.Stream.Write(Encoding.UTF8.GetBytes(page.ToHtml()));
            output.Commit();
        }
    }

    private void WriteEntries(ReadTrace trace) => trace.Entries.ForEach(WriteObject);
}
