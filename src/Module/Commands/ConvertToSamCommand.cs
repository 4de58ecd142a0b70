using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Turns alignments into lines of SAM, the header first.</summary>
[Cmdlet(VerbsData.ConvertTo, "Sam")]
[OutputType(typeof(string))]
public sealed class ConvertToSamCommand : SyncmersCmdlet
{
    private AlignmentLines lines = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ReadGroup { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SampleName { get; set; }

    [Parameter]
    public SwitchParameter NoHeader { get; set; }

    private protected override void Begin() =>
        lines = new(AlignmentFormat.Sam, new WriterOptions { ReadGroup = ReadGroup, SampleName = SampleName }, withHeader: !NoHeader);

    private protected override void Process()
    {
        foreach (PSObject item in InputObject)
        {
            WriteObject(lines.Convert(PipedInput.Alignment(item)), enumerateCollection: true);
        }
    }

    private protected override void End()
    {
        WriteObject(lines.Finish(), enumerateCollection: true);
        if (lines.Warning is { } warning)
        {
            WriteWarning(warning);
        }
    }
}
