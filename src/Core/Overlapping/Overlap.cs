namespace Syncmers.Overlapping;

/// <summary>The best chain of a pair of reads. Coordinates are on each read as it was sequenced.</summary>
internal struct Overlap
{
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
}
