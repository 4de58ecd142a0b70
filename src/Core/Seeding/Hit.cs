namespace Syncmers.Seeding;

/// <summary>A seed of the read, found in the reference.</summary>
internal struct Hit
{
    /// <summary>
    /// The position in the whole reference, with <see cref="HitSorter.ReverseBit"/> set for the opposite strand.
    /// </summary>
    public long Place;

    /// <summary>The position on the strand of the read that matches.</summary>
    public int Query;

    public int Span;
}
