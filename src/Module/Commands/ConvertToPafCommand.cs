using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Turns alignments into lines of PAF.</summary>
[Cmdlet(VerbsData.ConvertTo, "Paf")]
[OutputType(typeof(string))]
public sealed class ConvertToPafCommand : SyncmersCmdlet
{
    private AlignmentLines lines = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter IncludeUnmapped { get; set; }

    private protected override void Begin() => lines = new(AlignmentFormat.Paf, new WriterOptions { IncludeUnmapped = IncludeUnmapped }, withHeader: false);

    private protected override void Process()
    {
        foreach (PSObject item in InputObject)
        {
            WriteObject(lines.Convert(PipedInput.Alignment(item)), enumerateCollection: true);
        }
    }
}
