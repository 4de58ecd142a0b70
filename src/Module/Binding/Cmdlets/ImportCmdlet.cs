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

    /// <summary>Only an -ErrorAction on the command itself says so: the preference is Continue unless a script has set it.</summary>
    private bool GoesOnAfterErrors => MyInvocation.BoundParameters.GetValueOrDefault("ErrorAction")
        is ActionPreference.Continue or ActionPreference.SilentlyContinue or ActionPreference.Ignore or ActionPreference.Inquire;

    private protected abstract void Import(string file, ProgressMeter progress);

    /// <summary>Replaces any folders by their files, if the cmdlet can.</summary>
    private protected virtual List<string> Expand(List<string> entries) => entries;

    private protected sealed override void Process()
    {
        bool isLiteral = ParameterSetName == nameof(LiteralPath);
        List<string> entries = [];
        foreach (string path in (isLiteral ? LiteralPath : Path) ?? [])
        {
            Attempt(() => entries.AddRange(isLiteral ? this.InputEntries(null, [path]) : this.InputEntries([path], null)));
        }

        ImportAll(entries);
    }

    private protected sealed override void ProcessFolders(List<string> folders) => ImportAll(folders);

    private void ImportAll(List<string> entries)
    {
        List<string> files = [];
        Attempt(() => files = Expand(entries));
        foreach (string file in files)
        {
            PendingOutput.NoteInputs([file]);
            var progress = new ProgressMeter(this, 0, $"Reading {System.IO.Path.GetFileName(file)}");
            Attempt(() => Import(Paths.RefuseFolder(file), progress));
            progress.Complete();
        }
    }

    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception problem) when (GoesOnAfterErrors && ErrorRecords.From(problem) is { } record)
        {
            PendingOutput.NoteLoss(problem);
            WriteError(record);
        }
    }
}
