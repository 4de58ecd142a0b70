using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>A chain of a pair of reads. Coordinates are on each read as it was sequenced.</summary>
internal struct Overlap
{
    /// <summary>A faint chain says little about where it ends.</summary>
    private const int MaxWidening = 200;

    /// <summary>Its number among the <see cref="PairHits.Pairs"/>.</summary>
    public int Pair;

    public int Target;
    public bool IsReverse;
    public int ReadStart;
    public int ReadEnd;
    public int TargetStart;
    public int TargetEnd;
    public int Score;
    public int SeedCount;

    /// <summary>The bases of the read under the chain's seeds.</summary>
    public int CoveredBases;

    /// <summary>Whether it is too long for a short repeat, or covers most of what the two reads could share.</summary>
    public bool IsBroad;

    public readonly Interval OnRead => new(ReadStart, ReadEnd);

    public readonly Interval OnTarget => new(TargetStart, TargetEnd);

    /// <summary>
    /// Whether both can be listed for one pair of reads: they are broad, and differ in place on both.
    /// </summary>
    public readonly bool Complements(in Overlap other) =>
        IsBroad && other.IsBroad && !OnRead.Rivals(other.OnRead) && !OnTarget.Rivals(other.OnTarget);

    /// <summary>The bases that both reads still have before the overlap and after it, along the first read.</summary>
    public readonly (int Before, int After) Overhangs(int readLength, int targetLength) => (
        Math.Min(ReadStart, IsReverse ? targetLength - TargetEnd : TargetStart),
        Math.Min(readLength - ReadEnd, IsReverse ? TargetStart : targetLength - TargetEnd));

    /// <summary>
    /// The reads go on matching beyond the outermost seeds, on average as far as it is from one seed to the next. Both ends
    /// move out by that much, along the diagonal, as far as both reads reach.
    /// </summary>
    public void Widen(int readLength, int targetLength)
    {
        int gap = Math.Min(MaxWidening, (ReadEnd - ReadStart - CoveredBases) / Math.Max(1, SeedCount - 1));
        (int before, int after) = Overhangs(readLength, targetLength);
        (before, after) = (Math.Min(gap, before), Math.Min(gap, after));
        ReadStart -= before;
        ReadEnd += after;
        TargetStart -= IsReverse ? after : before;
        TargetEnd += IsReverse ? before : after;
    }
}
