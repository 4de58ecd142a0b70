using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>All that decides which overlaps are found, and the vector width, which does not.</summary>
internal sealed record OverlapOptions(OverlapPreset Preset, SelectionScheme Scheme)
{
    public const int DefaultMaxOverlapCount = 1000;

    /// <summary>The stretch of a read that <see cref="MaxOverlapCount"/> applies to.</summary>
    private const int LimitBases = 100_000;

    /// <summary>The most overlaps that a read lists, and as many again for each further 100 kb that it starts.</summary>
    public int MaxOverlapCount { get; init; } = DefaultMaxOverlapCount;

    public VectorWidth Width { get; init; } = Machine.BestWidth;

    /// <summary>The most reads that one seed can propose. A low limit does not lower it, so that the best are still found.</summary>
    public int SeedReach => Math.Max(MaxOverlapCount, DefaultMaxOverlapCount);

    public long LimitFor(int readLength) => (long)MaxOverlapCount * (((readLength - 1) / LimitBases) + 1);
}
