using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Collects short gaps, groups them by band and length, and aligns a vector's worth at a time.</summary>
internal sealed unsafe class LaneFiller(Scoring scoring, VectorWidth width)
{
    public const int MaxLength = 768;
    public const int MaxBandWidth = 96;

    /// <summary>How far outside a gap the kernel may read bases.</summary>
    public const int Overreach = MaxLength + MaxBandWidth + (2 * LaneLayout.Block);

    private const int LengthStep = 8;
    private const int LengthClasses = (MaxLength / LengthStep) + 1;

    private readonly Buffer<int> waiting = new();
    private readonly Buffer<int> ordered = new();
    private readonly Buffer<int> starts = new();
    private readonly Buffer<short> targets = new(32 * Overreach);
    private readonly Buffer<short> queries = new(32 * Overreach);
    private readonly Buffer<short> openGaps = new(32 * 2 * (MaxBandWidth + 1));
    private readonly Buffer<short> scores = new();
    private readonly Buffer<Edit> traced = new();

    private static ReadOnlySpan<byte> BandWidths => [8, 10, 12, 14, 16, 19, 22, 26, 30, 35, 41, 48, 56, 66, 80, MaxBandWidth];

    /// <summary>Takes a gap that fits a lane and rounds its band up to a shared width. Returns false for any other.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryAdd(ref Gap gap, int index)
    {
        if (gap.TargetLength > MaxLength || gap.BandWidth > MaxBandWidth)
        {
            return false;
        }

        gap.BandWidth = BandWidths[ClassOf(gap.BandWidth)];
        waiting.Add(index);
        return true;
    }

    /// <summary>Aligns the gaps that were added since the last call.</summary>
    /// <param name="isDraft">Whether to do without the flat gap cost. It matters only where the score falls, and such a stretch is realigned.</param>
    [MethodImpl(Jit.Hot)]
    public void Fill(Gap* gaps, byte* bases, Buffer<Edit> edits, bool isDraft = false)
    {
        if (waiting.Count == 0)
        {
            return;
        }

        Scoring costs = isDraft ? scoring with { LongGapOpen = scoring.GapOpen, LongGapExtend = scoring.GapExtend } : scoring;
        int count = waiting.Count;
        int* start = starts.Reset((BandWidths.Length * LengthClasses) + 1);
        starts.Span.Clear();
        for (int n = 0; n < count; n++)
        {
            start[KeyOf(gaps[waiting[n]]) + 1]++;
        }

        for (int key = 1; key < starts.Count; key++)
        {
            start[key] += start[key - 1];
        }

        int* order = ordered.Reset(count);
        for (int n = 0; n < count; n++)
        {
            order[start[KeyOf(gaps[waiting[n]])]++] = waiting[n];
        }

        // Longest first, so that the group left short of members is the cheapest of its band.
        for (int end = count, first; end > 0; end = first)
        {
            int bandWidth = gaps[order[end - 1]].BandWidth;
            first = Math.Max(0, end - ((int)width / 16));
            while (gaps[order[first]].BandWidth != bandWidth)
            {
                first++;
            }

            FillGroup(gaps, order + first, end - first, bases, edits, costs);
        }

        waiting.Clear();
    }

    [MethodImpl(Jit.Inline)]
    private static int ClassOf(int bandWidth)
    {
        var widths = Vector128.Create(BandWidths);
        return BitOperations.TrailingZeroCount(Vector128.GreaterThanOrEqual(widths, Vector128.Create((byte)bandWidth)).ExtractMostSignificantBits());
    }

    [MethodImpl(Jit.Inline)]
    private static int KeyOf(in Gap gap) => (ClassOf(gap.BandWidth) * LengthClasses) + (gap.TargetLength / LengthStep);

    [MethodImpl(Jit.Hot)]
    private void FillGroup(Gap* gaps, int* members, int count, byte* bases, Buffer<Edit> edits, in Scoring costs)
    {
        // Few gaps are done sooner in a narrow vector, and with the same result.
        int lanes = Math.Max(8, (int)BitOperations.RoundUpToPowerOf2((uint)count));
        Scoring skewed = LaneKernel.Skew(costs);
        byte** targetStarts = stackalloc byte*[32];
        byte** queryStarts = stackalloc byte*[32];
        short* offsets = stackalloc short[32];
        int bandWidth = gaps[members[0]].BandWidth;
        int rows = 0;
        for (int lane = 0; lane < lanes; lane++)
        {
            Gap* gap = gaps + members[Math.Min(lane, count - 1)];
            rows = Branchless.Max(rows, gap->TargetLength);
            offsets[lane] = (short)gap->BandOffset;
            targetStarts[lane] = bases + gap->Target;
            queryStarts[lane] = bases + gap->Query - gap->BandOffset;
        }

        LaneLayout.Interleave(targetStarts, lanes, rows, targets.Pointer);
        LaneLayout.Interleave(queryStarts, lanes, rows + bandWidth, queries.Pointer);
        short* cells = scores.Reset((rows + 2) * (bandWidth + 1) * lanes) + ((bandWidth + 1) * lanes);
        bool longGaps = costs.HasLongGapWithin(bandWidth - 1);
        switch ((VectorWidth)(16 * lanes))
        {
            case VectorWidth.Bits512:
                LaneKernel.Fill<Simd512<short>, Vector512<short>>(skewed, longGaps, targets.Pointer, queries.Pointer, offsets, rows, bandWidth, cells, openGaps.Pointer);
                break;
            case VectorWidth.Bits256:
                LaneKernel.Fill<Simd256<short>, Vector256<short>>(skewed, longGaps, targets.Pointer, queries.Pointer, offsets, rows, bandWidth, cells, openGaps.Pointer);
                break;
            default:
                LaneKernel.Fill<Simd128<short>, Vector128<short>>(skewed, longGaps, targets.Pointer, queries.Pointer, offsets, rows, bandWidth, cells, openGaps.Pointer);
                break;
        }

        // An odd number of cache lines apart, the lanes' edits do not compete for one cache set.
        int room = (((2 * rows) + bandWidth) | 15) + 9;
        Edit* scratch = traced.Reset(count * room);
        Trace<LaneBand>* traces = stackalloc Trace<LaneBand>[32];
        for (int lane = 0; lane < count; lane++)
        {
            traces[lane].Start(new LaneBand(cells + lane, lanes, bandWidth, offsets[lane]), gaps + members[lane], bases, scratch + (lane * room));
        }

        Traceback.Run(traces, count, skewed);
        for (int lane = 0; lane < count; lane++)
        {
            traces[lane].Finish(edits);
        }
    }

    private readonly struct LaneBand(short* cells, int lanes, int width, int offset) : IScoreBand
    {
        // A step along the target goes down a row of width + 1 vectors and back one column.
        private readonly short* origin = cells + (offset * lanes);
        private readonly nint targetStep = width * lanes;
        private readonly nint queryStep = lanes;

        public static bool IsStraight => true;

        public static bool KnowsUnknown => false;

        [MethodImpl(Jit.Inline)]
        public int At(int i, int j) => (uint)(j - i + offset) < (uint)width ? origin[(i * targetStep) + (j * queryStep)] : short.MinValue;

        [MethodImpl(Jit.Inline)]
        public void Around(nint i, nint j, out int score, out int diagonal, out int up, out int left)
        {
            short* corner = origin + (((i - 1) * targetStep) + ((j - 1) * queryStep));
            diagonal = corner[0];
            up = corner[queryStep];
            corner += targetStep;
            left = corner[0];
            score = corner[queryStep];
        }
    }
}
