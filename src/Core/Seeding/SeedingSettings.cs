namespace Syncmers.Seeding;

/// <summary>The settings of seeding: which of a read's seeds are looked up, and how many hits they may bring.</summary>
internal static class SeedingSettings
{
    /// <summary>Hits. A seed with no more than these is rare, and always worth chaining.</summary>
    public const int RareHits = 4;

    /// <summary>Seeds at each end of a read that a sample keeps, so that chains reach as far as they can.</summary>
    public const int EndSeeds = 4;

    /// <summary>
    /// Bases. A frequent seed that the read repeats within this distance is used once, since in a short tandem repeat
    /// it says nothing new. A rare one is used again wherever it could place another round of a concatemer.
    /// </summary>
    public const int EchoDistance = 300;

    /// <summary>Bases. A shorter stretch of a read cannot hold a record of its own.</summary>
    public const int MinRecordLength = 120;

    /// <summary>Points of evidence. A part that leads every other place by so many needs no more seeds.</summary>
    public const int SureLead = 70;

    /// <summary>Bases. A shorter unexplained stretch is not worth frequent seeds.</summary>
    public const int MinStretch = 400;

    /// <summary>
    /// Hits. The first round in a repeat takes seeds this frequent, which settles most reads cheaply.
    /// </summary>
    public const int FirstRoundHits = 32;

    /// <summary>
    /// Hits. The last round takes seeds this frequent, or up to the index's cut-off if that is higher.
    /// </summary>
    public const int LastRoundHits = 256;

    /// <summary>
    /// Hits that each of those rounds may take, besides <see cref="RareHits"/> for each base in doubt.
    /// </summary>
    public const int FirstRoundBudget = 4000;
    public const int LastRoundBudget = 40_000;

    /// <summary>Hits. Beyond these a budget grows only as fast as a read of unique sequence needs.</summary>
    public const int AmpleHits = 250_000;

    /// <summary>The share of new seeds that is worth chaining the read again. Fewer hardly change the scores.</summary>
    public const double MinNewShare = 0.12;

    /// <summary>
    /// Seeds that must fit the budget of a read with no place yet, even if only some hits of each do.
    /// </summary>
    public const int FewestSeeds = 8;
}
