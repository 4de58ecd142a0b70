namespace Syncmers;

/// <summary>
/// How well a scheme's k-mers survive substitutions. A k-mer is conserved when it is unchanged, and selected both
/// before and after. Compression, SelectedCount and Spread describe all selected k-mers; the rest, the conserved ones.
/// </summary>
public sealed class SchemeMetrics
{
    /// <summary>The most items that <see cref="DistanceDistribution"/> holds.</summary>
    internal const int LongestListedDistance = 10_000;

    internal SchemeMetrics(SelectionScheme scheme, double mutationRate, string method, string source)
    {
        Scheme = scheme.ToString();
        K = scheme.K;
        MutationRate = mutationRate;
        Method = method;
        Source = source;
    }

    /// <summary>Scheme text, which every -Scheme takes, and which survives CSV and JSON.</summary>
    public string Scheme { get; }

    public int K { get; }

    public double MutationRate { get; }

    /// <summary>Exact, Approximate (a formula for strand=kmer), Simulated (on random bases) or Measured (on the user's sequences).</summary>
    public string Method { get; }

    /// <summary>The model or the sequences that the figures describe.</summary>
    public string Source { get; }

    /// <summary>K-mers per selected k-mer.</summary>
    public double Compression { get; internal set; }

    /// <summary>The share of bases that conserved k-mers cover.</summary>
    public double Conservation { get; internal init; }

    /// <summary>The conservation that no scheme with this k and compression can exceed: Shaw and Yu's UB(d).</summary>
    public double ConservationUpperBound { get; internal set; }

    /// <summary>For random minimizers, the conservation that they would reach if flanking changes cost nothing (Shaw and Yu's theorem 7).</summary>
    public double? MinimizerUpperBound { get; internal set; }

    /// <summary>The share of bases that lie in gaps between conserved k-mers.</summary>
    public double L => Math.Max(0, 1 - Conservation);

    /// <summary>The root of the sum of the squared gap lengths per base.</summary>
    public double L2 { get; internal init; }

    /// <summary>The distance between the starts of neighbouring conserved k-mers that 90% of them keep within.</summary>
    public long? P90 { get; internal init; }

    /// <summary>The longest such distance; null where theory sets no limit.</summary>
    public long? P100 { get; internal init; }

    /// <summary>Null for figures from a formula.</summary>
    public long? SelectedCount { get; internal init; }

    /// <summary>Null for figures from a formula.</summary>
    public long? ConservedCount { get; internal init; }

    /// <summary>The chance that one of 1, 2 … k consecutive k-mers is selected.</summary>
    public ProbabilitySeries Spread { get; internal set; } = new([]);

    /// <summary>The chance that the next conserved k-mer starts 1, 2 … bases later, up to 10,000.</summary>
    public ProbabilitySeries DistanceDistribution { get; internal init; } = new([]);
}
