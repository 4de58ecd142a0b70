namespace Syncmers.Mapping;

/// <summary>The settings of ranking and of mapping quality, which is on the Phred scale.</summary>
internal static class RankingSettings
{
    public const int HighestQuality = 60;

    /// <summary>Quality for each point of evidence by which a chain leads the best that was not aligned.</summary>
    public const double QualityPerEvidence = 0.8;

    /// <summary>Quality for each base by which a flawless read fits one place better than another.</summary>
    public const double QualityPerBase = 10;

    /// <summary>
    /// Points of evidence that a place which was never seen may have, since a single seed makes no chain.
    /// </summary>
    public const int LoneSeed = 15;

    /// <summary>Read bases in the steps over which two places are compared, to see where each fits better.</summary>
    public const int StepLength = 128;

    /// <summary>Bases. Two placements that put a read base no further apart than this are one place.</summary>
    public const int SamePlace = 30;

    /// <summary>
    /// Parts of a read that a record's SA tag names at most. All of them would grow with their square.
    /// </summary>
    public const int MaxLinkedParts = 100;
}
