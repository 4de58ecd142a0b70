using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>The parameters of a cmdlet that saves what is piped in to one file.</summary>
public abstract class ExportCmdlet : SyncmersCmdlet
{
    private protected ExportCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "OutFile")]
    public string Path { get; set => field = NoteOutput(value); } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }
}
