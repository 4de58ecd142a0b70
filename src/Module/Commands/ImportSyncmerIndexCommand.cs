using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Opens .syx files, memory-mapped, so that processes share them.</summary>
[Cmdlet(VerbsData.Import, "SyncmerIndex", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SyncmerIndex))]
public sealed class ImportSyncmerIndexCommand : ImportCmdlet
{
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Environment.ProcessorCount;

    private protected override void Import(string file, ProgressMeter progress) =>
        WriteObject(RunHost.OpenIndex(file, ThreadCount, Stopped));
}
