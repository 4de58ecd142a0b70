using System.Diagnostics.CodeAnalysis;
using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>
/// What every cmdlet shares: cancellation, clean-up however the pipeline ends, and one way to turn
/// exceptions into error records.
/// </summary>
public abstract class SyncmersCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Stack<IDisposable> owned = new();

    private protected SyncmersCmdlet()
    {
    }

    /// <summary>Null unless piped objects are being taken.</summary>
    internal PipedFolders? PipedFolders { get; private set; }

    /// <summary>Whether the cmdlet's file is standard output, where no object may follow the records.</summary>
    internal bool WritesStandardOutput { get; private set; }

    internal IRunHost RunHost => new CmdletHost(this);

    /// <summary>Cancelled by Ctrl+C, and when the pipeline ends early.</summary>
    private protected CancellationToken Stopped => stop.Token;

    private protected PendingOutput? Pending { get; private set; }

    // PowerShell disposes a cmdlet even where it skips EndProcessing, as Select-Object -First makes it do.
    public void Dispose()
    {
        stop.Cancel();
        while (owned.TryPop(out IDisposable? resource))
        {
            resource.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Takes a path that will be written, and gives it back. A parameter's setter calls this to be ahead of the
    /// commands further up the pipeline, which begin before this one does.
    /// </summary>
    [return: NotNullIfNotNull(nameof(path))]
    internal string? NoteOutput(string? path)
    {
        if (path is not null && StandardOutput.IsNamedBy(path) && !WritesStandardOutput)
        {
            WritesStandardOutput = true;
            Own(new QuietConsole());
        }

        return path;
    }

    protected sealed override void BeginProcessing() => Guard(() =>
    {
        bool writesFile = MyInvocation.BoundParameters.ContainsKey("OutFile") || MyInvocation.MyCommand is CmdletInfo { Verb: VerbsData.Export };
        Pending = writesFile && MyInvocation.ExpectingInput ? Own(new PendingOutput()) : null;
        Begin();
        PipedFolders = MyInvocation.ExpectingInput ? new() : null;
    });

    protected sealed override void ProcessRecord() => Guard(() =>
    {
        Pending?.RefuseLoss();
        Process();
    });

    protected sealed override void EndProcessing() => Guard(() =>
    {
        Pending?.RefuseLoss();
        Pending?.RefuseInputs();
        FinishFolders();
        End();
    });

    protected sealed override void StopProcessing() => stop.Cancel();

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    /// <summary>Takes the folders, if nothing but folders was piped in.</summary>
    private protected virtual void ProcessFolders(List<string> folders) => Paths.RefuseFolder(folders[0]);

    private protected virtual void End()
    {
    }

    /// <summary>Disposes <paramref name="resource"/> with the cmdlet, the latest first.</summary>
    private protected T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    /// <summary>What a -Reference parameter gives for CRAM files, for as long as the cmdlet runs.</summary>
    private protected CramReference? OpenCramReference(PSObject? value)
    {
        ReferenceBases? bases = value is null ? null : Own(ReferenceBases.Open(this, value, Stopped));
        return bases is null ? null : Own(new CramReference(bases.Reference, bases.Files));
    }

    /// <summary>Fails before <see cref="End"/> if a cmdlet further up the pipeline has read <paramref name="output"/>.</summary>
    private protected void RefusePipedInput(string output) => Pending?.Path = output;

    private void FinishFolders()
    {
        (PipedFolders? piped, PipedFolders) = (PipedFolders, null);
        if (piped?.Alone is [_, ..] folders)
        {
            ProcessFolders(folders);
        }
        else if (piped?.Missed is [string first, ..] missed)
        {
            WriteWarning($"Folders among piped files are passed over, and no file came from {missed.Count} of them, such as '{first}'. Get-ChildItem -Recurse sends their files.");
        }
    }

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception exception) when (ErrorRecords.From(exception) is { } record)
        {
            QuietConsole.Show(record);
            Dispose();
            ThrowTerminatingError(record);
        }
    }
}
