namespace Syncmers.Chaining;

/// <summary>
/// The settings of chaining, joining, dividing and shortlisting. Scores are chaining scores, in which a base under
/// a seed counts one. The costs of gaps are in <see cref="ChainCosts"/>.
/// </summary>
internal static class ChainingSettings
{
    /// <summary>The least score of a chain: about two seeds.</summary>
    public const int FaintScore = 20;

    /// <summary>The same among a sample of the seeds, which seldom overlap and so score more.</summary>
    public const int FaintSampleScore = 28;

    /// <summary>A chain of this score is strong: it needs no more proof. Any other is weak.</summary>
    public const int StrongScore = 60;

    /// <summary>Chains that are kept for any read. Repeats make faint ones by the thousand.</summary>
    public const int MaxChains = 48;

    /// <summary>Read bases that earn one more chain, since each stretch of a long read has its own rivals.</summary>
    public const int BasesPerChain = 50;

    /// <summary>The best chains within reach that are tried as the one that a chain continues.</summary>
    public const int JoinsTried = 12;

    /// <summary>The same for RNA. In a cluster of genes every exon of every copy is within reach.</summary>
    public const int RnaJoinsTried = 128;

    /// <summary>
    /// How many times the rest of a chain a join may give up where two chains overlap. More is a second pass over
    /// the same stretch, as in a concatemer, and not one pass with an insertion.
    /// </summary>
    public const int MaxJoinLoss = 8;

    /// <summary>The fewest anchors of a part. Two line up by chance.</summary>
    public const int MinAnchors = 3;

    /// <summary>The score of a piece that may break up a better chain, to get a record at its own home.</summary>
    public const int MinPieceScore = 2 * StrongScore;

    /// <summary>
    /// Rivals of a part that are aligned even if fewer are reported, since one may be the true place.
    /// </summary>
    public const int MinRivals = 7;

    /// <summary>A rival with this share of the leader's score is close, and gets aligned.</summary>
    public const double CloseShare = 0.8;

    /// <summary>So is one within so many roots of that score, because it is chance which seeds survive.</summary>
    public const int CloseRoots = 6;

    /// <summary>Bases that are aligned for one part to tell apart rivals that differ by no more than a seed.</summary>
    public const int TieBudget = 600_000;

    /// <summary>Bases by which an alignment may run into its neighbour's seeds, which may overlap the border.</summary>
    public const int Overhang = 20;
}
