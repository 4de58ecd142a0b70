using System.Diagnostics;

namespace Syncmers.Benchmarks.Stages;

/// <summary>The time that one stage took over all the reads, and the bytes that it took in or gave out.</summary>
internal sealed class Stage(string name)
{
    public string Name { get; } = name;

    public Stopwatch Clock { get; } = new();

    public long Bytes { get; set; }

    public double Seconds => Clock.Elapsed.TotalSeconds;
}

internal sealed class StageTimes
{
    public long Bases { get; set; }

    public Stage FillPlain { get; } = new("Fill, plain");

    public Stage FillGzip { get; } = new("Fill, gzip");

    public Stage FillBgzf { get; } = new("Fill, BGZF inflated by one thread");

    public Stage WriteSam { get; } = new("Write SAM");

    public Stage WriteBam { get; } = new("Write BAM");

    public Stage Parse { get; } = new("Parse");

    public Stage Select { get; } = new("Select seeds");

    public Stage LookUp { get; } = new("Look seeds up");

    public Stage Find { get; } = new("Find chains, with selection and look-up");

    public Stage Map { get; } = new("Map");

    public Stage EncodeSam { get; } = new("Encode SAM");

    public Stage EncodeBam { get; } = new("Encode and compress BAM");
}
