using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>The best cell of an extension, and how many anti-diagonals were computed.</summary>
/// <param name="Origin">What is stored for a score of 0.</param>
/// <param name="IsDropped">Whether the score fell too far before a sequence ended.</param>
internal readonly record struct SweepPeak(int Score, int Target, int Query, int Origin, int Diagonals, bool IsDropped);

/// <summary>Aligns what does not fit a lane: long or lopsided gaps, and the open ends of a chain.</summary>
internal sealed unsafe class SweepAligner(Scoring scoring, VectorWidth width)
{
    public const int MaxCells = 16 << 20;

    /// <summary>The cells of an anti-diagonal in an ordinary extension.</summary>
    public const int NarrowBand = 32;

    private const int TopScore = 32000;

    // Anti-diagonals between looks at where the band should go.
    private const int StrideBits = 4;
    private const int Stride = 1 << StrideBits;
    private const short NoTargetBase = 1;
    private const short NoQueryBase = 2;

    private readonly Buffer<short> targetBases = new();
    private readonly Buffer<short> queryBases = new();
    private readonly Buffer<short> scores = new();
    private readonly Buffer<short> gaps = new();
    private readonly Buffer<short> peaks = new(32);
    private readonly Buffer<int> firsts = new();
    private readonly Buffer<Edit> traced = new();
    private SweepKernel kernel;

    /// <summary>The most query bases that one extension takes, so that its scores fit 16 bits.</summary>
    public int MaxExtension => Math.Min(4096, TopScore / (scoring.Match + WorstStep(scoring)));

    public Scoring Scoring { get => scoring; set => scoring = value; }

    public SweepBand Band => new(kernel);

    /// <summary>Whether a gap's scores fit 16 bits, and its cells the memory allowed.</summary>
    public bool CanFill(in Gap gap)
    {
        long shorter = Math.Min(gap.TargetLength, gap.QueryLength);
        long range = (((2 * scoring.Match) + WorstStep(scoring)) * shorter) + (3L * scoring.GapCost(0)) + scoring.GapCost(gap.BandWidth + (2 * NarrowBand));
        return range < 2 * TopScore && (gap.TargetLength + (long)gap.QueryLength) * RowWidth(gap) <= MaxCells;
    }

    /// <summary>Aligns a gap end to end, within at least the diagonals of its band.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fill(ref Gap gap, byte* bases, Buffer<Edit> edits)
    {
        Sweep(gap, bases);
        TraceBack(ref gap, bases, edits);
    }

    /// <summary>Computes a gap's band, and returns the score of the best path in it.</summary>
    [MethodImpl(Jit.Hot)]
    public int Sweep(in Gap gap, byte* bases)
    {
        int n = gap.TargetLength;
        int m = gap.QueryLength;
        int highest = gap.BandWidth - 1 - gap.BandOffset;
        int origin = Start(bases + gap.Target, n, bases + gap.Query, m, RowWidth(gap), 0);
        for (int r = 1; r <= n + m; r++)
        {
            kernel.First[r] = Math.Max(Math.Max(0, r - m), (r - highest + 1) >> 1);
        }

        Advance(1, n + m + 1);
        return Band.At(n, m) - origin;
    }

    /// <summary>
    /// Aligns from the start of both sequences to the cell that scores best, in a band that follows the best
    /// cells, and shortens <paramref name="gap"/> to it. Returns false if the score fell by more than
    /// <paramref name="zDrop"/> before a sequence ended.
    /// </summary>
    /// <param name="band">The cells of an anti-diagonal: a multiple of 32.</param>
    /// <param name="allowance">What a cell is credited for every eight bases of each sequence, when cells are compared.</param>
    [MethodImpl(Jit.Hot)]
    public bool Extend(ref Gap gap, byte* bases, int band, int zDrop, Buffer<Edit> edits, int allowance = 0)
    {
        SweepPeak peak = Explore(bases + gap.Target, gap.TargetLength, bases + gap.Query, gap.QueryLength, band, zDrop, allowance);
        (gap.TargetLength, gap.QueryLength) = (peak.Target, peak.Query);
        TraceBack(ref gap, bases, edits);
        return !peak.IsDropped;
    }

