namespace Syncmers.Overlapping;

/// <summary>The best chain of a pair of reads. Coordinates are on each read as it was sequenced.</summary>
internal struct Overlap
{
    /// <summary>A faint chain says little about where it ends.</summary>
    private const int MaxWidening = 200;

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

    /// <summary>
    /// The reads go on matching beyond the outermost seeds, on average as far as it is from one seed to the next. Both ends
    /// move out by that much, along the diagonal, as far as both reads reach.
    /// </summary>
    public void Widen(int readLength, int targetLength)
    {
        int gap = Math.Min(MaxWidening, (ReadEnd - ReadStart - CoveredBases) / (SeedCount - 1));
        int before = Math.Min(Math.Min(gap, ReadStart), IsReverse ? targetLength - TargetEnd : TargetStart);
        int after = Math.Min(Math.Min(gap, readLength - ReadEnd), IsReverse ? TargetStart : targetLength - TargetEnd);
        ReadStart -= before;
        ReadEnd += after;
        TargetStart -= IsReverse ? after : before;
        TargetEnd += IsReverse ? before : after;
    }
}
