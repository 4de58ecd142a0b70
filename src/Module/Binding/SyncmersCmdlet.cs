using System.Management.Automation;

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

    protected sealed override void BeginProcessing() => Guard(Begin);

    protected sealed override void ProcessRecord() => Guard(Process);

    protected sealed override void EndProcessing() => Guard(() =>
    {
        Pending?.RefuseInputs();
        End();
    });

    protected sealed override void StopProcessing() => stop.Cancel();

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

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

    /// <summary>Fails before <see cref="End"/> if a cmdlet further up the pipeline has read <paramref name="output"/>.</summary>
    private protected void RefusePipedInput(string output) => Pending = MyInvocation.ExpectingInput ? Own(new PendingOutput(output)) : null;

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
            Dispose();
            ThrowTerminatingError(record);
        }
    }
}