    /// <summary>The scores of <see cref="Extend"/>, without the path.</summary>
    [MethodImpl(Jit.Hot)]
    public SweepPeak Explore(byte* target, int n, byte* query, int m, int band, int zDrop, int allowance = 0)
    {
        int middle = band / 2;
        int origin = Start(target, n, query, m, band, -middle);
        int best = origin;
        int last = 0;
        int bestCredited = best;
        int bestFrom = 0;
        int lead = middle;
        bool dropped = false;
        for (int r = 1; r <= n + m; r += Stride)
        {
            int moves = (Stride / 2) + Math.Clamp(lead - middle, -Stride / 2, Stride / 2);
            for (int step = 0; step < Stride; step += 4)
            {
                (Vector128.Create(kernel.First[r - 1]) + (((Vector128<int>.Indices + Vector128.Create(step + 1)) * moves) >> StrideBits)).Store(kernel.First + r + step);
            }

            Advance(r, r + Stride);
            int peak = Largest(peaks.Pointer, (int)width / 16, out _);

            // With an allowance, a cell beyond the end of a sequence could be the best.
            int credited = peak + (allowance * ((r / Stride) + 1));
            if (credited > bestCredited && (allowance == 0 || (kernel.First[r + Stride - 1] + band <= n && r + Stride - kernel.First[r] <= m)))
            {
                (best, bestCredited, bestFrom) = (peak, credited, r);
            }

            last = r + Stride - 1;
            Largest(kernel.Scores + (last * kernel.Stride), band, out lead);
            dropped = bestCredited - credited > zDrop;
            if (dropped || kernel.First[last] > n || last - kernel.First[last] - band >= m)
            {
                break;
            }
        }

        while (Largest(kernel.Scores + (bestFrom * kernel.Stride), band, out lead) != best)
        {
            bestFrom++;
        }

        int taken = kernel.First[bestFrom] + lead;
        return new SweepPeak(best - origin, taken, bestFrom - taken, origin, last + 1, dropped);
    }

    /// <summary>Aligns all of the query with the start of the target that scores best, and shortens <paramref name="gap"/> to it.</summary>
    public void ExtendToEnd(ref Gap gap, byte* bases, Buffer<Edit> edits)
    {
        int m = gap.QueryLength;
        gap = Gap.Between(gap.Target, gap.Query, gap.TargetLength, m);
        gap.BandWidth += Math.Min(2 * m, 1000);
        Sweep(gap, bases);
        SweepBand band = Band;
        for (int i = gap.TargetLength; i >= 0; i--)
        {
            gap.TargetLength = band.At(i, m) >= band.At(gap.TargetLength, m) ? i : gap.TargetLength;
        }

        TraceBack(ref gap, bases, edits);
    }

    [MethodImpl(Jit.Hot)]
    private void TraceBack(ref Gap gap, byte* bases, Buffer<Edit> edits)
    {
        Trace<SweepBand> trace = default;
        fixed (Gap* own = &gap)
        {
            trace.Start(Band, own, bases, traced.Reset(gap.TargetLength + gap.QueryLength + 1));
            Traceback.Run(&trace, 1, scoring);
            trace.Finish(edits);
        }
    }

    /// <summary>The most that a base costs: any cell can be reached by mismatches, or by gaps that zigzag within the band.</summary>
    private static int WorstStep(in Scoring costs) =>
        Math.Min(Math.Max(costs.Mismatch, costs.UnknownCost), (2 * costs.GapCost(NarrowBand) / NarrowBand) + 1);

    private static int RowWidth(in Gap gap) => (Math.Min(Math.Min(gap.TargetLength, gap.QueryLength), gap.BandWidth / 2) + 32) & ~31;

