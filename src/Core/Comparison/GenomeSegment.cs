namespace Syncmers;

/// <summary>An ungapped alignment of two genomes. Coordinates are 0-based, half-open, and on the forward strands.</summary>
public sealed class GenomeSegment
{
    private readonly Contig reference;
    private readonly Contig difference;

    internal GenomeSegment(SelectionScheme scheme, Contig reference, Contig difference)
    {
        Scheme = scheme.ToString();
        this.reference = reference;
        this.difference = difference;
    }

    public string ReferenceName => reference.Name;

    /// <summary>The length of the sequence that <see cref="ReferenceName"/> names.</summary>
    public int ReferenceLength => reference.Length;

    public int ReferenceStart { get; internal init; }

    public int ReferenceEnd => ReferenceStart + Length;

    /// <summary>'+', or '-' if the reference matches the other genome's reverse complement.</summary>
    public char Strand { get; internal init; }

    public string DifferenceName => difference.Name;

    /// <summary>The length of the sequence that <see cref="DifferenceName"/> names.</summary>
    public int DifferenceLength => difference.Length;

    public int DifferenceStart { get; internal init; }

    public int DifferenceEnd => DifferenceStart + Length;

    public int Length { get; internal init; }

    public int MatchCount { get; internal init; }

    public double Identity => (double)MatchCount / Length;

    public int Score { get; internal init; }

    /// <summary>The text of the scheme whose seed led here.</summary>
    public string Scheme { get; }
}
