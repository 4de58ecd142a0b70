using Syncmers.Evaluation;

namespace Syncmers;

/// <summary>What the reads show at one position of the reference, as samtools mpileup -B counts it.</summary>
public sealed class AlignmentPileup
{
    private readonly PileupCounts counts;
    private readonly byte targetBase;

    internal AlignmentPileup(string targetName, int targetStart, byte targetBase, in PileupCounts counts, int skipped)
    {
        TargetName = targetName;
        TargetStart = targetStart;
        this.targetBase = targetBase;
        this.counts = counts;
        Skipped = skipped;
    }

    public string TargetName { get; }

    /// <summary>The position, counted from 0.</summary>
    public int TargetStart { get; }

    /// <summary>The end of the position, which is also its number when counted from 1.</summary>
    public int TargetEnd => TargetStart + 1;

    public string TargetBase => ((char)targetBase).ToString();

    /// <summary>The reads over the position: those with a base, a deletion or an intron there.</summary>
    public int Depth => A + C + G + T + N + Deleted + Skipped;

    public int A => counts.A;

    public int C => counts.C;

    public int G => counts.G;

    public int T => counts.T;

    /// <summary>The reads with N or another ambiguous letter.</summary>
    public int N => counts.N;

    /// <summary>The reads that lack this base.</summary>
    public int Deleted => counts.Deleted;

    /// <summary>The reads with extra bases between this position and the next.</summary>
    public int Inserted => counts.Inserted;

    /// <summary>The reads that have an intron here.</summary>
    public int Skipped { get; }

    /// <summary>
    /// The share of the reads with another base, a deletion or an insertion, among those without an intron here.
    /// </summary>
    public double AlternateFraction => (double)counts.Alternate / Math.Max(1, Depth - Skipped);

    public override string ToString() => FormattableString.Invariant($"{TargetName}:{TargetEnd} {TargetBase} {Depth}x");
}
