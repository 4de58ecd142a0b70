using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Chaining.ChainingSettings;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Chaining;

/// <summary>
/// Joins chains that continue each other, so that a long indel or a grown repeat becomes a gap in one alignment. It
/// is chaining once more, with chains for anchors. On a circular contig a chain may be continued beyond the origin.
/// </summary>
internal sealed class ChainJoiner(IReadOnlyList<Contig> reference, ChainCosts costs, Buffer<Anchor> store)
{
    private const int None = -1;

    private readonly Contig[] contigs = [.. reference];
    private readonly Buffer<Link> links = new();
    private readonly Buffer<long> places = new();
    private readonly Buffer<int> order = new();

    // The chains that a later one may still continue.
    private readonly Buffer<int> open = new();

    // The chains that continue another, each with its score above it.
    private readonly Buffer<long> ends = new();
    private readonly Buffer<Anchor> joined = new();

    /// <summary>Replaces the chains that can be joined. They come and go best first.</summary>
    [MethodImpl(Jit.Hot)]
    public void Join(List<Chain> chains, MapTrace? trace = null)
    {
        if (chains.Count < 2)
        {
            return;
        }

        OrderByPlace(chains);
        open.Clear();
        ends.Clear();
        foreach (int number in order.Span)
        {
            LinkBack(chains, number);
        }

        KeySort.Sort(ends.Span);
        for (int n = ends.Count - 1; n >= 0; n--)
        {
            Gather(chains, (int)ends[n], trace);
        }

        if (chains.Count > links.Count)
        {
            RemoveTaken(chains);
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
            bool isBefore = anchors[middle].Target < target && anchors[middle].Query < query;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The first anchor that lies after a point on both sequences.</summary>
    private static int FirstAfter(ReadOnlySpan<Anchor> anchors, long target, int query) =>
        Math.Max(CountBefore(anchors, target + 1, int.MaxValue), CountBefore(anchors, long.MaxValue, query + 1));

    /// <summary>
    /// Orders the chains by contig, strand and start. A circle has no start, so there the read's counts.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void OrderByPlace(List<Chain> chains)
    {
        places.Clear();
        order.Clear();
        links.Clear();
        foreach (Chain chain in chains)
        {
            int start = contigs[chain.Contig].IsCircular ? chain.Window.QueryStart : chain.Window.TargetStart;
            places.Add(((long)chain.Contig << 32) | (chain.IsReverse ? 1L << 31 : 0) | (uint)start);
            order.Add(links.Count);
            links.Add(new Link { Score = chain.Score, Previous = None });
        }

        places.Span.Sort(order.Span);
    }

    /// <summary>Finds the open chain that this one continues best, and opens it in turn.</summary>
    [MethodImpl(Jit.Hot)]
    private void LinkBack(List<Chain> chains, int number)
    {
        Chain right = chains[number];
        int circle = contigs[right.Contig].IsCircular ? contigs[right.Contig].Length : 0;
        ref Link link = ref links[number];
        int kept = 0;
        int weakest = 0;
        foreach (int other in open.Span)
        {
            Chain left = chains[other];
            if (!IsWithinReach(left, right, circle > 0))
            {
                continue;
            }

            open[kept] = other;
            int leftScore = links[other].Score;
            weakest = leftScore < links[open[weakest]].Score ? kept : weakest;
            kept++;
            if (leftScore + right.Score <= link.Score)
            {
                continue;
            }

            long turn = circle > 0 ? TurnBetween(left.Window, right.Window, circle) : 0;
            int score = ScoreJoined(left, leftScore, right, turn);
            if (score > Math.Max(link.Score, leftScore))
            {
                (link.Score, link.Previous, link.Turn) = (score, other, (int)turn);
            }
        }

        open.Count = kept;
        if (kept < (costs.IsRna ? RnaJoinsTried : JoinsTried))
        {
            open.Add(number);
        }
        else if (link.Score >= links[open[weakest]].Score)
        {
            open[weakest] = number;
        }

        if (link.Previous != None)
        {
            ends.Add(((long)link.Score << 32) | (uint)number);
        }
    }

    /// <summary>Whether a chain could be continued by another, or by any that follows that one in the order.</summary>
    [MethodImpl(Jit.Inline)]
    private bool IsWithinReach(Chain left, Chain right, bool isCircular) =>
        left.Contig == right.Contig
        && left.IsReverse == right.IsReverse
        && (isCircular
            ? right.Window.QueryStart - left.Window.QueryEnd <= costs.MaxGap
            : right.Window.TargetStart - left.Window.TargetEnd <= costs.Reach);

    /// <summary>The whole rounds of a circle, in bases, after which the right chain keeps the diagonal best.</summary>
    private static long TurnBetween(Window left, Window right, int circle)
    {
        long expectedStart = (long)left.TargetEnd + right.QueryStart - left.QueryEnd;
        return Math.Max(0, expectedStart - right.TargetStart + (circle / 2)) / circle * circle;
    }

    /// <summary>The score of the two as one chain, or 0 if they cannot be.</summary>
    /// <param name="leftScore">With the chains that the left one continues.</param>
    /// <param name="turn">What the right one's positions grow by, on a later round of a circular contig.</param>
    [MethodImpl(Jit.Hot)]
    private int ScoreJoined(Chain left, int leftScore, Chain right, long turn)
    {
        Window a = left.Window;
        Window b = right.Window;
        long targetGap = b.TargetStart + turn - a.TargetEnd;
        int queryGap = b.QueryStart - a.QueryEnd;
        bool followsOnRead = a.QueryStart < b.QueryStart && a.QueryEnd < b.QueryEnd;
        bool followsOnContig = a.TargetStart < b.TargetStart + turn && a.TargetEnd < b.TargetEnd + turn;
        if (!followsOnRead || !followsOnContig
            || !(costs.CanJoin(targetGap, queryGap) || costs.CanSplice(left.Contig, a, b)))
        {
            return 0;
        }

        // Where the flanks of an indel are alike, both chains run on into it, and one must give way.
        Anchor last = left.Anchors[^1];
        Anchor first = right.Anchors[0];
        int lostOnLeft = left.ScoreOf(new(CountBefore(left.Anchors, first.Target + turn, first.Query), left.Count));
        int lostOnRight = right.ScoreOf(new(0, FirstAfter(right.Anchors, last.Target - turn, last.Query)));
        int lost = Math.Min(lostOnLeft, lostOnRight);

        // What the lesser chain has left is the flank of an insertion. Without one, this is a second pass.
        int flank = Math.Min(leftScore, right.Score) - lost;
        bool mayBeSecondPass = lost > 0 && queryGap - targetGap >= MinRecordLength;
        if ((mayBeSecondPass && flank < StrongScore) || lost > (long)MaxJoinLoss * flank)
        {
            return 0;
        }

        int cost = costs.Large((int)(targetGap - queryGap), (int)Math.Max(0, Math.Min(targetGap, queryGap)));
        return leftScore + right.Score - lost - cost;
    }

    /// <summary>Appends the chain of chains that ends with this one, as far back as they are not yet taken.</summary>
    private void Gather(List<Chain> chains, int last, MapTrace? trace)
    {
        int first = FirstFree(last);
        if (first == last)
        {
            return;
        }

        joined.Clear();
        Chain best = chains[first];
        int evidence = 0;
        int count = 0;
        long turn = -links[first].Turn;
        for (int n = first; n != None; n = links[n].Next)
        {
            turn += links[n].Turn;
            if (turn + chains[n].Window.TargetEnd >= int.MaxValue - costs.Reach)
            {
                break;
            }

            links[n].IsTaken = true;
            Append(chains[n], (int)turn);
            evidence += chains[n].Evidence;
            best = chains[n].Score > best.Score ? chains[n] : best;
            count++;
            trace?.Note(MappingStep.Join, chains[n], TraceOutcome.Changed, $"It is link {count} of a longer chain.");
        }

        int score = joined.Span[^1].Sum;
        store.Add(joined.Span);
        chains.Add(new Chain(store, store.Count - joined.Count, joined.Count, best.Contig, best.IsReverse, score)
        {
            Evidence = Math.Min(score, evidence),
            IsLocal = best.IsLocal,
        });
        trace?.Note(
            MappingStep.Join,
            chains[^1],
            TraceOutcome.Kept,
            $"It joins {count} chains, whose gaps cost less than the chains gain.");
    }

    /// <summary>Follows the links back from a chain while they are not taken, and notes the way forward.</summary>
    private int FirstFree(int last)
    {
        if (links[last].IsTaken)
        {
            return last;
        }

        int first = last;
        links[last].Next = None;
        while (links[first].Previous is not None and int before && !links[before].IsTaken)
        {
            links[before].Next = first;
            first = before;
        }

        return first;
    }

    /// <summary>
    /// Crosses over from <see cref="joined"/> to another chain at the place that keeps the highest score.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Append(Chain chain, int turn)
    {
        ReadOnlySpan<Anchor> right = chain.Anchors;
        (int Kept, int Skipped, int Score) best = (0, 0, chain.Score);
        int skipped = 0;
        int clear = CountBefore(joined.Span, (long)right[0].Target + turn, right[0].Query);
        for (int kept = Math.Max(1, clear); kept <= joined.Count; kept++)
        {
            Anchor last = joined[kept - 1];
            while (skipped < right.Length
                && (right[skipped].Target + turn <= last.Target || right[skipped].Query <= last.Query))
            {
                skipped++;
            }

            int score = last.Sum + chain.ScoreOf(new(skipped, right.Length));
            if (skipped < right.Length && (score > best.Score || best.Kept == 0))
            {
                best = (kept, skipped, score);
            }
        }

        if (best.Kept > 0)
        {
            int targetGap = right[best.Skipped].Target + turn - joined[best.Kept - 1].Target;
            int queryGap = right[best.Skipped].Query - joined[best.Kept - 1].Query;
            best.Score -= costs.Large(targetGap - queryGap, Math.Min(targetGap, queryGap));
        }

        joined.Count = best.Kept;
        foreach (Anchor anchor in right[best.Skipped..])
        {
            joined.Add(anchor with { Target = anchor.Target + turn, Sum = anchor.Sum - right[^1].Sum + best.Score });
        }
    }

    private void RemoveTaken(List<Chain> chains)
    {
        int kept = 0;
        for (int n = 0; n < chains.Count; n++)
        {
            if (n >= links.Count || !links[n].IsTaken)
            {
                chains[kept++] = chains[n];
            }
        }

        chains.RemoveRange(kept, chains.Count - kept);
    }

    /// <summary>A chain's place in a chain of chains.</summary>
    private struct Link
    {
        /// <summary>Of the chain with all that it continues.</summary>
        public int Score;
        public int Previous;
        public int Next;

        /// <summary>The bases of a circle that lie between the previous chain's round and this one's.</summary>
        public int Turn;
        public bool IsTaken;
    }
}
