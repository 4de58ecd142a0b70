namespace Syncmers.Chaining;

/// <summary>Where a seed starts on a contig and on the matching strand of the read, and how many read bases it covers.</summary>
internal struct Anchor(int target, int query, int span)
{
    public int Target = target;
    public int Query = query;
    public int Span = span;

    public readonly int Diagonal => Target - Query;
}
