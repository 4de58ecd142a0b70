namespace Syncmers.Formats;

/// <summary>A transcript of an annotation.</summary>
/// <param name="Contig">The position in the reference's contigs.</param>
/// <param name="Strand">1, -1, or 0 if unknown.</param>
/// <param name="Exons">At least one, 0-based and half-open, in the reference's order and with bases between them.</param>
internal sealed record Transcript(string Name, int Contig, sbyte Strand, (int Start, int End)[] Exons)
{
    /// <summary>The bases of its exons.</summary>
    public int Length => Exons.Sum(exon => exon.End - exon.Start);
}
