using System.Management.Automation;
using Syncmers.Binding;

namespace Syncmers.Commands;

/// <summary>Writes alignments to a SAM, BAM or PAF file.</summary>
[Cmdlet(VerbsData.Export, "Alignment", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAlignmentCommand : AlignmentFileCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "OutFile")]
    public string Path { get; set => field = NoteOutput(value); } = "";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject?[]? InputObject { get; set; }

    private protected override void Begin()
    {
        string file = this.FullPath(Path);
        if (ShouldProcess(file, "Write alignments"))
        {
            Open(file, Options);
        }
    }

    private protected override void Process()
    {
        foreach (PSObject? item in InputObject ?? [])
        {
            if (item is not null)
            {
                Add(PipedInput.Alignment(item));
            }
        }
    }

    private protected override void End() => Commit();
}
