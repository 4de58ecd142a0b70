namespace Syncmers.Chaining;

/// <summary>
/// Where a seed starts on a contig and on the matching strand of the read, and how many read bases it covers.
/// </summary>
internal struct Anchor(int target, int query, int span, int sum = 0)
{
    public int Target = target;
    public int Query = query;
    public int Span = span;

    /// <summary>The chain's score up to and including this anchor, give or take a constant.</summary>
    public int Sum = sum;

    public readonly int Diagonal => Target - Query;

    public readonly int QueryMiddle => Query + (Span / 2);
}
