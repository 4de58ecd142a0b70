namespace Syncmers.Alignment;

/// <summary>What a preset and the user say about introns.</summary>
/// <param name="ErrorRate">What is expected of a read until its own bases tell.</param>
internal sealed record SpliceOptions(double ErrorRate)
{
    /// <summary>1 if every read runs as its transcript does, -1 if against it, and 0 if either may be.</summary>
    public int ReadSense { get; init; }

    public KnownIntrons? Known { get; init; }

    /// <summary>
    /// What an end of an intron costs if it is no splice site, in points of the alignment score. At 0 all ends are
    /// alike. Null stands for about 9 matches, and for less in a read without errors.
    /// </summary>
    public int? NonCanonicalCost { get; init; }

    /// <summary>
    /// Whether introns are placed without regard to the bases at their ends, which then tell no strand.
    /// </summary>
    public bool IgnoreSpliceSites { get; init; }

    /// <summary>What a known intron gains, in points of the alignment score. Null stands for 8 matches.</summary>
    public int? JunctionBonus { get; init; }
}
