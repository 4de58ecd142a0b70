using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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
internal unsafe partial struct SweepKernel
{
    /// <summary>Unreachable cells after each row, which also serve as those before the next.</summary>
    public const int Guard = 32;

    public Scoring Scoring;

    /// <summary>Cells in a row: a multiple of 32.</summary>
    public int Width;

    /// <summary>The highest i that a row needs, or -1 for whole rows.</summary>
    public int LastTarget;

    /// <summary>Whether either sequence has an N.</summary>
    public bool HasUnknown;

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

    /// <summary>Whether <see cref="AdvanceInRegisters"/> can stand in for <see cref="Advance"/> at 512 bits.</summary>
    public readonly bool FitsRegisters => Width == Vector512<short>.Count && !HasUnknown && Avx512BW.IsSupported;

    /// <summary>
    /// <see cref="Advance"/> for rows of one vector. A row must wait for the one before, and a permute hands that on
    /// three times as fast as a store and a shifted load.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public readonly void AdvanceInRegisters(int from, int to, short* peaks)
    {
        // Lane x takes lane x - 1, x or x + 1, and beyond either end one of the second, unreachable vector.
        Vector512<short> unreachable = Vector512.Create(short.MinValue);
        Vector512<short>* shifts = stackalloc[] { Vector512<short>.Indices - Vector512<short>.One, Vector512<short>.Indices, Vector512<short>.Indices + Vector512<short>.One };
        Vector512<short> match = Vector512.Create((short)Scoring.Match), mismatch = Vector512.Create((short)-Scoring.Mismatch);
        Vector512<short> open = Vector512.Create((short)(Scoring.GapOpen + Scoring.GapExtend)), extend = Vector512.Create((short)Scoring.GapExtend);
        Vector512<short> longOpen = Vector512.Create((short)(Scoring.LongGapOpen + Scoring.LongGapExtend)), longExtend = Vector512.Create((short)Scoring.LongGapExtend);
        nint stride = Stride;
        int* first = First;
        short* target = Target, query = Query, row = Scores + (from * stride), gaps = Gaps + ((~from & 1) * 4 * stride);
        Vector512<short> e = Vector512.Load(gaps), longE = Vector512.Load(gaps + stride), f = Vector512.Load(gaps + (2 * stride)), longF = Vector512.Load(gaps + (3 * stride));
        Vector512<short> last = Vector512.Load(row - stride), diagonal = Vector512.Load(row - (2 * stride)), peak = unreachable;
        for (nint r = from; r < to; r++, row += stride)
        {
            Vector512<short>* shift = shifts + (first[r] - first[r - 1]);
            e = Avx512BW.PermuteVar32x16x2(e, shift[0], unreachable);
            longE = Avx512BW.PermuteVar32x16x2(longE, shift[0], unreachable);
            f = Avx512BW.PermuteVar32x16x2(f, shift[1], unreachable);
            longF = Avx512BW.PermuteVar32x16x2(longF, shift[1], unreachable);
            Vector512<short> column = Vector512.ConditionalSelect(Vector512.Equals(Vector512.Load(target + first[r]), Vector512.Load(query + (first[r] - r))), match, mismatch);
            Vector512<short> h = Vector512.AddSaturate(Avx512BW.PermuteVar32x16x2(diagonal, shifts[first[r] - first[r - 2]], unreachable), column);
            (diagonal, last) = (last, h = Vector512.Max(Vector512.Max(Vector512.Max(h, e), longE), Vector512.Max(f, longF)));
            h.Store(row);
            row[Vector512<short>.Count] = row[stride - 1] = short.MinValue;
            peak = Vector512.Max(peak, h);
            Vector512<short> opened = Vector512.SubtractSaturate(h, open), longOpened = Vector512.SubtractSaturate(h, longOpen);
            e = Vector512.Max(Vector512.SubtractSaturate(e, extend), opened);
            longE = Vector512.Max(Vector512.SubtractSaturate(longE, longExtend), longOpened);
            f = Vector512.Max(Vector512.SubtractSaturate(f, extend), opened);
            longF = Vector512.Max(Vector512.SubtractSaturate(longF, longExtend), longOpened);
        }

        gaps = Gaps + ((~to & 1) * 4 * stride);
        e.Store(gaps);
        longE.Store(gaps + stride);
        f.Store(gaps + (2 * stride));
        longF.Store(gaps + (3 * stride));
        peak.Store(peaks);
    }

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
        nint lastTarget = LastTarget;
        bool isTrimmed = lastTarget >= 0;
        bool hasUnknown = HasUnknown;
        for (nint r = from; r < to; r++)
        {
            nint first = First[r];
            short* row = Scores + (r * stride);
            short* diagonal = row - (2 * stride) + (first - First[r - 2] - 1);
            short* target = Target + first;
            short* query = Query + (first - r);
            short* gapsOut = Gaps + ((r & 1) * 4 * stride);
            short* gapsIn = Gaps + ((~r & 1) * 4 * stride) + (first - First[r - 1]);

            // Near the corners of the matrix a row is shorter than the band.
            nint cells = Math.Min(width, isTrimmed ? (Math.Min(r, lastTarget) - first + 33) & -32 : width);
            for (nint x = 0; x < cells; x += TSimd.Lanes, gapsIn += TSimd.Lanes, gapsOut += TSimd.Lanes)
            {
                TVector e = TSimd.Load(gapsIn - 1);
                TVector longE = TSimd.Load(gapsIn + stride - 1);
                TVector f = TSimd.Load(gapsIn + (2 * stride));
                TVector longF = TSimd.Load(gapsIn + (3 * stride));
                TVector column = TSimd.SelectEqual(TSimd.Load(target + x), TSimd.Load(query + x), match, mismatch);
                if (hasUnknown)
                {
                    TVector unknown = TSimd.Create((short)-Scoring.UnknownCost);
                    column = TSimd.SelectEqual(TSimd.Load(target + x), TSimd.Create(Scoring.UnknownTarget), unknown, column);
                    column = TSimd.SelectEqual(TSimd.Load(query + x), TSimd.Create(Scoring.UnknownQuery), unknown, column);
                }

                TVector h = TSimd.AddSaturate(TSimd.Load(diagonal + x), column);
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

            for (nint x = cells; x < Math.Min(width, cells + 32); x += TSimd.Lanes)
            {
                TSimd.Store(unreachable, row + x);
            }

            row[width] = row[stride - 1] = short.MinValue;
        }

        TSimd.Store(peak, peaks);
    }
}
