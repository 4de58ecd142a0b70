using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Finds the chains with regular gaps among a read's hits on a reference, contig by contig.</summary>
internal sealed unsafe class Chainer
{
    private const int AnyContig = -1;

    private readonly PackedReference reference;
    private readonly ChainCosts costs;
    private readonly HitSorter sorter;
    private readonly HitLinker linker;
    private readonly Buffer<long> ends = new();
    private readonly Buffer<Found> found = new();
    private readonly Buffer<long> ranks = new();

    public Chainer(PackedReference reference, ChainCosts costs, int k)
    {
        this.reference = reference;
        this.costs = costs;
        sorter = new HitSorter(reference.TotalLength);
        linker = new HitLinker(costs, k, costs.MaxShift);
    }

    /// <summary>Rules some hits out, if a user has asked for that.</summary>
    public HitFilter? Filter { get; init; }

    /// <summary>The hits to chain. <see cref="Run"/> uses them up.</summary>
    public Buffer<Hit> Hits { get; } = new();

    /// <summary>Where the chains keep their anchors. The caller clears it between reads.</summary>
    public Buffer<Anchor> Anchors { get; } = new();

    /// <inheritdoc cref="HitSorter.ReverseBit"/>
    public long ReverseBit => sorter.ReverseBit;

    /// <summary>Appends the chains of two or more hits that reach the score, best first.</summary>
    /// <param name="most">How many are wanted, beyond those that come very close to the best.</param>
    public void Run(int minScore, int most, List<Chain> chains) => RunWithin(AnyContig, 0, minScore, most, chains);

    /// <summary>The same for hits whose places count from a position on one contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void RunWithin(int contig, int start, int minScore, int most, List<Chain> chains)
    {
        found.Clear();
        ranks.Clear();
        sorter.DropLoners(Hits);
        Hit* first = sorter.Sort(Hits);
        Hit* end = first + Hits.Count;
        int maxDistance = costs.MaxDistance;
        while (first < end)
        {
            // A group of hits ends where the next is too far to be linked. Most cover too few bases for any chain.
            Hit* next = first + 1;
            int covered = first->Span;
            for (; next < end && next->Place - next[-1].Place <= maxDistance; next++)
            {
                covered += Branchless.Min(next->Span, (int)(next->Place - next[-1].Place));
            }

            if (covered >= minScore && contig == AnyContig)
            {
                ChainContigByContig(first, next, minScore);
            }
            else if (covered >= minScore)
            {
                ChainGroup(first, next, contig, -start, minScore);
            }

            first = next;
        }

        Hits.Clear();
        Emit(most, chains);
    }

    /// <summary>The contigs lie end to end, so a group may run from one into the next.</summary>
    [MethodImpl(Jit.Hot)]
    private void ChainContigByContig(Hit* first, Hit* end, int minScore)
    {
        while (end - first > 1)
        {
            long strand = first->Place & ReverseBit;
            int contig = reference.ContigAt(first->Place - strand);
            long contigEnd = strand + reference.StartOf(contig + 1);
            Hit* stop = end[-1].Place < contigEnd ? end : first;
            while (stop < end && stop->Place < contigEnd)
            {
                stop++;
            }

            ChainGroup(first, stop, contig, reference.StartOf(contig), minScore);
            first = stop;
        }
    }

    /// <param name="contigStart">The place of the contig's first base.</param>
    [MethodImpl(Jit.Inline)]
    private void ChainGroup(Hit* first, Hit* end, int contig, long contigStart, int minScore)
    {
        long strand = first->Place & ReverseBit;
        end = Filter is null ? end : Filter.Apply(first, end, contig, strand != 0, contigStart);
        if (end - first > 1 && linker.Score(first, (int)(end - first)) >= minScore)
        {
            Collect(first, strand + contigStart, contig, strand != 0, minScore);
        }
    }

    /// <summary>Repeats make faint chains by the thousand, and only the best become objects.</summary>
    [MethodImpl(Jit.Hot)]
    private void Emit(int most, List<Chain> chains)
    {
        Span<long> best = ranks.Span;
        if (best.Length > most)
        {
            int least = LeastScoreOfBest(most);
            int kept = 0;
            foreach (long rank in best)
            {
                best[kept] = rank;
                kept += Branchless.Bit(-(rank >> 32) >= least);
            }

            best = best[..kept];
        }

        KeySort.Sort(best);
        foreach (long rank in best[..(int)Math.Min(best.Length, 16L * most)])
        {
            Found chain = found[(int)rank];
            chains.Add(new Chain(Anchors, chain.First, chain.Count, chain.Contig, chain.IsReverse, chain.Score));
        }
    }

    /// <summary>A score that at least so many chains reach, and so do all within an eighth of the best.</summary>
    [MethodImpl(Jit.Hot)]
    private int LeastScoreOfBest(int count)
    {
        const int Tiers = 64;
        int top = 1;
        foreach (ref Found chain in found.Span)
        {
            top = Branchless.Max(top, chain.Score);
        }

        int tierWidth = Math.Clamp(top / Tiers, 1, 4);
        Span<int> tiers = stackalloc int[Tiers + 1];
        tiers.Clear();
        foreach (ref Found chain in found.Span)
        {
            tiers[Math.Min(Tiers, chain.Score / tierWidth)]++;
        }

        int tier = Tiers;
        for (int reached = tiers[tier]; reached < count; reached += tiers[tier])
        {
            tier--;
        }

        return Math.Min(tier * tierWidth, top - (top / 8));
    }

    /// <summary>Follows the links back from the best ends first. A chain stops where it meets a better one.</summary>
    [MethodImpl(Jit.Hot)]
    private void Collect(Hit* hits, long origin, int contig, bool isReverse, int minScore)
    {
        HitLinker.Link* link = linker.Links.Pointer;
        ends.Clear();
        for (int i = 0; i < linker.Links.Count; i++)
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
}
