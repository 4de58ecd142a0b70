namespace Syncmers;

/// <summary>The coverage of a contig, a region or a window, as samtools coverage counts it. Coordinates are 0-based and half-open.</summary>
public sealed class AlignmentCoverage
{
    private readonly long depthSum;

    internal AlignmentCoverage(string name, int start, int end, long readCount, int coveredBases, long depthSum)
    {
        TargetName = name;
        TargetStart = start;
        TargetEnd = end;
        ReadCount = readCount;
        CoveredBases = coveredBases;
        this.depthSum = depthSum;
    }

    public string TargetName { get; }

    public int TargetStart { get; }

    public int TargetEnd { get; }

    /// <summary>The primary and supplementary alignments that reach into the stretch, if only with a deletion or an intron.</summary>
    public long ReadCount { get; }

    /// <summary>The positions that a base of some read is aligned to.</summary>
    public int CoveredBases { get; }

    /// <summary><see cref="CoveredBases"/> as a share of the stretch.</summary>
    public double Breadth => (double)CoveredBases / Math.Max(1, TargetEnd - TargetStart);

    /// <summary>The read bases aligned to a position, on average over the stretch.</summary>
    public double MeanDepth => (double)depthSum / Math.Max(1, TargetEnd - TargetStart);

    public override string ToString() => FormattableString.Invariant($"{TargetName}:{TargetStart}-{TargetEnd} {MeanDepth:0.##}x");
}
