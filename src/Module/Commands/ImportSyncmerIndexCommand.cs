using System.Management.Automation;
using Syncmers.Binding;

namespace Syncmers.Commands;

/// <summary>Opens .syx files, memory-mapped, so that processes share them.</summary>
[Cmdlet(VerbsData.Import, "SyncmerIndex", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SyncmerIndex))]
public sealed class ImportSyncmerIndexCommand : SyncmersCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Environment.ProcessorCount;

    private protected override void Process()
    {
        foreach (string file in this.InputFiles(Path, LiteralPath))
        {
            WriteObject(this.OpenIndex(file, ThreadCount, Stopped));
        }
    }
}
