using BenchmarkDotNet.Attributes;
using Syncmers.Alignment;
using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Long gaps and read ends, by anti-diagonals, with their tracebacks. Times are for a base of the target.</summary>
public unsafe class SweepCases : WidthCases
{
    private readonly Buffer<Edit> edits = new();
    private readonly GapSet set = new(length: 2000, spareBand: 100);
    private SweepAligner sweep = null!;

    [GlobalSetup]
    public void Setup() => sweep = new SweepAligner(Samples.Preset.Scoring, Width);

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void FillGaps()
    {
        edits.Clear();
        foreach (ref Gap gap in set.Gaps.Span)
        {
            sweep.Fill(ref gap, set.Bases.Pointer, edits);
        }
    }

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void ExtendEnds()
    {
        edits.Clear();
        foreach (Gap gap in set.Gaps.Span)
        {
            Gap shortened = gap;
            sweep.Extend(ref shortened, set.Bases.Pointer, SweepAligner.NarrowBand, Samples.Preset.ZDrop, edits);
        }
    }
}
