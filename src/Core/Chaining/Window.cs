namespace Syncmers.Chaining;

/// <summary>A stretch of a contig and a stretch of one strand of a read.</summary>
internal record struct Window(int TargetStart, int TargetEnd, int QueryStart, int QueryEnd)
{
    public readonly int TargetLength => TargetEnd - TargetStart;

    public readonly int QueryLength => QueryEnd - QueryStart;

    /// <summary>The most target bases that some query bases may need, short of a long deletion.</summary>
    public static int TargetReach(int queryLength) => queryLength + (queryLength / 4) + 24;
}
