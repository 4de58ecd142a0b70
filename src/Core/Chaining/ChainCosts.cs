namespace Syncmers.Chaining;

/// <summary>minimap2's costs for the gap between two anchors, which lie g diagonals and d bases apart.</summary>
/// <param name="GapWeight">The cost of a diagonal in a regular gap: 0.01 times the seed length, or less for reads full of indels.</param>
/// <param name="MaxGap">The longest gap on either sequence, but for an intron.</param>
/// <param name="MaxIntron">The longest gap on the reference alone that costs next to nothing, or 0 for DNA.</param>
internal sealed record ChainCosts(double GapWeight, int MaxGap = 20_000, int MaxIntron = 0)
{
    private const double LongIntron = 8000;
    private const double LargeShiftWeight = 0.004;
    private const double LargeDistanceWeight = 0.04;

    /// <summary>The longest insertion or deletion within a chain, if that is to be less than <see cref="MaxGap"/>.</summary>
    public int MaxIndel { get; init; } = int.MaxValue;

    /// <summary>How far apart on the reference two anchors of a chain may lie.</summary>
    public int Reach => MaxGap + MaxIntron;

    /// <summary>The longest regular gap.</summary>
    public int MaxDistance => Math.Min(5000, MaxGap);

    /// <summary>The most diagonals that a regular gap crosses. It must not take a short intron, which it would overprice.</summary>
    public int MaxShift => Math.Min(MaxIntron > 0 ? 30 : 500, Math.Min(MaxGap, MaxIndel));

    public int Regular(int shift) => (int)((GapWeight * shift) + (0.5 * Math.Log2(shift + 1)));

    /// <param name="shift">How much longer the gap is on the reference than on the read.</param>
    public int Large(int shift, int distance) => (int)((LargeDistanceWeight * distance)
        + (shift > 0 && MaxIntron > 0 ? Math.Log2(shift) + (2 * Math.Log2(1 + (shift / LongIntron))) : (LargeShiftWeight * Math.Abs(shift)) + (2 * Math.Log2(Math.Abs(shift) + 1))));
}
