namespace Syncmers.Formats;

internal static class PipeOpening
{
    /// <summary>Opening a named pipe waits for its other end. This wait can be cancelled.</summary>
    public static FileStream Await(Func<FileStream> open, CancellationToken cancellation)
    {
        Task<FileStream> opening = Task.Run(open, CancellationToken.None);
        try
        {
            return opening.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            opening.ContinueWith(late => late.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
            throw;
        }
    }
}
