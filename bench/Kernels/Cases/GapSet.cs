using Syncmers.Alignment;
using Syncmers.Benchmarks.Genome;
using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Pairs of a random target and a noisy copy, laid out as the aligner's kernels take them.</summary>
internal sealed unsafe class GapSet
{
    /// <param name="length">Of each target. Together they hold <see cref="Samples.BaseCount"/> bases.</param>
    /// <param name="spareBand">The diagonals searched beyond those between the corners.</param>
    public GapSet(int length, int spareBand)
    {
        var source = new BaseSource(3);
        Bases.Add(source.Draw(LaneFiller.Overreach));
        for (int n = 0; n < Samples.BaseCount / length; n++)
        {
            byte[] target = source.Draw(length);
            var gap = new Gap { Target = Bases.Count, TargetLength = length, Query = Bases.Count + length };
            Bases.Add(target);
            source.Mutate(target, 0.12, 0.8, Bases);
            gap.QueryLength = Bases.Count - gap.Query;
            gap.BandWidth = Math.Abs(gap.QueryLength - length) + spareBand;
            Gaps.Add(gap);
        }

        Bases.Add(source.Draw(LaneFiller.Overreach));
    }

    public Buffer<byte> Bases { get; } = new();

    public Buffer<Gap> Gaps { get; } = new();
}
