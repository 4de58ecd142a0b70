using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Joins chains that continue each other, so that a long indel or a grown repeat becomes a gap in one alignment. It
/// is chaining once more, with chains for anchors. On a circular contig a chain may be continued beyond the origin.
/// </summary>
internal sealed class ChainJoiner(IReadOnlyList<Contig> reference, ChainCosts costs, Buffer<Anchor> store)
{
    /// <summary>So many of the best chains within reach are tried as a chain's predecessor.</summary>
    private const int Tried = 12;

    /// <summary>In a cluster of genes every exon of every copy is within reach.</summary>
    private const int TriedExons = 128;

    private readonly Contig[] contigs = [.. reference];
    private readonly Buffer<Link> links = new();
    private readonly Buffer<long> places = new();
    private readonly Buffer<int> order = new();
    private readonly Buffer<int> open = new();
    private readonly Buffer<long> ends = new();
    private readonly Buffer<Anchor> joined = new();

    /// <summary>Joins in place. The chains come and go best first.</summary>
    [MethodImpl(Jit.Hot)]
    public void Join(List<Chain> chains)
    {
        if (chains.Count < 2)
        {
            return;
        }

        places.Clear();
        order.Clear();
        links.Clear();
        foreach (Chain chain in chains)
        {
            int start = contigs[chain.Contig].IsCircular ? chain.Window.QueryStart : chain.Window.TargetStart;
            places.Add(((long)chain.Contig << 32) | (chain.IsReverse ? 1L << 31 : 0) | (uint)start);
            order.Add(links.Count);
            links.Add(new Link { Score = chain.Score, Previous = -1 });
        }

        places.Span.Sort(order.Span);
        open.Clear();
        ends.Clear();
        foreach (int n in order.Span)
        {
            LinkBack(chains, n);
        }

        KeySort.Sort(ends.Span);
        int known = chains.Count;
        for (int n = ends.Count - 1; n >= 0; n--)
        {
            Gather(chains, (int)ends[n]);
        }

        if (chains.Count > known)
        {
            int kept = 0;
            for (int n = 0; n < chains.Count; n++)
            {
                chains[kept] = chains[n];
                kept += n < known && links[n].IsTaken ? 0 : 1;
            }

            chains.RemoveRange(kept, chains.Count - kept);
            Chain.Sort(chains);
        }
    }

