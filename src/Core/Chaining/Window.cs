using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>A stretch of a contig, the target, and a stretch of one strand of a read, the query.</summary>
internal record struct Window(int TargetStart, int TargetEnd, int QueryStart, int QueryEnd)
{
    public readonly int TargetLength => TargetEnd - TargetStart;

    public readonly int QueryLength => QueryEnd - QueryStart;

    public readonly Interval Target => new(TargetStart, TargetEnd);

    public readonly Interval Query => new(QueryStart, QueryEnd);

    /// <summary>What lies between two anchors.</summary>
    public static Window Between(Anchor left, Anchor right) =>
        new(left.Target + left.Span, right.Target, left.Query + left.Span, right.Query);

    /// <summary>The most target bases that some query bases may need, short of a long deletion.</summary>
    public static int TargetReach(int queryLength) => queryLength + (queryLength / 4) + 24;
}
