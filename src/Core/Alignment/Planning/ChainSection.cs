using Syncmers.Chaining;

namespace Syncmers.Alignment;

/// <summary>A chain, or a stretch of a very long one, that is aligned as a unit. Its bases are staged in one array with others'.</summary>
internal struct ChainSection
{
    /// <summary>What the path may cover. It starts or ends exactly at a corner that is not open.</summary>
    public Window Window;
    public bool IsOpenLeft;
    public bool IsOpenRight;

    /// <summary>Whether there is an N among the bases.</summary>
    public bool HasUnknown;

    // Where position 0 of the contig and of the read would lie among the staged bases.
    public int TargetOrigin;
    public int QueryOrigin;
    public int FirstAnchor;
    public int AnchorCount;

    // The result.
    public int TargetStart;
    public int QueryStart;
    public int FirstEdit;
    public int EditCount;
}
