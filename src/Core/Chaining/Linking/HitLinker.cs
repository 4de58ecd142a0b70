using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Links each hit to the best one before it by minimap2's recurrence, over hits sorted by position:
/// <code>f(i) = max(k, max over j of f(j) + min(d, k) - cost(g))</code>
/// A homopolymer-compressed seed weighs k too, since the further bases that it spans are no evidence.
/// The search back from i stops as soon as no earlier f is high enough to win, which along a clean chain
/// is after a step or two.
/// </summary>
internal sealed unsafe class HitLinker
{
    private const int MaxLookBack = 6;
    private const int DiagonalBinBits = 5;
    private const int NearBins = 6;

    /// <summary>The slots that are read at once. The first so many are repeated after the last.</summary>
    private const int SlotsAtOnce = 16;

    /// <summary>How far back a hit must lie to yield its diagonal to a weaker one.</summary>
    private const int StaleDistance = 1000;

    private readonly Buffer<int> shiftCosts = new();
    private readonly Buffer<int> latestOnDiagonal = new();

    /// <param name="maxShift">The most diagonals that a link crosses.</param>
    public HitLinker(ChainCosts costs, int k, int maxShift)
    {
        SeedWeight = k;
        MaxDistance = costs.MaxDistance;
        for (int shift = 0; shift <= maxShift; shift++)
        {
            shiftCosts.Add(costs.Regular(shift));
        }
    }

    public int SeedWeight { get; }

    /// <summary>The longest link, in places.</summary>
    public int MaxDistance { get; init; }

    /// <summary>The cost of a link, for each number of diagonals that it may cross.</summary>
    public ReadOnlySpan<int> ShiftCosts => shiftCosts.Span;

    public Buffer<Link> Links { get; } = new();

    /// <summary>The last hit of the best chain.</summary>
    public int BestEnd { get; private set; }

    /// <summary>Fills <see cref="Links"/>, one for each hit, and returns the best score.</summary>
    [MethodImpl(Jit.Hot)]
    public int Score(Hit* hits, int count)
    {
        Link* link = Links.Reset(count);
        int* shiftCost = shiftCosts.Pointer;
        int k = SeedWeight, maxDistance = MaxDistance;
        int maxShift = shiftCosts.Count - 1;
        int binMask = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(count / 2, 256, 1 << 17)) - 1;
        int* latest = latestOnDiagonal.Reset(2 * (binMask + 1 + SlotsAtOnce));
        int* binOf = latest + binMask + 1 + SlotsAtOnce;
        if (count > MaxLookBack)
        {
            latestOnDiagonal.Span.Clear();
        }

        int peak = 0;
        int peakAt = 0;
        for (int i = 0; i < count; i++)
        {
            Hit hit = hits[i];
            int weight = Branchless.Min(hit.Span, k);
            int best = weight;
            int previous = -1;
            int bin = (int)((hit.Place - hit.Query) >> DiagonalBinBits);
            uint near = 0;
            for (int step = 1, j = i - 1; j >= 0; step++)
            {
                long targetDistance = hit.Place - hits[j].Place;
                int queryDistance = hit.Query - hits[j].Query;
                int distance = Branchless.Min((int)targetDistance, queryDistance);
                int shift = Branchless.Abs((int)targetDistance - queryDistance);
                if (distance > 0 && shift <= maxShift && targetDistance <= maxDistance)
                {
                    int score =
                        link[j].Score + Branchless.Min(distance + hit.Span - hits[j].Span, weight) - shiftCost[shift];
                    previous += (j - previous) & ((best - score) >> 31);
                    best = Branchless.Max(best, score);
                }

                if (step < MaxLookBack)
                {
                    if (--j < 0 || link[j].Peak + weight <= best || targetDistance > maxDistance)
                    {
                        break;
                    }
                }
                else if (step == MaxLookBack)
                {
                    // Out of steps, as among the many hits of a tandem repeat. The end of the best chain so far
                    // and the latest hits on nearby diagonals still get their turn.
                    j = i == MaxLookBack ? -1 : peakAt;
                    near = HeldBins(binOf + ((bin - NearBins) & binMask), bin - NearBins);
                }
                else
                {
                    j = near == 0 ? -1 : latest[(bin - NearBins + BitOperations.TrailingZeroCount(near)) & binMask];
                    near &= near - 1;
                }
            }

            ref int holder = ref latest[bin & binMask];
            if (count > MaxLookBack && (best >= link[holder].Score || hit.Place - hits[holder].Place > StaleDistance))
            {
                holder = i;
                binOf[bin & binMask] = binOf[((bin - SlotsAtOnce) & binMask) + SlotsAtOnce] = ~bin;
            }

            peakAt += (i - peakAt) & ((peak - best) >> 31);
            peak = Branchless.Max(peak, best);
            link[i] = new Link { Score = best, Peak = peak, Previous = previous };
            if (previous >= 0 && best > link[previous].Score)
            {
                link[previous].IsImproved = true;
            }
        }

        BestEnd = peakAt;
        return peak;
    }

    /// <summary>A bit for each of the nearby bins that holds its slot. Bins far apart share slots.</summary>
    /// <param name="holders">
    /// For each slot from that of the first bin on, the complement of the bin that holds it.
    /// </param>
    [MethodImpl(Jit.Inline)]
    public static uint HeldBins(int* holders, int first)
    {
        Vector256<int> wanted = Vector256.Create(~first) - Vector256<int>.Indices;
        uint low = Vector256.Equals(Vector256.Load(holders), wanted).ExtractMostSignificantBits();
        uint high =
            Vector256.Equals(Vector256.Load(holders + 8), wanted - Vector256.Create(8)).ExtractMostSignificantBits();
        return (low | (high << 8)) & ((1 << ((2 * NearBins) + 1)) - 1);
    }

    public struct Link
    {
        public int Score;

        /// <summary>The best score up to and including this hit.</summary>
        public int Peak;
        public int Previous;
        public bool IsImproved;
        public bool IsTaken;
    }
}
