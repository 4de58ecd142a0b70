namespace Syncmers.Records;

/// <summary>An intron that an annotation gives, 0-based and half-open.</summary>
/// <param name="Contig">The position in the reference's contigs.</param>
/// <param name="Strand">The strand of the reference that its gene lies on: 1, -1, or 0 if unknown.</param>
internal readonly record struct KnownIntron(int Contig, int Start, int End, sbyte Strand) : IComparable<KnownIntron>
{
    public int CompareTo(KnownIntron other) =>
        Contig != other.Contig ? Contig.CompareTo(other.Contig)
        : Start != other.Start ? Start.CompareTo(other.Start)
        : End != other.End ? End.CompareTo(other.End)
        : Strand.CompareTo(other.Strand);
}
