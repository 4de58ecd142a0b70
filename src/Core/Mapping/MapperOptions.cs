using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Mapping;

internal sealed record MapperOptions
{
    public required Preset Preset { get; init; }

    /// <summary>Whether to align base by base, or to report chains.</summary>
    public bool Align { get; init; } = true;

    /// <summary>Whether to write the MD tag.</summary>
    public bool MismatchText { get; init; }

    /// <summary>Whether to write the cs tag.</summary>
    public bool DifferenceText { get; init; }

    /// <summary>Whether CIGARs have = and X for M.</summary>
    public bool Eqx { get; init; }

    /// <summary>Whether stretches without a confident chain get a second pass with gapped seeds.</summary>
    public bool Sensitive { get; init; }

    /// <summary>Whether a read is one record that aligns every base.</summary>
    public bool EndToEnd { get; init; }

    public int MaxSecondary { get; init; } = 5;

    /// <summary>How many close rivals of each part are aligned.</summary>
    public int MaxRivals => Math.Max(MaxSecondary, ChainingSettings.MinRivals);

    /// <summary>The least share of the best placement's support that a secondary one has.</summary>
    public double SecondaryRatio { get; init; } = 0.8;

    /// <summary>
    /// The share of the leader's chaining score at which a rival is aligned. Differences cost a chain more than an
    /// alignment, so it is lower if distant secondaries are wanted. In RNA a gene loses seeds to introns that its
    /// processed pseudogene lacks.
    /// </summary>
    public double RivalShare =>
        SecondaryRatio < ChainingSettings.CloseShare ? SecondaryRatio / 2
        : Preset.IsRna ? 0.5
        : ChainingSettings.CloseShare;

    /// <summary>Whether a user asks more of a chain than the mapper would.</summary>
    public bool LimitsChains => MinChainScore > Preset.MinChainScore || MinSeedCount > ChainingSettings.MinAnchors;

    /// <summary>
    /// The share of a placement's read bases that a better one must cover for it to count as secondary.
    /// </summary>
    public double SecondaryOverlap { get; init; } = 0.5;

    /// <summary>
    /// What an alignment may lose in score to reach an end of the read. It is not added to the score.
    /// </summary>
    public int EndBonus { get; init; }

    /// <summary>Chains that score less are dropped before they are aligned. Null leaves it to the alignment.</summary>
    public int? MinChainScore { get; init; }

    /// <summary>Chains of fewer seeds are dropped before they are aligned.</summary>
    public int MinSeedCount { get; init; } = 1;

    /// <summary>Seeds with more hits than this are never used. Null leaves it to the index.</summary>
    public int? MaxOccurrences { get; init; }

    /// <summary>Where a read's place is in doubt, seeds with up to this many hits are used at least.</summary>
    public int? MinOccurrences { get; init; }

    /// <summary>'+' or '-' to map to that strand of the reference alone, and null for both.</summary>
    public char? OnlyStrand { get; init; }

    /// <summary>
    /// Whether a read that bears a contig's name and length is kept from matching itself base for base.
    /// </summary>
    public bool SkipSelf { get; init; }

    /// <summary>Whether a pair is reported once: contigs whose names sort before the read's are left out.</summary>
    public bool OncePerPair { get; init; }

    /// <summary>Whether every chain is reported, however much better another one is.</summary>
    public bool AllChains { get; init; }

    public VectorWidth Width { get; init; } = Machine.BestWidth;
}
