using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Pipeline;

namespace Syncmers.Tests.Pipeline;

public class RunReportTests
{
    [Theory]
    [InlineData("Reading", 6, 20, false, "Reading the input held the run up")]
    [InlineData("Ordering", 6, 20, true, "-OutFile")]
    [InlineData("Ordering", 6, 20, false, "Passing on the results")]
    [InlineData("Sorting", 6, 20, false, "Sorting held the run up")]
    [InlineData("Writing", 6, 20, false, "Writing the output held the run up")]
    [InlineData("Writing", 4, 20, false, "No single step")]
    [InlineData("Writing", 6, 70, false, "Only the processors")]
    public void A_step_is_blamed_if_it_fills_most_of_a_run_that_left_processors_idle(
        string step, double elapsed, double processorTime, bool emitsObjects, string phrase)
    {
        var clock = new RunClock();
        clock.Add(SerialStep.Reading, Seconds(1, 1));
        clock.Add(Enum.Parse<SerialStep>(step), Seconds(elapsed, 0));
        Assert.Contains(phrase, RunReport.Limit(clock, Seconds(10, processorTime), processors: 8, emitsObjects));
        Assert.Contains("too short", RunReport.Limit(clock, Seconds(0.4, 0.4), processors: 8, emitsObjects));
    }

    [Fact]
    public void A_wait_for_gzip_counts_against_the_slowest_file_and_not_as_reading()
    {
        var clock = new RunClock();
        using (clock.Time(SerialStep.Reading))
        {
            clock.AddInflating("large", default, Seconds(2000, 1));
            clock.AddInflating("large", Seconds(2000, 1), Seconds(4000, 2));
            clock.AddInflating("small", default, Seconds(2000, 1));
        }

        Assert.Equal(Seconds(6000, 3), clock[SerialStep.Inflating]);
        Assert.InRange(clock[SerialStep.Reading].Elapsed.TotalSeconds, -6000, -5000);
        Assert.StartsWith("Inflating 'large' held",
            RunReport.Limit(clock, Seconds(10_000, 20_000), processors: 8, emitsObjects: false));
    }

    [Fact]
    public void A_step_within_another_counts_once()
    {
        var clock = new RunClock();
        TimeSpan started = ThreadTime.Now;
        using (clock.Time(SerialStep.Ordering))
        using (clock.Time(SerialStep.Writing))
        {
            for (TimeSpan inner = ThreadTime.Now; ThreadTime.Now - inner < TimeSpan.FromMilliseconds(40);)
            {
            }
        }

        TimeSpan both = clock[SerialStep.Ordering].Processor + clock[SerialStep.Writing].Processor;
        Assert.InRange(clock[SerialStep.Writing].Processor, TimeSpan.FromMilliseconds(40), both);
        Assert.InRange(both, default, ThreadTime.Now - started);
    }

    [Fact]
    public void The_serial_work_is_summed_without_the_system_s_writing()
    {
        var clock = new RunClock();
        foreach (SerialStep step in Enum.GetValues<SerialStep>())
        {
            clock.Add(step, Seconds(50, 1 << (int)step));
        }

        Assert.Matches(
            "Of that, 15.00 s was.* reading 1.00 s.* gzip 2.00 s.* results 4.00 s, sorting 8.00 s.* 16.00 s to write",
            RunReport.Times(clock, Seconds(99, 99)));
    }

    private static StepTime Seconds(double elapsed, double processor) =>
        new(TimeSpan.FromSeconds(elapsed), TimeSpan.FromSeconds(processor));
}
