using BenchmarkDotNet.Attributes;
using Syncmers.Alignment;
using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Short gaps, one in each lane, with their tracebacks. Times are for a base of the target.</summary>
public unsafe class LaneCases : WidthCases
{
    private readonly Buffer<Edit> edits = new();
    private LaneFiller filler = null!;
    private GapSet set = null!;

    [Params(20, 100, 500)]
    public int GapLength { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        filler = new LaneFiller(Samples.Preset.Scoring, Width);
        set = new GapSet(GapLength, 5 + (int)Math.Sqrt(GapLength));
    }

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void FillLanes()
    {
        edits.Clear();
        for (int n = 0; n < set.Gaps.Count; n++)
        {
            if (!filler.TryAdd(ref set.Gaps[n], n))
            {
                throw new InvalidOperationException($"Gap {n} does not fit a lane.");
            }
        }

        filler.Fill(set.Gaps.Pointer, set.Bases.Pointer, edits);
    }
}
