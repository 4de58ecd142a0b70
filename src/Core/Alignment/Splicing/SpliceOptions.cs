namespace Syncmers.Alignment;

/// <summary>How introns are sought.</summary>
/// <param name="ErrorRate">What is expected of a read until its own bases tell.</param>
internal sealed record SpliceOptions(double ErrorRate)
{
    /// <summary>1 if every read runs as its transcript does, -1 if every read runs against it, and 0 if either may be.</summary>
    public int ReadSense { get; init; }

    public KnownIntrons? Known { get; init; }
}
