using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>The parameters of a cmdlet that reads files, named or piped, one after another.</summary>
public abstract class ImportCmdlet : SyncmersCmdlet
{
    private protected ImportCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    private protected abstract void Import(string file, ProgressMeter progress);

    private protected sealed override void Process()
    {
        bool isLiteral = ParameterSetName == nameof(LiteralPath);
        foreach (string file in this.InputFiles(isLiteral ? null : Path, isLiteral ? LiteralPath : null))
        {
            PendingOutput.NoteInputs([file]);
            var progress = new ProgressMeter(this, 0, $"Reading {System.IO.Path.GetFileName(file)}");
            Import(file, progress);
            progress.Complete();
        }
    }
}
