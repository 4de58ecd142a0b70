using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// The costs of the gap between two anchors. Its shift is how much longer it is on the reference than on the read.
/// A regular gap is one that sequencing errors make, and costs as in minimap2. A large one joins two chains.
/// </summary>
/// <param name="GapWeight">The cost of each base of a regular shift. It is lower for reads full of indels.</param>
/// <param name="MaxGap">The longest gap on either sequence, but for an intron.</param>
/// <param name="MaxIntron">The longest intron. DNA has none.</param>
internal sealed record ChainCosts(double GapWeight, int MaxGap = 20_000, int MaxIntron = 0)
{
    /// <summary>The length beyond which introns become rare.</summary>
    private const double LongIntron = 8000;

    /// <summary>
    /// The cost of each base of a large shift. A long indel is one event, so its length counts little.
    /// </summary>
    private const double LargeShiftWeight = 0.004;

    /// <summary>The cost of each base that a large gap leaves unmatched on both sequences.</summary>
    private const double LargeDistanceWeight = 0.04;

    /// <summary>
    /// Whether the reads are spliced RNA, in which a gap on the reference alone costs next to nothing.
    /// </summary>
    public bool IsRna => MaxIntron > 0;

    /// <summary>
    /// The longest insertion or deletion in a chain, if that is to be less than <see cref="MaxGap"/>.
    /// </summary>
    public int MaxIndel { get; init; } = int.MaxValue;

    /// <summary>The longest intron of an annotation. One that it has may exceed <see cref="MaxIntron"/>.</summary>
    public int LongestKnownIntron { get; init; }

    /// <summary>Whether a gap on a contig is a known intron, give or take so many bases at each end.</summary>
    public Func<int, Interval, int, bool>? IsKnownIntron { get; init; }

    /// <summary>How far apart on the reference two anchors of a chain may lie.</summary>
    public int Reach => MaxGap + Math.Max(MaxIntron, LongestKnownIntron);

    /// <summary>The longest regular gap.</summary>
    public int MaxDistance => Math.Min(5000, MaxGap);

    /// <summary>The largest regular shift. It must not take a short intron, which it would overprice.</summary>
    public int MaxShift => Math.Min(IsRna ? 30 : 500, Math.Min(MaxGap, MaxIndel));

    public int Regular(int shift) => (int)((GapWeight * shift) + (0.5 * Math.Log2(shift + 1)));

    /// <summary>Whether a large gap of these lengths is allowed.</summary>
    public bool CanJoin(long targetGap, int queryGap)
    {
        long shift = targetGap - queryGap;
        int longest = IsRna && shift > 0 ? MaxIntron : Math.Min(MaxGap, MaxIndel);
        return queryGap <= MaxGap && targetGap <= Reach && Math.Abs(shift) <= longest;
    }

    /// <summary>Whether the gap between two chains is a known intron, and so allowed whatever its length.</summary>
    public bool CanSplice(int contig, Window left, Window right)
    {
        int queryGap = right.QueryStart - left.QueryEnd;
        return IsKnownIntron is not null
            && queryGap <= MaxGap
            && IsKnownIntron(contig, new(left.TargetEnd, right.TargetStart), Window.TargetReach(Math.Abs(queryGap)));
    }

    /// <param name="distance">The length of the gap on the sequence where it is shorter.</param>
    public int Large(int shift, int distance)
    {
        double ofShift = IsRna && shift > 0
            ? Math.Log2(shift) + (2 * Math.Log2(1 + (shift / LongIntron)))
            : (LargeShiftWeight * Math.Abs(shift)) + (2 * Math.Log2(Math.Abs(shift) + 1));
        return (int)((LargeDistanceWeight * distance) + ofShift);
    }
}
