using System.Diagnostics;
using System.Globalization;

namespace Syncmers.Runs;

/// <summary>
/// The progress of one activity, with a rate and the time left. Call it from one thread, as often as you like.
/// </summary>
internal abstract class Meter(string unit)
{
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan shownAt;

    protected abstract bool IsVisible { get; }

    /// <param name="done">Units finished so far.</param>
    /// <param name="fraction">The share of the whole that they are, if known.</param>
    public void Report(long done, double? fraction)
    {
        TimeSpan now = clock.Elapsed;
        if (now - shownAt < Interval || !IsVisible)
        {
            return;
        }

        shownAt = now;
        string status = $"{Abbreviate(done)} {unit}, {Abbreviate(done / now.TotalSeconds)} {unit}/s";
        if (fraction is > 0 and <= 1 and double share)
        {
            Show(status, (int)(100 * share), (int)Math.Min(now.TotalSeconds * (1 - share) / share, int.MaxValue));
        }
        else
        {
            Show(status, null, null);
        }
    }

    public void Complete()
    {
        if (shownAt > TimeSpan.Zero)
        {
            Hide();
        }
    }

    protected abstract void Show(string status, int? percent, int? secondsLeft);

    protected abstract void Hide();

    private static string Abbreviate(double count) => count switch
    {
        >= 1e9 => (count / 1e9).ToString("0.00", CultureInfo.CurrentCulture) + " G",
        >= 1e6 => (count / 1e6).ToString("0.0", CultureInfo.CurrentCulture) + " M",
        _ => count.ToString("0", CultureInfo.CurrentCulture),
    };
}
