using System.Globalization;
using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>Tells a user where the time of a run went, and what held it up.</summary>
internal static class RunReport
{
    private const double ShortestToJudge = 0.5;

    /// <summary>The processors are the limit if they were busy for this share of the run.</summary>
    private const double BusyShare = 0.8;

    /// <summary>A step that is under way for this share of the run is its limit.</summary>
    private const double LimitingShare = 0.5;

    /// <summary>The lines for a run that has ended, with its file finished.</summary>
    /// <param name="emitsObjects">Whether the results went down the PowerShell pipeline.</param>
    public static string[] Of(RunClock clock, int threads, bool emitsObjects)
    {
        StepTime whole = clock.Whole;
        return [Times(clock, whole), Limit(clock, whole, Math.Min(threads, Environment.ProcessorCount), emitsObjects)];
    }

    public static string Times(RunClock clock, StepTime whole)
    {
        TimeSpan reading = clock[SerialStep.Reading].Processor;
        TimeSpan inflating = clock[SerialStep.Inflating].Processor;
        TimeSpan ordering = clock[SerialStep.Ordering].Processor;
        TimeSpan sorting = clock[SerialStep.Sorting].Processor;
        TimeSpan serial = reading + inflating + ordering + sorting;
        return $"The run took {Seconds(whole.Elapsed)}, and {Seconds(whole.Processor)} of processor time. "
            + $"Of that, {Seconds(serial)} was work that only one thread can do: reading {Seconds(reading)}, "
            + $"inflating gzip {Seconds(inflating)}, passing on results {Seconds(ordering)}, "
            + $"sorting {Seconds(sorting)}. "
            + $"The system took {Seconds(clock[SerialStep.Writing].Processor)} to write the output.";
    }

    /// <param name="processors">Those that the run could use.</param>
    public static string Limit(RunClock clock, StepTime whole, int processors, bool emitsObjects)
    {
        if (whole.Elapsed.TotalSeconds < ShortestToJudge)
        {
            return "The run was too short to tell what held it up.";
        }

        double busy = Math.Min(whole.Processor / whole.Elapsed, processors);
        string use = $"{busy:0.0} of {processors} processors were busy on average.";
        if (busy >= BusyShare * processors)
        {
            return $"Only the processors held the run up: {use} More threads, on more processors, would be faster.";
        }

        SerialStep longest = SerialStep.Reading;
        for (SerialStep step = longest; step <= SerialStep.Writing; step++)
        {
            longest = clock[step].Elapsed > clock[longest].Elapsed ? step : longest;
        }

        if (clock[longest].Elapsed < LimitingShare * whole.Elapsed)
        {
            return $"No single step held the run up, but only {use} "
                + "Other programs may be using them, or there may be too few reads to share out.";
        }

        (string cause, string cure) = CauseAndCure(longest, clock.SlowestGzip.Path, emitsObjects);
        return $"{cause} held the run up for {Seconds(clock[longest].Elapsed)}, and {use} {cure}";
    }

    private static (string Cause, string Cure) CauseAndCure(
        SerialStep step, string? gzipPath, bool emitsObjects) => step switch
        {
            SerialStep.Reading => (
                "Reading the input",
                "The disk or the program that sends it is slow. "
                    + "Gzip from a pipe is inflated on one thread, so name the file instead."),
            SerialStep.Inflating => (
                $"Inflating '{gzipPath}'",
                "Use four threads or more, or recompress the file with bgzip, "
                    + "whose files are the easiest to share out."),
            SerialStep.Ordering when emitsObjects => (
                "The pipeline of objects",
                "It runs on one thread. Writing the alignments with -OutFile avoids that."),
            SerialStep.Ordering => ("Passing on the results in order", "More threads will not help."),
            SerialStep.Sorting => ("Sorting", "More memory for it, or a faster disk for the output, would help."),
            _ => (
                "Writing the output",
                "The disk or the program that takes it is slow. BAM and PAF are smaller than SAM."),
        };

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.00 s", CultureInfo.CurrentCulture);
}
