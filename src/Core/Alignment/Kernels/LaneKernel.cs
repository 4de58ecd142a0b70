using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Banded global alignment of one gap in each 16-bit lane.
/// <para>
/// Row i has used i target bases, and column c of the band j = i + c - offset query bases, so a cell's diagonal,
/// upper and left neighbours are (i-1, c), (i-1, c+1) and (i, c-1). Scores are skewed by GapExtend * (i + j),
/// which makes extending a short gap free (see <see cref="Skew"/>):
/// </para>
/// <code>
/// H = max(diagonal H + match or mismatch, E, F)     E below = max(E, H - open)     F right = max(F, H - open)
/// </code>
/// <para>
/// A second E and F follow long gaps, in bands wide enough to hold one. Every H is kept, with one guard column
/// a row, for <see cref="Traceback"/>. With at most <see cref="LaneFiller.MaxLength"/> rows and costs under 20
/// a base, real scores stay between -20,000 and 20,000, clear of <see cref="Unreachable"/> and of overflow.
/// Bases beyond a lane's own gap reach only cells that its path cannot visit.
/// </para>
/// </summary>
internal static unsafe class LaneKernel
{
    public const short Unreachable = -26000;

    /// <summary>The costs that give the skewed scores.</summary>
    public static Scoring Skew(in Scoring s) =>
        new(s.Match + (2 * s.GapExtend), s.Mismatch - (2 * s.GapExtend), s.GapOpen, 0, s.LongGapOpen, s.LongGapExtend - s.GapExtend);

    /// <param name="target">A vector for each row.</param>
    /// <param name="query">rows + width vectors, each lane's query delayed by its offset.</param>
    /// <param name="scores">Room for rows + 1 rows of width + 1 vectors.</param>
    /// <param name="gaps">Scratch for 2 * (width + 1) vectors.</param>
    [MethodImpl(Jit.Hot)]
    public static void Fill<TSimd, TVector>(
        in Scoring skewed, bool longGaps, short* target, short* query, short* offsets, int rows, int width, short* scores, short* gaps)
        where TSimd : ISimd<TVector, short>
        where TVector : unmanaged
    {
        TVector unreachable = TSimd.Create(Unreachable);
        TVector match = TSimd.Create((short)skewed.Match);
        TVector mismatch = TSimd.Create((short)-skewed.Mismatch);
        TVector open = TSimd.Create((short)skewed.GapOpen);
        TVector longOpen = TSimd.Create((short)skewed.LongGapOpen);
        TVector longGain = TSimd.Create((short)-skewed.LongGapExtend);
        nint stride = width + 1;
        var row = (TVector*)scores;
        var down = (TVector*)gaps;
        TVector* longDown = down + stride;

        TVector right = unreachable;
        TVector longRight = unreachable;
        for (nint c = 0; c < width; c++)
        {
            TVector corner = TSimd.SelectEqual(TSimd.Load(offsets), TSimd.Create((short)c), default, unreachable);
            TVector h = TSimd.Max(corner, TSimd.Max(right, longRight));
            row[c] = h;
            down[c] = TSimd.Subtract(h, open);
            longDown[c] = TSimd.Add(TSimd.Subtract(h, longOpen), longGain);
            right = TSimd.Max(right, down[c]);
            longRight = TSimd.Max(TSimd.Add(longRight, longGain), longDown[c]);
        }

        row[width] = down[width] = longDown[width] = unreachable;
        for (nint i = 0; i < rows; i++)
        {
            TVector targetBase = ((TVector*)target)[i];
            TVector* queryBase = (TVector*)query + i;
            TVector* above = row;
            TVector* end = row + width;
            TVector* e = down;
            row += stride;
            row[width] = right = longRight = unreachable;
            if (longGaps)
            {
                for (; above < end; above++, queryBase++, e++)
                {
                    TVector shortE = e[1];
                    TVector longE = e[stride + 1];
                    TVector best = TSimd.Add(*above, TSimd.SelectEqual(targetBase, *queryBase, match, mismatch));
                    best = TSimd.Max(best, TSimd.Max(shortE, longE));
                    TVector h = TSimd.Max(best, TSimd.Max(right, longRight));
                    above[stride] = h;
                    e[0] = TSimd.Max(shortE, TSimd.Subtract(h, open));
                    e[stride] = TSimd.Add(TSimd.Max(longE, TSimd.Subtract(h, longOpen)), longGain);
                    right = TSimd.Max(right, TSimd.Subtract(best, open));
                    longRight = TSimd.Add(TSimd.Max(longRight, TSimd.Subtract(best, longOpen)), longGain);
                }
            }
            else
            {
                for (; above < end; above++, queryBase++, e++)
                {
                    TVector shortE = e[1];
                    TVector best = TSimd.Max(TSimd.Add(*above, TSimd.SelectEqual(targetBase, *queryBase, match, mismatch)), shortE);
                    TVector h = TSimd.Max(best, right);
                    above[stride] = h;
                    e[0] = TSimd.Max(shortE, TSimd.Subtract(h, open));

                    // Opening F from F never pays, so leaving H out of it shortens the loop's dependency chain.
                    right = TSimd.Max(right, TSimd.Subtract(best, open));
                }
            }
        }
    }
}
