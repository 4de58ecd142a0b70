namespace Syncmers.Records;

/// <summary>What a set of alignments shares: the reference's contigs, and SAM header lines other than @HD.</summary>
internal sealed class AlignmentHeader(IReadOnlyList<Contig> contigs, IReadOnlyList<string> lines)
{
    private readonly HashSet<string> names = [];
    private int namedCount;

    /// <summary>For PAF, which does not list its contigs, these grow as its records are read.</summary>
    public IReadOnlyList<Contig> Contigs { get; } = contigs;

    /// <summary>An @SQ line is needed only to say more about its contig than the name, length and topology.</summary>
    public IReadOnlyList<string> Lines { get; } = lines;

    /// <summary>The files that the alignments come from. A writer refuses to overwrite them.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// The SyncmerIndex that the alignments were made with in this process, if any. Records only carry it, and it
    /// may have been disposed since.
    /// </summary>
    public IDisposable? Index { get; init; }

    /// <summary>Any thread may ask.</summary>
    public bool HasContig(ReadOnlySpan<char> name)
    {
        lock (names)
        {
            while (namedCount < Contigs.Count)
            {
                names.Add(Contigs[namedCount++].Name);
            }

            return names.GetAlternateLookup<ReadOnlySpan<char>>().Contains(name);
        }
    }
}
