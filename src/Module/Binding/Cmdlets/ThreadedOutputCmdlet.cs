using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>The parameters of a cmdlet that works on several threads and may write a file.</summary>
public abstract class ThreadedOutputCmdlet : SyncmersCmdlet
{
    private protected ThreadedOutputCmdlet()
    {
    }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Environment.ProcessorCount;

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <summary>Forces the file and its name to disk, for a workflow that will trust it after a power cut.</summary>
    [Parameter]
    public SwitchParameter Durable { get; set; }
}
