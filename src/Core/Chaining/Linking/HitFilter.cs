using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// The places that a user has ruled out: one strand, a contig's own bases, or each pair's second look.
/// </summary>
/// <param name="onlyStrand">'+' or '-', or null for both.</param>
internal sealed unsafe class HitFilter(PackedReference reference, char? onlyStrand, bool skipSelf, bool oncePerPair)
{
    private SequenceRecord? read;
    private int offset;

    /// <summary>Whether a read is taken to be a contig itself.</summary>
    public static bool IsSelf(SequenceRecord read, Contig contig) =>
        read.Length == contig.Length && read.Name == contig.Name;

    /// <param name="stretch">The stretch of the read that is searched, along which hits count.</param>
    public void Start(SequenceRecord record, Interval stretch) => (read, offset) = (record, stretch.Start);

    public bool Allows(Chain chain) =>
        Allows(chain.Contig, chain.IsReverse)
            && !(SkipsOwnBases(chain.Contig, chain.IsReverse) && chain.Anchors[0].Diagonal == offset);

    /// <summary>
    /// Removes the hits that are ruled out among some on one strand of one contig, and returns their new end.
    /// </summary>
    /// <param name="contigStart">The place of the contig's first base.</param>
    public Hit* Apply(Hit* first, Hit* end, int contig, bool isReverse, long contigStart)
    {
        if (!Allows(contig, isReverse))
        {
            return first;
        }

        if (!SkipsOwnBases(contig, isReverse))
        {
            return end;
        }

        Hit* kept = first;
        for (Hit* hit = first; hit < end; hit++)
        {
            if (hit->Place - contigStart != offset + hit->Query)
            {
                *kept++ = *hit;
            }
        }

        return kept;
    }

    private bool Allows(int contig, bool isReverse) =>
        onlyStrand != (isReverse ? '+' : '-')
        && !(oncePerPair && string.CompareOrdinal(read!.Name, reference.Contigs[contig].Name) > 0);

    private bool SkipsOwnBases(int contig, bool isReverse) =>
        skipSelf && !isReverse && IsSelf(read!, reference.Contigs[contig]);
}
