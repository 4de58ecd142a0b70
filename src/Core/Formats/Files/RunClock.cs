using System.Diagnostics;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>The steps of a run that only one thread at a time can take.</summary>
internal enum SerialStep
{
    /// <summary>Fetching text and finding where its records end.</summary>
    Reading,

    /// <summary>
    /// What <see cref="PieceQueue"/> cannot share out. The time on the clock is the reader's wait for it.
    /// </summary>
    Inflating,

    /// <summary>Handing on results in input order, to a writer or as objects.</summary>
    Ordering,

    /// <summary>Sorting the records in memory, merging the sorted runs and indexing the file.</summary>
    Sorting,

    /// <summary>The system's own work to write the output.</summary>
    Writing,
}

/// <summary>A time on the clock, and the processor time that was used in it.</summary>
internal readonly record struct StepTime(TimeSpan Elapsed, TimeSpan Processor)
{
    public static StepTime operator +(StepTime a, StepTime b) => new(a.Elapsed + b.Elapsed, a.Processor + b.Processor);

    public static StepTime operator -(StepTime a, StepTime b) => new(a.Elapsed - b.Elapsed, a.Processor - b.Processor);
}

/// <summary>Where a run spends its time. It starts when it is made, and any thread may add to it.</summary>
internal sealed class RunClock
{
    // All that this thread has added to any step, so that a step within another counts once.
    [ThreadStatic]
    private static StepTime counted;

    private readonly Lock gate = new();
    private readonly StepTime started = ProcessNow;
    private readonly StepTime[] steps = new StepTime[(int)SerialStep.Writing + 1];

    /// <summary>So far, with the processor time of the whole process.</summary>
    public StepTime Whole => ProcessNow - started;

    /// <summary>The gzip file that was waited for longest.</summary>
    public (string? Path, TimeSpan Waited) SlowestGzip { get; private set; }

    private static StepTime ProcessNow => new(Stopwatch.GetElapsedTime(0), Environment.CpuUsage.TotalTime);

    private static StepTime Uncounted => new StepTime(Stopwatch.GetElapsedTime(0), ThreadTime.Now) - counted;

    public StepTime this[SerialStep step]
    {
        get
        {
            lock (gate)
            {
                return steps[(int)step];
            }
        }
    }

    /// <summary>Counts the calling thread's time until the result is disposed.</summary>
    public Turn Time(SerialStep step) => new(this, step, Uncounted);

    public void Add(SerialStep step, StepTime time)
    {
        lock (gate)
        {
            steps[(int)step] += time;
        }
    }

    /// <summary>
    /// Called by a file's reader, with the file's <see cref="InputFile.Inflating"/> at the last call and now.
    /// </summary>
    public void AddInflating(string path, StepTime before, StepTime now)
    {
        Add(SerialStep.Inflating, now - before);
        counted += new StepTime(now.Elapsed - before.Elapsed, default);
        SlowestGzip = now.Elapsed > SlowestGzip.Waited ? (path, now.Elapsed) : SlowestGzip;
    }

    internal readonly struct Turn(RunClock clock, SerialStep step, StepTime started) : IDisposable
    {
        public void Dispose()
        {
            StepTime own = Uncounted - started;
            counted += own;
            clock.Add(step, own);
        }
    }
}
