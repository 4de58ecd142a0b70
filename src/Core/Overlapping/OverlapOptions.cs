using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>All that decides which overlaps are found, and the vector width, which does not.</summary>
internal sealed record OverlapOptions(OverlapPreset Preset, SelectionScheme Scheme)
{
    public const int DefaultMaxOverlapCount = 1000;
    public const int DefaultMinSeedCount = 4;
    public const int DefaultMaxGap = 5000;
    public const int DefaultMaxIndel = 2000;

    /// <summary>The stretch of a read that <see cref="MaxOverlapCount"/> applies to.</summary>
    private const int LimitBases = 100_000;

    /// <summary>The most overlaps that a read of up to 100 kb lists: twice as many up to 200 kb, and so on.</summary>
    public int MaxOverlapCount { get; init; } = DefaultMaxOverlapCount;

    /// <summary>Whether a pair is listed under both of its reads, and not only under the earlier one.</summary>
    public bool BothWays { get; init; }

    /// <summary>The least chaining score. Null leaves it to <see cref="PairChainer"/>.</summary>
    public int? MinChainScore { get; init; }

    /// <summary>The fewest seeds in a chain. Fewer than the default line up by chance too often.</summary>
    public int MinSeedCount { get; init; } = DefaultMinSeedCount;

    /// <summary>The most bases from one seed of a chain to the next.</summary>
    public int MaxGap { get; init; } = DefaultMaxGap;

    /// <summary>The longest insertion or deletion between two seeds of a chain.</summary>
    public int MaxIndel { get; init; } = DefaultMaxIndel;

    /// <summary>Whether overlaps are aligned base by base.</summary>
    public bool Align { get; init; }

    /// <summary>Gives the alignment its scores, its z-drop and its least score.</summary>
    public Mapping.Preset Aligning { get; init; } = Mapping.Preset.Named(Preset.MappingName);

    /// <summary>Whether CIGARs have = and X for M.</summary>
    public bool Eqx { get; init; }

    /// <summary>Whether aligned overlaps get the cs tag.</summary>
    public bool DifferenceText { get; init; }

    public VectorWidth Width { get; init; } = Machine.BestWidth;

    /// <summary>
    /// The most reads that one seed can propose. A low limit does not lower it, so that the best are still found.
    /// </summary>
    public int SeedReach => Math.Max(MaxOverlapCount, DefaultMaxOverlapCount);

    public long LimitFor(int readLength) => (long)MaxOverlapCount * (((readLength - 1) / LimitBases) + 1);
}
