using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>How the exons of a read fit those of one transcript.</summary>
/// <param name="Transcript">The transcript's place in the annotation.</param>
/// <param name="Overlap">The read's bases that lie in the transcript's exons.</param>
/// <param name="SharedIntrons">The read's introns that the transcript has too.</param>
/// <param name="Shift">How far the ends of those introns lie from the transcript's, in all.</param>
/// <param name="IsCompatible">Whether the read could be the transcript or a piece of it.</param>
/// <param name="HasAllIntrons">Whether the read has every intron of the transcript.</param>
internal readonly record struct TranscriptFit(
    int Transcript, int Overlap, int SharedIntrons, int Shift, bool IsCompatible, bool HasAllIntrons)
{
    /// <summary>Sequencing errors can move a splice site or a read's end by this many bases.</summary>
    public const int Slack = 10;

    /// <summary>Both sets of exons are in the reference's order.</summary>
    [MethodImpl(Jit.Hot)]
    public static TranscriptFit Of(
        int transcript, ReadOnlySpan<(int Start, int End)> exons, ReadOnlySpan<(int Start, int End)> read)
    {
        int overlap = OverlapOf(exons, read, out int firstExon);
        int shared = 0, shift = 0, lastExon = firstExon;
        for (int i = 1, j = 1; overlap > 0 && i < read.Length && j < exons.Length;)
        {
            int donor = read[i - 1].End - exons[j - 1].End, acceptor = read[i].Start - exons[j].Start;
            if (Math.Abs(donor) <= Slack && Math.Abs(acceptor) <= Slack)
            {
                firstExon = shared++ == 0 ? j - 1 : firstExon;
                lastExon = j;
                shift += Math.Abs(donor) + Math.Abs(acceptor);
                (i, j) = (i + 1, j + 1);
            }
            else
            {
                (i, j) = acceptor < 0 ? (i + 1, j) : (i, j + 1);
            }
        }

        // A read may run past the ends of a transcript, which annotations know poorly, but not into an intron.
        bool startsInIntron = firstExon > 0 && read[0].Start < exons[firstExon].Start - Slack;
        bool endsInIntron = lastExon < exons.Length - 1 && read[^1].End > exons[lastExon].End + Slack;
        bool hasSameIntrons = shared == read.Length - 1 && shared == lastExon - firstExon;
        bool isCompatible = hasSameIntrons && !startsInIntron && !endsInIntron;
        return new(transcript, overlap, shared, shift, isCompatible, HasAllIntrons: shared == exons.Length - 1);
    }

    /// <param name="fullestExon">The exon that holds the longest piece of the read.</param>
    [MethodImpl(Jit.Inline)]
    private static int OverlapOf(
        ReadOnlySpan<(int Start, int End)> exons, ReadOnlySpan<(int Start, int End)> read, out int fullestExon)
    {
        int overlap = 0, longest = 0;
        fullestExon = 0;
        for (int i = 0, j = 0; i < read.Length && j < exons.Length;)
        {
            int bases = Math.Max(0, Math.Min(read[i].End, exons[j].End) - Math.Max(read[i].Start, exons[j].Start));
            overlap += bases;
            (longest, fullestExon) = bases > longest ? (bases, j) : (longest, fullestExon);
            (i, j) = read[i].End < exons[j].End ? (i + 1, j) : (i, j + 1);
        }

        return overlap;
    }
}
