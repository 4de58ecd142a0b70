namespace Syncmers;

/// <summary>How much of two genomes the seeds of one scheme lead to ungapped alignments of.</summary>
public sealed class GenomeComparison
{
    internal GenomeComparison(string referencePath, string differencePath, SelectionScheme scheme)
    {
        ReferencePath = referencePath;
        DifferencePath = differencePath;
        Scheme = scheme.ToString();
    }

    public string ReferencePath { get; }

    public string DifferencePath { get; }

    /// <summary>Scheme text.</summary>
    public string Scheme { get; }

    /// <summary>The mean, over the two genomes, of the share of bases that lie in a segment.</summary>
    public double AlignedFraction => (((double)ReferenceAlignedBaseCount / ReferenceLength) + ((double)DifferenceAlignedBaseCount / DifferenceLength)) / 2;

    /// <summary>The share of aligned bases that match, each judged by the best segment that holds it; null if nothing aligned.</summary>
    public double? Identity { get; internal init; }

    public int SegmentCount { get; internal init; }

    public long ReferenceLength { get; internal init; }

    public long ReferenceAlignedBaseCount { get; internal init; }

    public long DifferenceLength { get; internal init; }

    public long DifferenceAlignedBaseCount { get; internal init; }
}
