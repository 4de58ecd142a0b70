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

    /// <summary>The least share of the best placement's support that a secondary one has.</summary>
    public double SecondaryRatio { get; init; } = 0.8;

    public VectorWidth Width { get; init; } = Machine.BestWidth;
}
