using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Selection;

namespace Syncmers.Commands;

/// <summary>Lists the k-mers that a scheme selects, as objects or in a BED file.</summary>
[Cmdlet(VerbsCommon.Get, "Syncmer", DefaultParameterSetName = nameof(Sequence), SupportsShouldProcess = true)]
[OutputType(typeof(Seed))]
public sealed class GetSyncmerCommand : SyncmersCmdlet
{
    private ProgressMeter progress = null!;
    private SeedLister lister = null!;
    private BedFile? bed;
    private int textCount;

    /// <summary>Bases as text. The sequences are named sequence1, sequence2 and so on.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Sequence))]
    [AllowEmptyString]
    public string[]? Sequence { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [FlatRecordTransformation]
    public SequenceRecord[]? InputObject { get; set; }

    [Parameter(Position = 1)]
    [Alias("Preset")]
    [SchemeOrPresetTransformation]
    [ArgumentCompleter(typeof(SchemeOrPresetCompleter))]
    [ValidateNotNull]
    public SelectionScheme Scheme { get; set; } = new("syncmer k=15 s=5 at=3,9");

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    private protected override void Begin()
    {
        progress = new ProgressMeter(this, 1, "Selecting k-mers");
        lister = new SeedLister(Scheme, Stopped) { Progress = bases => progress.Report(bases, null) };
        if (OutFile is not null && ShouldProcess(this.FullPath(OutFile), "Write seeds"))
        {
            bed = Own(new BedFile(this.FullPath(OutFile), NoClobber, Stopped));
            RefusePipedInput(bed.Path);
        }
    }

    private protected override void Process()
    {
        if (OutFile is not null && bed is null)
        {
            return;
        }

        foreach (SequenceRecord record in Records())
        {
            if (bed is not null)
            {
                lister.WriteBed(record, bed.Write);
                continue;
            }

            foreach (Seed seed in lister.Seeds(record))
            {
                WriteObject(seed);
            }
        }
    }

    private protected override void End()
    {
        bed?.Commit();
        progress.Complete();
    }

    private IEnumerable<SequenceRecord> Records()
    {
        List<string> files = this.InputFiles(Path, LiteralPath);
        if (bed is not null)
        {
            OutputFile.RefuseInputs(bed.Path, files);
        }

        return InputObject
            ?? Sequence?.Select(text => PipedInput.Typed(text, ++textCount))
            ?? files.SelectMany(file => SequenceFile.Read(file, Stopped));
    }
}