    /// <summary>The largest of some scores, a multiple of eight, and the first place where it stands.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Largest(short* values, int count, out int place)
    {
        Vector128<short> top = Vector128.Load(values);
        for (int x = 8; x < count; x += 8)
        {
            top = Vector128.Max(top, Vector128.Load(values + x));
        }

        top = Vector128.Max(top, Vector128.Shuffle(top.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        top = Vector128.Max(top, Vector128.Shuffle(top.AsInt32(), Vector128.Create(1, 0, 3, 2)).AsInt16());
        top = Vector128.Max(top, Vector128.Shuffle(top, Vector128.Create((short)1, 0, 3, 2, 5, 4, 7, 6)));
        ulong places = 0;
        for (place = -32; places == 0;)
        {
            place += 32;
            for (int x = 0; x < Math.Min(count, 32); x += 8)
            {
                places |= (ulong)Vector128.Equals(top, Vector128.Load(values + place + x)).ExtractMostSignificantBits() << x;
            }
        }

        place += BitOperations.TrailingZeroCount(places);
        return top.ToScalar();
    }

    /// <summary>Lays out the sequences and anti-diagonal 0. Returns the score given to cell (0, 0).</summary>
    [MethodImpl(Jit.Hot)]
    private int Start(byte* target, int n, byte* query, int m, int rowWidth, int first)
    {
        int margin = rowWidth + (2 * Stride) + 32;
        kernel.Scoring = scoring;
        kernel.Width = rowWidth;
        kernel.LastTarget = first == 0 ? n : -1;
        kernel.HasUnknown = new ReadOnlySpan<byte>(target, n).Contains(Scoring.UnknownTarget) || new ReadOnlySpan<byte>(query, m).Contains(Scoring.UnknownQuery);
        int stride = (int)kernel.Stride;
        short* forward = targetBases.Reset(n + (2 * margin)) + margin;
        short* backward = queryBases.Reset(m + (2 * margin)) + margin + m;
        for (int x = 0; x < Math.Max(n, m); x += 8)
        {
            if (x < n)
            {
                Vector128.WidenLower(Vector128.Load(target + x)).AsInt16().Store(forward + x);
            }

            if (x < m)
            {
                Vector128<short> eight = Vector128.WidenLower(Vector128.Load(query + x)).AsInt16();
                Vector128.Shuffle(eight, Vector128.Create((short)7, 6, 5, 4, 3, 2, 1, 0)).Store(backward - x - 8);
            }
        }

        Pad(forward - margin, margin, NoTargetBase);
        Pad(forward + n, margin, NoTargetBase);
        Pad(backward, margin, NoQueryBase);
        Pad(backward - m - margin, margin, NoQueryBase);
        kernel.Target = forward - 1;
        kernel.Query = backward;
        kernel.First = firsts.Reset(n + m + Stride + 3) + 2;
        kernel.First[-2] = kernel.First[-1] = kernel.First[0] = first;
        kernel.Scores = scores.Reset((n + m + Stride + 3) * stride) + (2 * stride);
        kernel.Gaps = gaps.Reset(9 * stride) + stride;
        Pad(scores.Pointer, 3 * stride, short.MinValue);
        Pad(gaps.Pointer, 9 * stride, short.MinValue);

        int origin = TopScore - (scoring.Match * Math.Min(n, m));
        kernel.Scores[-first] = (short)origin;
        short* opened = kernel.Gaps - first;
        opened[0] = opened[2 * stride] = (short)(origin - scoring.GapOpen - scoring.GapExtend);
        opened[stride] = opened[3 * stride] = (short)(origin - scoring.LongGapOpen - scoring.LongGapExtend);
        return origin;
    }

    [MethodImpl(Jit.Inline)]
    private static void Pad(short* start, int multipleOfEight, short value)
    {
        for (int x = 0; x < multipleOfEight; x += 8)
        {
            Vector128.Create(value).Store(start + x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Advance(int from, int to)
    {
        switch (width)
        {
            case VectorWidth.Bits512 when kernel.FitsRegisters:
                kernel.AdvanceInRegisters(from, to, peaks.Pointer);
                break;
            case VectorWidth.Bits512:
                kernel.Advance<Simd512<short>, Vector512<short>>(from, to, peaks.Pointer);
                break;
            case VectorWidth.Bits256 when kernel.FitsTwoRegisters:
                kernel.AdvanceInTwoRegisters(from, to, peaks.Pointer);
                break;
            case VectorWidth.Bits256:
                kernel.Advance<Simd256<short>, Vector256<short>>(from, to, peaks.Pointer);
                break;
            default:
                kernel.Advance<Simd128<short>, Vector128<short>>(from, to, peaks.Pointer);
                break;
        }
    }
}
