namespace Syncmers.Formats;

/// <summary>Where the serial step of a run has spent its time. Only the thread whose turn it is to read adds to it.</summary>
internal sealed class ReadClock
{
    public TimeSpan Reading { get; private set; }

    /// <summary>The part of <see cref="Reading"/> that was a wait for plain gzip to be inflated.</summary>
    public TimeSpan Waiting { get; private set; }

    /// <summary>The file that was waited for longest.</summary>
    public (string? Path, TimeSpan Waited) Slowest { get; private set; }

    /// <param name="waitedBefore">The file's wait before this turn.</param>
    /// <param name="waited">The file's wait so far.</param>
    public void AddTurn(string path, TimeSpan length, TimeSpan waitedBefore, TimeSpan waited)
    {
        Reading += length;
        Waiting += waited - waitedBefore;
        Slowest = waited > Slowest.Waited ? (path, waited) : Slowest;
    }

    /// <summary>Whether an idle worker stood waiting for the inflater most of the time, in a run long enough to tell.</summary>
    public bool IsHeldUpByGzip(TimeSpan run) => Waiting > run / 2 && Waiting.TotalSeconds >= 0.5;
}
