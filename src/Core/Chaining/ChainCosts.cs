namespace Syncmers.Chaining;

/// <summary>minimap2's costs for the gap between two anchors, which lie g diagonals and d bases apart.</summary>
/// <param name="GapWeight">The cost of a diagonal in a regular gap: 0.01 times the seed length, or less for reads full of indels.</param>
/// <param name="MaxDistance">The longest regular gap.</param>
/// <param name="MaxShift">The most diagonals that a regular gap crosses.</param>
/// <param name="MaxLargeGap">The longest large gap.</param>
internal sealed record ChainCosts(double GapWeight, int MaxDistance = 5000, int MaxShift = 500, int MaxLargeGap = 12000)
{
    private const double LargeShiftWeight = 0.004;
    private const double LargeDistanceWeight = 0.01;

    public int Regular(int shift) => (int)((GapWeight * shift) + (0.5 * Math.Log2(shift + 1)));

    public static int Large(int shift, int distance) =>
        (int)((LargeShiftWeight * shift) + (LargeDistanceWeight * distance) + Math.Log2(shift + 1));
}
