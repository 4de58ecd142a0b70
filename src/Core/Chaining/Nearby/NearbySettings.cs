namespace Syncmers.Chaining;

/// <summary>The settings of the searches in and next to the chains that the index gave.</summary>
internal static class NearbySettings
{
    /// <summary>
    /// Rounds of searching. Each new chain leaves new stretches beside it, as along a very noisy read.
    /// </summary>
    public const int MaxRounds = 5;

    /// <summary>Bases. The alignment crosses a shorter hole as cheaply as a search would fill it.</summary>
    public const int MinHole = 250;

    /// <summary>
    /// Bases. However sparse the chain, searching a hole of this length is cheaper than aligning it blindly.
    /// </summary>
    public const int LongHole = 2 * MinHole;

    /// <summary>A stretch without anchors is no chance if it is so many times the chain's mean spacing.</summary>
    public const int ImprobableSpacings = 7;

    /// <summary>Bases between the anchors that carry a chain through a repeat. Such gaps are cheap to align.</summary>
    public const int PatchSpacing = 150;

    /// <summary>Bases. A seed that recurs this near is in a tandem repeat, and could be on the wrong unit.</summary>
    public const int TandemDistance = 100;

    /// <summary>Bases from an anchor within which its diagonal still tells where the read goes on.</summary>
    public const int Flank = 1500;

    /// <summary>Bases. A shorter unexplained stretch is left to the alignment's extension.</summary>
    public const int MinStretch = 80;

    /// <summary>
    /// Bases. In a shorter stretch that plainly continues a chain, aligning is as cheap as searching.
    /// </summary>
    public const int ShortStretch = 600;

    /// <summary>Bases of an unexplained stretch that one search takes. The next round goes on from there.</summary>
    public const int MaxStretch = 6000;

    /// <summary>Bases. The longest deletion that is looked for beyond a chain's end.</summary>
    public const int DeletionReach = 10_500;

    /// <summary>The least score of a local chain. Unrelated sequence rarely reaches it.</summary>
    public const int MinLocalScore = 45;

    /// <summary>The local score that bears a weak chain out. It must beat the chance of the whole reference.</summary>
    public const int ConfirmedScore = 70;

    /// <summary>
    /// Weak chains in one stretch that get a local search, which costs a hundred tests of their flanks.
    /// </summary>
    public const int MaxConfirmations = 8;

    /// <summary>A local search takes one k-mer in as many as the chain scores points in so many bases.</summary>
    public const int ThinningBases = 24;

    /// <summary>It takes at least one in so many, so that a noisy stretch of a good read is still found.</summary>
    public const int MaxThinning = 4;
}
