using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Finds a poly-A tail. Genomes are full of runs of A, so a tail would find an exon anywhere.</summary>
internal static unsafe class PolyA
{
    /// <summary>A tail is so many A among so many bases.</summary>
    private const int Least = 10;
    private const int Among = 12;

    /// <summary>
    /// Where the first tail in a stretch of bases starts, or else its end. The start of a tail at the very end counts
    /// too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Start(byte* bases, int from, int end)
    {
        uint window = 0;
        for (int at = from; at < end + (Among / 2); at++)
        {
            window = ((window << 1) | (uint)Branchless.Bit(at >= end || bases[at] == 'A')) & ((1 << Among) - 1);
            if (BitOperations.PopCount(window) >= Least)
            {
                return Math.Min(end, at - BitOperations.Log2(window));
            }
        }

        return end;
    }

    /// <summary>Whether a whole tail lies near the read's end, and after a position.</summary>
    public static bool IsAtEnd(Locus locus, int from)
    {
        int start = Start(locus.Query, Math.Max(from, locus.QueryEnd - SpliceSettings.TailZone), locus.QueryEnd);
        return locus.QueryEnd - start >= Least - 1;
    }

    /// <summary>A chain without those anchors at its ends that may be part of a tail, on either strand.</summary>
    [MethodImpl(Jit.Hot)]
    public static ReadOnlySpan<Anchor> WithoutTails(ReadOnlySpan<Anchor> anchors, Locus locus)
    {
        while (anchors is [.., Anchor last] && IsMostly((byte)'A', new(locus.Query + last.Query, last.Span)))
        {
            anchors = anchors[..^1];
        }

        while (anchors is [Anchor first, ..] && IsMostly((byte)'T', new(locus.Query + first.Query, first.Span)))
        {
            anchors = anchors[1..];
        }

        return anchors;
    }

    /// <summary>
    /// What a path scores in a run of T at its start and one of A at its end. That says nothing about its place:
    /// a processed pseudogene has a tail in the genome, and its gene has none.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int ScoreOfTails(ReadOnlySpan<Edit> edits, ReadOnlySpan<byte> query, EditCosts costs)
    {
        int start = RunLength(query, (byte)'T', 0, 1);
        int end = Math.Max(start, query.Length - RunLength(query, (byte)'A', query.Length - 1, -1));
        int score = 0, at = 0;
        for (int n = 0; n < edits.Length; n++)
        {
            Edit edit = edits[n];
            bool isInTail = n > 0 && (at < start || at >= end);
            score -= isInTail ? PathCutter.SupportCost(costs.Of(edit), edit, costs.Scoring.GapCap) : 0;
            at += n > 0 ? edit.QueryGap : 0;
            int betweenTails = Math.Max(0, Math.Min(end, at + edit.Matches) - Math.Max(start, at));
            score += costs.Scoring.Match * (edit.Matches - betweenTails);
            at += edit.Matches;
        }

        return score;
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsMostly(byte letter, ReadOnlySpan<byte> seed) => 3 * seed.Count(letter) >= 2 * seed.Length;

    /// <summary>
    /// The length of the stretch at one end where a letter most outweighs the others, counted double.
    /// </summary>
    private static int RunLength(ReadOnlySpan<byte> bases, byte letter, int from, int step)
    {
        int length = 0;
        for (int n = 0, fall = 0; n < bases.Length && fall < 2 * Among; n++)
        {
            fall += bases[from + (n * step)] == letter ? -1 : 2;
            (length, fall) = fall < 0 ? (n + 1, 0) : (length, fall);
        }

        return length;
    }
}
