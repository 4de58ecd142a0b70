using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;
using Lanes = System.Runtime.Intrinsics.Vector256<short>;

namespace Syncmers.Alignment;

internal unsafe partial struct SweepKernel
{
    /// <summary>
    /// Whether <see cref="AdvanceInTwoRegisters"/> can stand in for <see cref="Advance"/> at 256 bits.
    /// </summary>
    public readonly bool FitsTwoRegisters => Width == 2 * Lanes.Count && !HasUnknown && Avx2.IsSupported;

    /// <summary>
    /// <see cref="Advance"/> for rows of two vectors, the low and the high one. E and F stay in registers, since a
    /// shifted load must wait until the stores that it straddles have reached the cache.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public readonly void AdvanceInTwoRegisters(int from, int to, short* peaks)
    {
        const int High = 16;
        nint stride = Stride;
        int* first = First;
        short* row = Scores + (from * stride);
        short* gaps = Gaps + ((~from & 1) * 4 * stride);
        Lanes* costs = stackalloc[]
        {
            Vector256.Create((short)Scoring.Match),
            Vector256.Create((short)-Scoring.Mismatch),
            Vector256.Create((short)(Scoring.GapOpen + Scoring.GapExtend)),
            Vector256.Create((short)Scoring.GapExtend),
            Vector256.Create((short)(Scoring.LongGapOpen + Scoring.LongGapExtend)),
            Vector256.Create((short)Scoring.LongGapExtend),
        };
        Lanes e0 = Vector256.Load(gaps), e1 = Vector256.Load(gaps + High);
        Lanes longE0 = Vector256.Load(gaps + stride), longE1 = Vector256.Load(gaps + stride + High);
        Lanes f0 = Vector256.Load(gaps + (2 * stride)), f1 = Vector256.Load(gaps + (2 * stride) + High);
        Lanes longF0 = Vector256.Load(gaps + (3 * stride)), longF1 = Vector256.Load(gaps + (3 * stride) + High);
        Lanes peak = Vector256.Create(short.MinValue);
        for (nint r = from; r < to; r++, row += stride)
        {
            nint start = first[r];
            if (start == first[r - 1])
            {
                ShiftUp(ref e0, ref e1);
                ShiftUp(ref longE0, ref longE1);
            }
            else
            {
                ShiftDown(ref f0, ref f1);
                ShiftDown(ref longF0, ref longF1);
            }

            short* diagonal = row - (2 * stride) + (start - first[r - 2] - 1);
            short* target = Target + start;
            short* query = Query + (start - r);
            Lanes h0 = Step(diagonal, target, query, costs, ref e0, ref longE0, ref f0, ref longF0);
            h0.Store(row);
            Lanes h1 =
                Step(diagonal + High, target + High, query + High, costs, ref e1, ref longE1, ref f1, ref longF1);
            h1.Store(row + High);
            row[2 * High] = row[stride - 1] = short.MinValue;
            peak = Vector256.Max(peak, Vector256.Max(h0, h1));
        }

        gaps = Gaps + ((~to & 1) * 4 * stride);
        Store(e0, e1, gaps);
        Store(longE0, longE1, gaps + stride);
        Store(f0, f1, gaps + (2 * stride));
        Store(longF0, longF1, gaps + (3 * stride));
        peak.Store(peaks);
    }

    /// <summary>The recurrence for one vector. Returns H.</summary>
    /// <param name="costs">Match, mismatch, and the first and each further base of a short and of a long gap.</param>
    [MethodImpl(Jit.Inline)]
    private static Lanes Step(
        short* diagonal,
        short* target,
        short* query,
        Lanes* costs,
        ref Lanes e,
        ref Lanes longE,
        ref Lanes f,
        ref Lanes longF)
    {
        Lanes column =
            Avx2.BlendVariable(costs[1], costs[0], Vector256.Equals(Vector256.Load(target), Vector256.Load(query)));
        Lanes byGap = Vector256.Max(Vector256.Max(e, longE), Vector256.Max(f, longF));
        Lanes h = Vector256.Max(Avx2.AddSaturate(column, Vector256.Load(diagonal)), byGap);
        Lanes opened = Avx2.SubtractSaturate(h, costs[2]);
        e = Vector256.Max(Avx2.SubtractSaturate(e, costs[3]), opened);
        f = Vector256.Max(Avx2.SubtractSaturate(f, costs[3]), opened);
        opened = Avx2.SubtractSaturate(h, costs[4]);
        longE = Vector256.Max(Avx2.SubtractSaturate(longE, costs[5]), opened);
        longF = Vector256.Max(Avx2.SubtractSaturate(longF, costs[5]), opened);
        return h;
    }

    /// <summary>Each cell takes the one before it, and the first becomes unreachable.</summary>
    [MethodImpl(Jit.Inline)]
    private static void ShiftUp(ref Lanes low, ref Lanes high)
    {
        Lanes beforeLow = Avx2.Permute2x128(Vector256.Create(short.MinValue), low, 0x20);
        high = Avx2.AlignRight(high, Avx2.Permute2x128(low, high, 0x21), 14);
        low = Avx2.AlignRight(low, beforeLow, 14);
    }

    /// <summary>Each cell takes the one after it, and the last becomes unreachable.</summary>
    [MethodImpl(Jit.Inline)]
    private static void ShiftDown(ref Lanes low, ref Lanes high)
    {
        Lanes afterHigh = Avx2.Permute2x128(high, Vector256.Create(short.MinValue), 0x21);
        low = Avx2.AlignRight(Avx2.Permute2x128(low, high, 0x21), low, 2);
        high = Avx2.AlignRight(afterHigh, high, 2);
    }

    [MethodImpl(Jit.Inline)]
    private static void Store(Lanes low, Lanes high, short* destination)
    {
        low.Store(destination);
        high.Store(destination + Lanes.Count);
    }
}
