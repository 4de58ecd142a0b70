namespace Syncmers.Records;

/// <summary>A reference that can give any stretch of its bases.</summary>
internal interface IContigBases
{
    IReadOnlyList<Contig> Contigs { get; }

    /// <summary>Fills <paramref name="destination"/> with upper-case IUPAC letters from within one contig.</summary>
    void CopyBases(int contig, int start, Span<byte> destination);
}
