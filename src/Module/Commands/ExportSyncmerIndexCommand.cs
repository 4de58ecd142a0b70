using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Saves an index as a .syx file.</summary>
[Cmdlet(VerbsData.Export, "SyncmerIndex", SupportsShouldProcess = true)]
[OutputType(typeof(SyncmerIndex))]
public sealed class ExportSyncmerIndexCommand : ExportCmdlet
{
    private SyncmerIndex? received;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public SyncmerIndex? Index { get; set; }

    private protected override void Process() =>
        received = received is null ? Index : throw new SyncmersException("ConflictingParameters", "A .syx file holds one index, and several were piped in.", Path);

    private protected override void End()
    {
        string path = this.FullPath(Path);
        if (received is not null && ShouldProcess(path, "Write the index"))
        {
            using OutputFile file = OutputFile.Create(path, NoClobber, received.Sources, Stopped);
            RunHost.SaveIndex(received, file, Stopped);
            if (PassThru && !WritesStandardOutput)
            {
                WriteObject(received);
            }
        }
    }
}
