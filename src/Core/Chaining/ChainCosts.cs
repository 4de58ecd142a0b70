namespace Syncmers.Chaining;

/// <summary>minimap2's costs for the gap between two anchors, which lie g diagonals and d bases apart.</summary>
/// <param name="GapWeight">The cost of a diagonal in a regular gap: 0.01 times the seed length, or less for reads full of indels.</param>
/// <param name="MaxGap">The longest gap of any kind, on either sequence.</param>
internal sealed record ChainCosts(double GapWeight, int MaxGap = 20_000)
{
    private const double LargeShiftWeight = 0.004;
    private const double LargeDistanceWeight = 0.04;

    /// <summary>The longest regular gap.</summary>
    public int MaxDistance => Math.Min(5000, MaxGap);

    /// <summary>The most diagonals that a regular gap crosses.</summary>
    public int MaxShift => Math.Min(500, MaxGap);

    public int Regular(int shift) => (int)((GapWeight * shift) + (0.5 * Math.Log2(shift + 1)));

    public static int Large(int shift, int distance) =>
        (int)((LargeShiftWeight * shift) + (LargeDistanceWeight * distance) + (2 * Math.Log2(shift + 1)));
}
