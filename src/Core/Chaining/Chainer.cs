using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Finds chains with regular gaps by minimap2's recurrence, over hits sorted by position:
/// <code>f(i) = max(k, max over j of f(j) + min(d, k) - cost(g))</code>
/// A homopolymer-compressed seed weighs k too, since the further bases that it spans are no evidence.
/// The search back from i stops as soon as no earlier f is high enough to win, which along a clean chain
/// is after a step or two.
/// </summary>
internal sealed unsafe class Chainer
{
    private const int MaxLookBack = 6;
    private const int DiagonalBinBits = 5;
    private const int NearBins = 6;

    /// <summary>How far back a hit must lie to yield its diagonal to a weaker one.</summary>
    private const int StaleDistance = 1000;

    private readonly PackedReference reference;
    private readonly ChainCosts costs;
    private readonly int k;
    private readonly HitSorter sorter;
    private readonly Buffer<int> shiftCosts = new();
    private readonly Buffer<Link> links = new();
    private readonly Buffer<int> latestOnDiagonal = new();
    private readonly Buffer<long> ends = new();
    private readonly Buffer<Found> found = new();
    private readonly Buffer<long> ranks = new();

    public Chainer(PackedReference reference, ChainCosts costs, int k)
    {
        this.k = k;
        this.reference = reference;
        this.costs = costs;
        sorter = new HitSorter(reference.TotalLength);
        for (int shift = 0; shift <= costs.MaxShift; shift++)
        {
            shiftCosts.Add(costs.Regular(shift));
        }
    }

    /// <summary>The hits to chain. <see cref="Run"/> uses them up.</summary>
    public Buffer<Hit> Hits { get; } = new();

    /// <summary>Where the chains keep their anchors. The caller clears it between reads.</summary>
    public Buffer<Anchor> Anchors { get; } = new();

    /// <inheritdoc cref="HitSorter.ReverseBit"/>
    public long ReverseBit => sorter.ReverseBit;

    /// <summary>Appends the chains of two or more hits that reach the score, best first.</summary>
    /// <param name="most">How many are wanted, beyond those that come very close to the best.</param>
    public void Run(int minScore, int most, List<Chain> chains) => RunWithin(-1, 0, minScore, most, chains);

    /// <summary>The same for hits whose places count from a position on one contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void RunWithin(int onlyContig, int start, int minScore, int most, List<Chain> chains)
    {
        found.Clear();
        ranks.Clear();
        sorter.DropLoners(Hits);
        Hit* hit = sorter.Sort(Hits);
        Hit* end = hit + Hits.Count;
        int maxDistance = costs.MaxDistance;
        while (hit < end)
        {
            Hit* next = hit + 1;
            int bases = hit->Span;
            for (; next < end && next->Place - next[-1].Place <= maxDistance; next++)
            {
                bases += Branchless.Min(next->Span, (int)(next->Place - next[-1].Place));
            }

            while (bases >= minScore && next - hit > 1)
            {
                long strand = hit->Place & ReverseBit;
                int contig = onlyContig < 0 ? reference.ContigAt(hit->Place - strand) : onlyContig;
                long origin = strand + (onlyContig < 0 ? reference.StartOf(contig) : -start);
                long contigEnd = onlyContig < 0 ? strand + reference.StartOf(contig + 1) : long.MaxValue;
                Hit* stop = next;
                if (next[-1].Place >= contigEnd)
                {
                    for (stop = hit; stop->Place < contigEnd; stop++)
                    {
                    }
                }

                if (Score(hit, (int)(stop - hit)) >= minScore)
                {
                    Collect(hit, origin, contig, strand != 0, minScore);
                }

                hit = stop;
            }

            hit = next;
        }

        Hits.Clear();
        Emit(most, chains);
    }

    /// <summary>Repeats make faint chains by the thousand, and only the best become objects.</summary>
    [MethodImpl(Jit.Hot)]
    private void Emit(int most, List<Chain> chains)
    {
        const int Tiers = 64;
        Span<long> best = ranks.Span;
        if (best.Length > most)
        {
            int top = 1;
            foreach (ref Found chain in found.Span)
            {
                top = Branchless.Max(top, chain.Score);
            }

            int scale = Math.Max(1, Math.Min(top, 4 * Tiers) / Tiers);
            Span<int> tiers = stackalloc int[Tiers + 1];
            tiers.Clear();
            foreach (ref Found chain in found.Span)
            {
                tiers[Math.Min(Tiers, chain.Score / scale)]++;
            }

            int tier = Tiers;
            for (int count = tiers[tier]; count < most; count += tiers[tier])
            {
                tier--;
            }

            int least = Math.Min(tier * scale, top - (top / 8));
            int kept = 0;
            foreach (long rank in best)
            {
                best[kept] = rank;
                kept += Branchless.Bit(-(rank >> 32) >= least);
            }

            best = best[..kept];
        }

        KeySort.Sort(best);
        foreach (long rank in best[..Math.Min(best.Length, 16 * most)])
        {
            Found chain = found[(int)rank];
            chains.Add(new Chain(Anchors, chain.First, chain.Count, chain.Contig, chain.IsReverse, chain.Score));
        }
    }

