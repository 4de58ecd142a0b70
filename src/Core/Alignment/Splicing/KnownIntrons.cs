using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>An annotation's introns, to be found by either end. It never changes, so threads share it.</summary>
internal sealed class KnownIntrons
{
    /// <summary>
    /// A longer intron is a mistake in the annotation. No gene has one, and it might not fit a CIGAR.
    /// </summary>
    private const int MaxLength = 10_000_000;

    // The second list has each intron as the opposite strand sees it: with its positions negated.
    private readonly KnownIntron[] forward;
    private readonly KnownIntron[] mirrored;

    public KnownIntrons(IEnumerable<KnownIntron> introns)
    {
        forward = [.. introns.Where(intron => intron.End - intron.Start <= MaxLength)];
        mirrored = Array.ConvertAll(
            forward, one => new KnownIntron(one.Contig, -one.End, -one.Start, (sbyte)-one.Strand));
        Array.Sort(forward);
        Array.Sort(mirrored);
        Longest = forward.Length == 0 ? 0 : forward.Max(intron => intron.End - intron.Start);
    }

    public int Longest { get; }

    /// <summary>Whether one of them is a gap between two chains, give or take so many bases at each end.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Fills(int contig, Interval gap, int slack)
    {
        foreach (KnownIntron intron in Starting(contig, isMirrored: false, gap.Start - slack, 2 * slack))
        {
            if (Math.Abs(intron.End - gap.End) <= slack)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Those that start within so many bases from a position.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<KnownIntron> Starting(int contig, bool isMirrored, int from, int count)
    {
        KnownIntron[] all = isMirrored ? mirrored : forward;
        int first = 0;
        for (int high = all.Length; first < high;)
        {
            int middle = (first + high) >>> 1;
            bool isBefore = all[middle].Contig < contig || (all[middle].Contig == contig && all[middle].Start < from);
            (first, high) = isBefore ? (middle + 1, high) : (first, middle);
        }

        int end = first;
        while (end < all.Length && all[end].Contig == contig && all[end].Start - (long)from < count)
        {
            end++;
        }

        return all.AsSpan(first..end);
    }
}
