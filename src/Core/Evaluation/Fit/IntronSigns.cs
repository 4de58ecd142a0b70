using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// Counts the signs of introns among records that were mapped as DNA. Structural variants make long gaps too, but
/// those are seldom deletions that run from GT to AG. The signs must come from several places, since every read of
/// an amplicon shows the same variant.
/// </summary>
internal sealed class IntronSigns(PackedReference reference)
{
    private const int ShortestIntron = 40;
    private const int FewestPlaces = 4;

    /// <summary>A gap stands as far left as it goes, so the splice sites may lie up to this many bases to its right.</summary>
    private const int Slide = 8;

    private readonly HashSet<long> places = [];
    private int reads;
    private int readsWithSigns;
    private int longGaps;
    private int introns;

    public bool AreClear => places.Count >= FewestPlaces && 5 * readsWithSigns >= reads && 3 * introns >= longGaps;

    /// <param name="operations">The start of the primary record's CIGAR; empty for a chain.</param>
    public void Add(ReadAlignment primary, ReadOnlySpan<uint> operations)
    {
        int before = introns;
        long start = reference.StartOf(primary.TargetId);
        int position = primary.TargetStart;
        foreach (uint operation in operations)
        {
            int length = Cigar.Length(operation);
            if (length >= ShortestIntron && Cigar.Kind(operation) is Cigar.Insertion or Cigar.Deletion)
            {
                longGaps++;
                if (Cigar.Kind(operation) == Cigar.Deletion && HasSpliceSites(primary.TargetId, position, length))
                {
                    introns++;
                    places.Add((start + position) >> 6);
                }
            }

            position += Cigar.TargetSpan(operation);
        }

        // A chain shows only that it takes much more of the reference than of the read, which must be long enough not to be chance.
        int onRead = primary.ReadEnd - primary.ReadStart, skipped = primary.TargetEnd - primary.TargetStart - onRead;
        if (operations.IsEmpty && 2L * onRead > primary.ReadLength && skipped > (onRead / 2) + ShortestIntron)
        {
            // Neighbouring genes are told apart by how much they skip.
            introns++;
            places.Add((((start + position) >> 14) << 6) + (int)(2 * Math.Log2(skipped)));
        }

        reads++;
        readsWithSigns += introns > before ? 1 : 0;
    }

    private bool HasSpliceSites(int contig, int position, int length)
    {
        Span<byte> left = stackalloc byte[Slide + 2], right = stackalloc byte[Slide + 2];
        reference.CopyAround(contig, position, left, (byte)'N');
        reference.CopyAround(contig, position + length - 2, right, (byte)'N');
        for (int shift = 0; shift <= Slide; shift++)
        {
            if ((left[shift..].StartsWith("GT"u8) && right[shift..].StartsWith("AG"u8)) || (left[shift..].StartsWith("CT"u8) && right[shift..].StartsWith("AC"u8)))
            {
                return true;
            }

            if (shift < Slide && left[shift] != right[shift + 2])
            {
                break;
            }
        }

        return false;
    }
}
