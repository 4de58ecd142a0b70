namespace Syncmers.Formats;

/// <summary>What a set of alignments shares: the reference's contigs, and SAM header lines other than @HD and @SQ.</summary>
internal sealed class AlignmentHeader(IReadOnlyList<Contig> contigs, IReadOnlyList<string> lines)
{
    public IReadOnlyList<Contig> Contigs { get; } = contigs;

    public IReadOnlyList<string> Lines { get; } = lines;
}
