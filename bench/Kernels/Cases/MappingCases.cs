using BenchmarkDotNet.Attributes;

namespace Syncmers.Benchmarks.Cases;

/// <summary>All the kernels together, on the gaps that real chains leave. Times are for a base of a read.</summary>
public class MappingCases : WidthCases
{
    private MappedSample sample = null!;

    [Params(0.01, 0.04, 0.13)]
    public double ErrorRate { get; set; }

    [GlobalSetup]
    public void Setup() => sample = new MappedSample(ErrorRate, Width);

    [GlobalCleanup]
    public void Cleanup() => sample.Index.Dispose();

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void MapReads() => sample.Map();
}
