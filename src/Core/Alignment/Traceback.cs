using System.Runtime.CompilerServices;
using Syncmers.Sequences;
using Syncmers.Simd;

namespace Syncmers.Alignment;

/// <summary>The best score of each cell in a band; cell (i, j) has used i target and j query bases.</summary>
internal interface IScoreBand
{
    /// <summary>Whether the band follows fixed diagonals, so that it holds the whole of every run of matches.</summary>
    static abstract bool IsStraight { get; }

    /// <summary>The cell's score, or something far too low for a cell outside the band.</summary>
    int At(int i, int j);

    /// <summary>The scores of (i-1, j-1), (i-1, j) and (i, j-1), for a cell (i, j) in the band.</summary>
    void Neighbours(int i, int j, out int diagonal, out int up, out int left);
}

/// <summary>
/// Recovers an optimal path from scores alone, which spares the kernels all work on trace flags. Where the last
/// bases of two prefixes agree, matching them is optimal, so runs of matches are skipped by comparing bases and
/// scores are read only at differences. Preferring the diagonal on the way back leaves every gap left-aligned.
/// </summary>
internal static unsafe class Traceback
{
    /// <summary>Appends the path from (0, 0) to (i, j), last edit first. Returns the matches before the first edit.</summary>
    /// <param name="scoring">The costs in the band's own units.</param>
    [MethodImpl(Hardware.Hot)]
    public static int Trace<TBand>(TBand band, in Scoring scoring, byte* target, byte* query, int i, int j, Buffer<Edit> edits)
        where TBand : struct, IScoreBand
    {
        Edit* next = edits.Reserve(i + j + 1);
        int match = scoring.Match;
        int mismatch = scoring.Mismatch;
        int oneGap = scoring.GapCost(1);
        int score = band.At(i, j);
        int run;
        while (true)
        {
            run = ExactMatch.Before(target + i, query + j, Branchless.Min(i, j));
            while (!TBand.IsStraight && band.At(i - run, j - run) != score - (match * run))
            {
                run--;
            }

            i -= run;
            j -= run;
            if (i == 0 || j == 0)
            {
                break;
            }

            score -= match * run;
            band.Neighbours(i, j, out int diagonal, out int up, out int left);
            int substituted = Branchless.Bit(diagonal - mismatch == score);
            int deleted = Branchless.Bit(up - oneGap == score) & ~substituted;
            int inserted = Branchless.Bit(left - oneGap == score) & ~(substituted | deleted);
            if ((substituted | deleted | inserted) != 0)
            {
                *next++ = new Edit((uint)((1 << 4) | (substituted << 3) | (deleted << 1) | inserted), run);
                i -= 1 - inserted;
                j -= 1 - deleted;
                score += oneGap + ((mismatch - oneGap) & -substituted);
            }
            else
            {
                var gap = new Edit(LongerGap(band, scoring, i, j, score), run);
                *next++ = gap;
                i -= gap.TargetGap;
                j -= gap.QueryGap;
                score += scoring.GapCost(gap.Length);
            }
        }

        if (i + j > 0)
        {
            *next++ = new Edit(Cigar.Pack(i > 0 ? Cigar.Deletion : Cigar.Insertion, i + j), run);
            run = 0;
        }

        edits.Count = (int)(next - edits.Pointer);
        return run;
    }

    [MethodImpl(Hardware.Hot | MethodImplOptions.NoInlining)]
    private static uint LongerGap<TBand>(TBand band, in Scoring scoring, int i, int j, int score)
        where TBand : struct, IScoreBand
    {
        for (int length = 2; length <= i || length <= j; length++)
        {
            int before = score + scoring.GapCost(length);
            if (length <= j && band.At(i, j - length) == before)
            {
                return Cigar.Pack(Cigar.Insertion, length);
            }

            if (length <= i && band.At(i - length, j) == before)
            {
                return Cigar.Pack(Cigar.Deletion, length);
            }
        }

        throw new InvalidOperationException("No path leads to a cell of the alignment band.");
    }
}