    /// <summary>Fills <see cref="links"/> and returns the best score.</summary>
    [MethodImpl(Jit.Hot)]
    private int Score(Hit* hits, int count)
    {
        Link* link = links.Reset(count);
        int* shiftCost = shiftCosts.Pointer;
        int maxDistance = costs.MaxDistance;
        int maxShift = costs.MaxShift;
        int binMask = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(count / 2, 256, 1 << 17)) - 1;
        int* latest = latestOnDiagonal.Reset(binMask + 1);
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
            for (int step = 1, j = i - 1; j >= 0; step++)
            {
                long targetDistance = hit.Place - hits[j].Place;
                int queryDistance = hit.Query - hits[j].Query;
                int distance = Branchless.Min((int)targetDistance, queryDistance);
                int shift = Branchless.Abs((int)targetDistance - queryDistance);
                if (distance > 0 && shift <= maxShift && targetDistance <= maxDistance)
                {
                    int score = link[j].Score + Branchless.Min(distance + hit.Span - hits[j].Span, weight) - shiftCost[shift];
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
                else
                {
                    // Out of steps, as among the many hits of a tandem repeat. The end of the best chain so far
                    // and the latest hits on nearby diagonals still get their turn.
                    int extra = step - MaxLookBack;
                    j = i == MaxLookBack || extra > (2 * NearBins) + 1 ? -1 : extra == 0 ? peakAt : latest[(bin + extra - 1 - NearBins) & binMask];
                }
            }

            ref int holder = ref latest[bin & binMask];
            if (count > MaxLookBack && (best >= link[holder].Score || hit.Place - hits[holder].Place > StaleDistance))
            {
                holder = i;
            }

            peakAt += (i - peakAt) & ((peak - best) >> 31);
            peak = Branchless.Max(peak, best);
            link[i] = new Link { Score = best, Peak = peak, Previous = previous };
            if (previous >= 0 && best > link[previous].Score)
            {
                link[previous].IsImproved = true;
            }
        }

        return peak;
    }

    /// <summary>Follows the links back from the best ends first. A chain stops where it meets a better one.</summary>
    [MethodImpl(Jit.Hot)]
    private void Collect(Hit* hits, long origin, int contig, bool isReverse, int minScore)
    {
        Link* link = links.Pointer;
        ends.Clear();
        for (int i = 0; i < links.Count; i++)
        {
            if (!link[i].IsImproved && link[i].Score >= minScore)
            {
                ends.Add(((long)link[i].Score << 32) | (uint)i);
            }
        }

        KeySort.Sort(ends.Span);
        for (int n = ends.Count - 1; n >= 0; n--)
        {
            // The chain starts where its score is lowest, so a costly gap between two good halves cuts it in two.
            int last = (int)ends[n];
            int length = 0;
            int count = 0;
            int score = 0;
            for (int i = last; i >= 0 && !link[i].IsTaken;)
            {
                i = link[i].Previous;
                length++;
                int gained = link[last].Score - (i < 0 ? 0 : link[i].Score);
                if (gained > score)
                {
                    (score, count) = (gained, length);
                }
            }

            Anchor* anchors = Anchors.Reserve(count);
            for (int i = last, at = count - 1; at >= 0; i = link[i].Previous, at--)
            {
                link[i].IsTaken = true;
                anchors[at] = new Anchor((int)(hits[i].Place - origin), hits[i].Query, hits[i].Span, link[i].Score);
            }

            if (score >= minScore && count > 1)
            {
                ranks.Add(((long)-score << 32) | (uint)found.Count);
                found.Add(new Found(Anchors.Count, count, contig, isReverse, score));
                Anchors.Count += count;
            }
        }
    }

    private readonly record struct Found(int First, int Count, int Contig, bool IsReverse, int Score);

    private struct Link
    {
        public int Score;

        /// <summary>The best score up to and including this hit.</summary>
        public int Peak;
        public int Previous;
        public bool IsImproved;
        public bool IsTaken;
    }
}
