using BenchmarkDotNet.Attributes;
using Syncmers.Benchmarks.Genome;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Selection with the k-mers' hashes, read by read. Times are for a base.</summary>
public class SelectionCases : WidthCases
{
    private readonly byte[] bases = new BaseSource(1).Draw(Samples.BaseCount);
    private readonly Buffer<SeedSite> seeds = new();
    private SeedSelector selector = null!;

    [Params("syncmer k=15 s=5 at=3,9", "syncmer k=15 s=5 at=3,9 hpc", "syncmer k=21 s=7 at=8", "minimizer k=15 w=10", "minimizer k=19 w=10 hpc")]
    public string Scheme { get; set; } = "";

    [GlobalSetup]
    public void Setup() => selector = new SeedSelector(SelectionScheme.Parse(Scheme), Width);

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void SelectSeeds()
    {
        for (int start = 0; start < bases.Length; start += Samples.ReadLength)
        {
            selector.Select(bases.AsSpan(start, Samples.ReadLength), seeds);
        }
    }
}