    /// <summary>How many anchors lie before a point on both sequences.</summary>
    private static int CountBefore(ReadOnlySpan<Anchor> anchors, long target, int query)
    {
        int low = 0;
        for (int high = anchors.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = anchors[middle].Target < target && anchors[middle].Query < query ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How many anchors lie after a point on both sequences.</summary>
    private static int CountAfter(ReadOnlySpan<Anchor> anchors, long target, int query) =>
        anchors.Length - Math.Max(CountBefore(anchors, target + 1, int.MaxValue), CountBefore(anchors, long.MaxValue, query + 1));

    /// <summary>Finds the chain's best predecessor among the open ones, and opens it in turn.</summary>
    [MethodImpl(Jit.Hot)]
    private void LinkBack(List<Chain> chains, int number)
    {
        Chain right = chains[number];
        Window b = right.Window;
        ref Link link = ref links[number];
        int circle = contigs[right.Contig].IsCircular ? contigs[right.Contig].Length : 0;
        int kept = 0;
        int weakest = 0;
        foreach (int other in open.Span)
        {
            Chain left = chains[other];
            Window a = left.Window;
            int queryGap = b.QueryStart - a.QueryEnd;
            if (left.Contig != right.Contig || left.IsReverse != right.IsReverse || (circle > 0 ? queryGap > costs.MaxGap : b.TargetStart - a.TargetEnd > costs.Reach))
            {
                continue;
            }

            open[kept] = other;
            weakest = links[other].Score < links[open[weakest]].Score ? kept : weakest;
            kept++;

            // On a circle the right one lies in the round that keeps the diagonal best.
            long turn = circle == 0 ? 0 : Math.Max(0, (long)queryGap + a.TargetEnd - b.TargetStart + (circle / 2)) / circle * circle;
            if (a.QueryStart < b.QueryStart && a.QueryEnd < b.QueryEnd && queryGap <= costs.MaxGap && links[other].Score + right.Score > link.Score
                && Weigh(left, links[other].Score, right, turn) is int score && score > Math.Max(link.Score, links[other].Score))
            {
                (link.Score, link.Previous, link.Turn) = (score, other, (int)turn);
            }
        }

        open.Count = kept;
        if (kept < (costs.MaxIntron > 0 ? TriedExons : Tried))
        {
            open.Add(number);
        }
        else if (link.Score >= links[open[weakest]].Score)
        {
            open[weakest] = number;
        }

        if (link.Previous >= 0)
        {
            ends.Add(((long)link.Score << 32) | (uint)number);
        }
    }

    /// <summary>The score of the two as one chain, or 0 if they cannot be.</summary>
    /// <param name="turn">What the right one's positions grow by, on a later round of a circular contig.</param>
    [MethodImpl(Jit.Hot)]
    private int Weigh(Chain left, int leftScore, Chain right, long turn)
    {
        (Window a, Window b) = (left.Window, right.Window);
        long targetGap = b.TargetStart + turn - a.TargetEnd;
        int queryGap = b.QueryStart - a.QueryEnd;
        if (b.TargetStart + turn <= a.TargetStart || b.TargetEnd + turn <= a.TargetEnd || targetGap > costs.Reach
            || Math.Abs(targetGap - queryGap) > (targetGap > queryGap && costs.MaxIntron > 0 ? costs.MaxIntron : Math.Min(costs.MaxGap, costs.MaxIndel)))
        {
            return 0;
        }

        // Where the flanks of an indel are alike, both chains run on into it, and one must give way.
        (Anchor last, Anchor first) = (left.Anchors[^1], right.Anchors[0]);
        int lost = Math.Min(
            left.ScoreOf(new(CountBefore(left.Anchors, first.Target + turn, first.Query), left.Count)),
            right.ScoreOf(new(0, right.Count - CountAfter(right.Anchors, last.Target - turn, last.Query))));

        // Two passes over nearly the same stretch, as in a concatemer, are not one pass with an insertion.
        int cost = costs.Large((int)(targetGap - queryGap), (int)Math.Max(0, Math.Min(targetGap, queryGap)));
        return 8L * (Math.Min(leftScore, right.Score) - lost) < lost ? 0 : leftScore + right.Score - lost - cost;
    }

    /// <summary>Appends the chain of chains that ends with this one, as far back as they are free.</summary>
    private void Gather(List<Chain> chains, int last)
    {
        int first = last;
        for (links[last].Next = -1; !links[last].IsTaken && links[first].Previous is >= 0 and int before && !links[before].IsTaken; first = before)
        {
            links[before].Next = first;
        }

        if (first == last)
        {
            return;
        }

        joined.Clear();
        Chain best = chains[first];
        long turn = 0;
        int evidence = 0;
        for (int n = first; n >= 0 && (turn += n == first ? 0 : links[n].Turn) + chains[n].Window.TargetEnd < int.MaxValue - costs.Reach; n = links[n].Next)
        {
            links[n].IsTaken = true;
            Append(chains[n], (int)turn);
            evidence += chains[n].Evidence;
            best = chains[n].Score > best.Score ? chains[n] : best;
        }

        int score = joined.Span[^1].Sum;
        store.Add(joined.Span);
        chains.Add(new Chain(store, store.Count - joined.Count, joined.Count, best.Contig, best.IsReverse, score) { Evidence = Math.Min(score, evidence), IsDense = best.IsDense });
    }

    /// <summary>Crosses over from <see cref="joined"/> to another chain at the place that keeps the highest score.</summary>
    [MethodImpl(Jit.Hot)]
    private void Append(Chain chain, int turn)
    {
        ReadOnlySpan<Anchor> right = chain.Anchors;
        (int Kept, int Skipped, int Score) best = (0, 0, chain.Score);
        for (int i = Math.Max(0, CountBefore(joined.Span, (long)right[0].Target + turn, right[0].Query) - 1), j = 0; i < joined.Count; i++)
        {
            Anchor last = joined[i];
            while (j < right.Length && (right[j].Target + turn <= last.Target || right[j].Query <= last.Query))
            {
                j++;
            }

            if (j < right.Length && last.Sum + chain.ScoreOf(new(j, right.Length)) is int score && (score > best.Score || best.Kept == 0))
            {
                best = (i + 1, j, score);
            }
        }

        if (best.Kept > 0)
        {
            (int targetGap, int queryGap) = (right[best.Skipped].Target + turn - joined[best.Kept - 1].Target, right[best.Skipped].Query - joined[best.Kept - 1].Query);
            best.Score -= costs.Large(targetGap - queryGap, Math.Min(targetGap, queryGap));
        }

        joined.Count = best.Kept;
        foreach (Anchor anchor in right[best.Skipped..])
        {
            joined.Add(anchor with { Target = anchor.Target + turn, Sum = anchor.Sum - right[^1].Sum + best.Score });
        }
    }

    private struct Link
    {
        public int Score;
        public int Previous;
        public int Next;
        public int Turn;
        public bool IsTaken;
    }
}
