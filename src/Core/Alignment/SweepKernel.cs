using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Aligns one pair of sequences an anti-diagonal at a time, in a band that can bend.
/// <para>
/// Anti-diagonal r holds the cells with i + j = r, from i = first[r] on, and first[r] grows by 0 or 1 a step. No cell
/// depends on another of its anti-diagonal. For each of the two gap costs,
/// </para>
/// <code>
/// H = max(diagonal H + match or mismatch, E, F)     E below = max(E, H - open) - extend     F right likewise
/// </code>
/// <para>
/// Scores are 16-bit and saturate at the bottom, which stands for unreachable; callers keep the top from overflowing.
/// Outside the sequences no bases match, so cells outside the matrix need no special care.
/// </para>
/// </summary>
internal unsafe struct SweepKernel
{
    /// <summary>Unreachable cells after each row, which also serve as those before the next.</summary>
    public const int Guard = 32;

    public Scoring Scoring;

    /// <summary>Cells in a row: a multiple of 32.</summary>
    public int Width;

    /// <summary>Target[i] is the last base of the first i.</summary>
    public short* Target;

    /// <summary>Query[-j] is the last base of the first j.</summary>
    public short* Query;

    /// <summary>The rows of H, from row -1 on.</summary>
    public short* Scores;

    /// <summary>Two sets, for even and odd r, of four rows: E, long E, F, long F.</summary>
    public short* Gaps;

    public int* First;

    public readonly nint Stride => Width + Guard;

    /// <summary>Computes the anti-diagonals from <paramref name="from"/> up to, not including, <paramref name="to"/>.</summary>
    /// <param name="peaks">Receives one vector whose largest lane is the largest new score.</param>
    [MethodImpl(Jit.Hot)]
    public readonly void Advance<TSimd, TVector>(int from, int to, short* peaks)
        where TSimd : ISimd<TVector, short>
        where TVector : unmanaged
    {
        TVector unreachable = TSimd.Create(short.MinValue);
        TVector match = TSimd.Create((short)Scoring.Match);
        TVector mismatch = TSimd.Create((short)-Scoring.Mismatch);
        TVector open = TSimd.Create((short)(Scoring.GapOpen + Scoring.GapExtend));
        TVector extend = TSimd.Create((short)Scoring.GapExtend);
        TVector longOpen = TSimd.Create((short)(Scoring.LongGapOpen + Scoring.LongGapExtend));
        TVector longExtend = TSimd.Create((short)Scoring.LongGapExtend);
        TVector peak = unreachable;
        nint stride = Stride;
        nint width = Width;
        for (nint r = from; r < to; r++)
        {
            nint first = First[r];
            short* row = Scores + (r * stride);
            short* diagonal = row - (2 * stride) + (first - First[r - 2] - 1);
            short* target = Target + first;
            short* query = Query + (first - r);
            short* gapsOut = Gaps + ((r & 1) * 4 * stride);
            short* gapsIn = Gaps + ((~r & 1) * 4 * stride) + (first - First[r - 1]);
            for (nint x = 0; x < width; x += TSimd.Lanes, gapsIn += TSimd.Lanes, gapsOut += TSimd.Lanes)
            {
                TVector e = TSimd.Load(gapsIn - 1);
                TVector longE = TSimd.Load(gapsIn + stride - 1);
                TVector f = TSimd.Load(gapsIn + (2 * stride));
                TVector longF = TSimd.Load(gapsIn + (3 * stride));
                TVector h = TSimd.AddSaturate(TSimd.Load(diagonal + x), TSimd.SelectEqual(TSimd.Load(target + x), TSimd.Load(query + x), match, mismatch));
                h = TSimd.Max(TSimd.Max(TSimd.Max(h, e), longE), TSimd.Max(f, longF));
                TSimd.Store(h, row + x);
                peak = TSimd.Max(peak, h);
                TVector opened = TSimd.SubtractSaturate(h, open);
                TVector longOpened = TSimd.SubtractSaturate(h, longOpen);
                TSimd.Store(TSimd.Max(TSimd.SubtractSaturate(e, extend), opened), gapsOut);
                TSimd.Store(TSimd.Max(TSimd.SubtractSaturate(longE, longExtend), longOpened), gapsOut + stride);
                TSimd.Store(TSimd.Max(TSimd.SubtractSaturate(f, extend), opened), gapsOut + (2 * stride));
                TSimd.Store(TSimd.Max(TSimd.SubtractSaturate(longF, longExtend), longOpened), gapsOut + (3 * stride));
            }

            row[width] = row[stride - 1] = short.MinValue;
        }

        TSimd.Store(peak, peaks);
    }
}
