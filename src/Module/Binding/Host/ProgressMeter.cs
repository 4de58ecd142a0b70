using System.Diagnostics;
using System.Globalization;
using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>A progress bar with a rate and the time left. Call it on the pipeline's thread, as often as you like.</summary>
internal sealed class ProgressMeter(Cmdlet cmdlet, int id, string activity, string unit = "bases")
{
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan shownAt;

    /// <param name="done">Units finished so far.</param>
    /// <param name="fraction">The share of the whole that they are, if known.</param>
    public void Report(long done, double? fraction)
    {
        TimeSpan now = clock.Elapsed;
        if (now - shownAt < Interval || QuietConsole.IsOn)
        {
            return;
        }

        shownAt = now;
        var record = new ProgressRecord(id, activity, $"{Abbreviate(done)} {unit}, {Abbreviate(done / now.TotalSeconds)} {unit}/s");
        if (fraction is > 0 and <= 1 and double share)
        {
            record.PercentComplete = (int)(100 * share);
            record.SecondsRemaining = (int)Math.Min(now.TotalSeconds * (1 - share) / share, int.MaxValue);
        }

        cmdlet.WriteProgress(record);
    }

    public void Complete()
    {
        if (shownAt > TimeSpan.Zero)
        {
            cmdlet.WriteProgress(new ProgressRecord(id, activity, "Done") { RecordType = ProgressRecordType.Completed });
        }
    }

    private static string Abbreviate(double count) => count switch
    {
        >= 1e9 => (count / 1e9).ToString("0.00", CultureInfo.CurrentCulture) + " G",
        >= 1e6 => (count / 1e6).ToString("0.0", CultureInfo.CurrentCulture) + " M",
        _ => count.ToString("0", CultureInfo.CurrentCulture),
    };
}
