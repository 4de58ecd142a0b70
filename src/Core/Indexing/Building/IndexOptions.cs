using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>How to index a reference.</summary>
/// <param name="Preset">The name of the preset that the index remembers.</param>
internal sealed record IndexOptions(SelectionScheme Scheme, string Preset)
{
    /// <summary>Whether the user chose the scheme, so that it goes with any preset.</summary>
    public bool HasCustomScheme { get; init; }

    /// <summary>Whether the most frequent k-mers are selected less often, as in Winnowmap.</summary>
    public bool Weighted { get; init; }

    /// <summary>Replaces the computed <see cref="SeedTable.FrequentCutoff"/>.</summary>
    public int? MaxOccurrence { get; init; }

    /// <summary>The share of distinct seeds that may occur more often than the computed cutoff.</summary>
    public double FrequentFraction { get; init; } = 1.0 / FrequentKmerCounter.OneIn;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public VectorWidth Width { get; init; } = Machine.BestWidth;
}
