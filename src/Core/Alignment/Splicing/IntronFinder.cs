using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>
/// Finds the introns of a chain, and the strand of its transcript. The chain's anchors fall into blocks, between which
/// the diagonal jumps. From the strongest block it walks outwards, exon by exon, for as long as that pays.
/// </summary>
internal sealed unsafe class IntronFinder(PackedReference reference, SpliceOptions options, int matchScore, int maxIntron, VectorWidth width)
{
    /// <summary>An anchor may run this far into an intron that starts as the next exon does.</summary>
    private const int Overrun = 14;

    /// <summary>A block of fewer bases than this may be chance.</summary>
    private const int WeakBlock = 30;

    /// <summary>Blocks that score this much, as 50 to 70 bases do, are no chance, however hard they are to reach.</summary>
    private const int SureBlocks = 160;

    /// <summary>The lead of one strand that settles it, and what a poly-A tail adds.</summary>
    private const int ClearLead = 40;
    private const int TailLead = 24;

    /// <summary>The contig bases that are searched for exons: so many for any chain, and so many more for each read base.</summary>
    private const int LeastBudget = 600_000;
    private const int BudgetPerBase = 200;
    private const int LongestTranscript = 100_000;

    private readonly Locus locus = new(reference);
    private readonly ExonJoiner joiner = new(new SiteScorer(options, matchScore, width), maxIntron, width);
    private readonly Side after = new();
    private readonly Side before = new();
    private readonly Buffer<Anchor> kept = new();
    private readonly Buffer<Intron> introns = new();
    private readonly Buffer<Stop> stops = new();
    private readonly Buffer<byte> fetched = new();
    private ErrorModel errors;

    /// <summary>Of the last chain, the anchors that lie in its exons, at their spliced positions. There is none if it is only a tail.</summary>
    public ReadOnlySpan<Anchor> Anchors => kept.Span;

    /// <param name="usable">The stretch of the chain's strand of the read that the alignment may cover.</param>
    [MethodImpl(Jit.Hot)]
    public ExonMap Find(Chain chain, ReadOnlySpan<byte> read, Interval usable)
    {
        Interval onRead = usable.Mirrored(chain.IsReverse, read.Length);
        locus.Load(chain.Contig, read[onRead.Start..onRead.End], chain.IsReverse, usable.Start);
        kept.Clear();
        ReadOnlySpan<Anchor> anchors = WithoutTails(chain.Anchors);
        if (anchors.IsEmpty)
        {
            return ExonMap.None;
        }

        int middle = Survey(anchors);
        after.Load(anchors[middle..], isMirrored: false);
        before.Load(anchors[..(middle + 1)], isMirrored: true);
        joiner.Budget = LeastBudget + (BudgetPerBase * Math.Min(usable.Length, LongestTranscript));
        int lead = options.ReadSense == 0 ? Vote() : (chain.IsReverse ? -ClearLead : ClearLead) * options.ReadSense;
        int sense = lead < 0 ? -1 : 1;
        (int score, Intron[] found, Interval reached) = Trace(sense);
        if (Math.Abs(lead) < ClearLead)
        {
            (int otherScore, Intron[] other, Interval otherReached) = Trace(-sense);
            lead = (sense * (score - otherScore)) + TailVote();
            (found, reached) = lead * sense < 0 ? (other, otherReached) : (found, reached);
        }

        Keep(anchors[(middle - reached.Start)..(middle + reached.End + 1)], found);
        return found.Length == 0 ? ExonMap.None : new ExonMap(found, options.IgnoreSpliceSites || Math.Abs(lead) < ClearLead / 5 ? 0 : Math.Sign(lead));
    }

    [MethodImpl(Jit.Inline)]
    private static int BlockEnd(ReadOnlySpan<Anchor> anchors, int first)
    {
        int end = first + 1;
        while (end < anchors.Length && anchors[end].Diagonal - anchors[end - 1].Diagonal < Intron.MinLength)
        {
            end++;
        }

        return end;
    }

    [MethodImpl(Jit.Inline)]
    private static Point MiddleOf(Anchor anchor) => new(anchor.Target + (anchor.Span / 2), anchor.Query + (anchor.Span / 2));

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<Anchor> WithoutTails(ReadOnlySpan<Anchor> anchors)
    {
        while (anchors is [.., Anchor last] && PolyA.MayHold(new(locus.Query + last.Query, last.Span)))
        {
            anchors = anchors[..^1];
        }

        while (anchors is [Anchor first, ..] && PolyA.MayHold(new(locus.Mirror.Query - first.Query - first.Span, first.Span)))
        {
            anchors = anchors[1..];
        }

        return anchors;
    }

    /// <summary>Sets the cost of errors by how far the anchors' exact matches run on. Returns the middle anchor of the strongest block.</summary>
    [MethodImpl(Jit.Hot)]
    private int Survey(ReadOnlySpan<Anchor> anchors)
    {
        (int most, int middle, int breaks, int exact) = (0, 0, 0, 0);
        for (int first = 0, end; first < anchors.Length; first = end)
        {
            end = BlockEnd(anchors, first);
            (most, middle) = end - first > most ? (end - first, (first + end) / 2) : (most, middle);
            (Anchor start, Anchor last) = (anchors[first], anchors[end - 1]);
            byte* target = locus.Fetch(start.Target, last.Target + last.Span - start.Target, fetched) - start.Target;
            for (int n = first, done = 0; n < end; n++)
            {
                (int t, int q) = (anchors[n].Target + anchors[n].Span, anchors[n].Query + anchors[n].Span);
                if (q > done && Math.Min(last.Target + last.Span - t, last.Query + last.Span - q) is > 0 and int room)
                {
                    int run = ExactMatch.After(target + t, locus.Query + q, room);
                    (done, exact, breaks) = (q + run, exact + run, breaks + Branchless.Bit(run < room));
                }
            }
        }

        errors = ErrorModel.For(breaks, exact, options.ErrorRate);
        return middle;
    }

    /// <summary>By how much a poly-A tail at one end or the other favours a transcript that runs along the contig.</summary>
    private int TailVote() => TailLead * (Branchless.Bit(HasTail(locus, after)) - Branchless.Bit(HasTail(locus.Mirror, before)));

    private static bool HasTail(Locus along, Side side) =>
        PolyA.Start(along.Query, Math.Max(side.Anchors[^1].Query, along.QueryEnd - 250), along.QueryEnd) < along.QueryEnd - 8;

    /// <summary>The same for the tail and as many introns as it takes to be clear.</summary>
    [MethodImpl(Jit.Hot)]
    private int Vote()
    {
        int lead = TailVote();
        foreach ((Locus along, Side side, int sign) in (ReadOnlySpan<(Locus, Side, int)>)[(locus, after, 1), (locus.Mirror, before, -1)])
        {
            ReadOnlySpan<Anchor> anchors = side.Anchors;
            for (int first = 0, end; Math.Abs(lead) < ClearLead && (end = BlockEnd(anchors, first)) < anchors.Length; first = end)
            {
                Point from = MiddleOf(anchors[Departure(anchors, first, end)]);
                Point to = MiddleOf(anchors[Arrival(anchors, end)]);
                for (int sense = -1; sense <= 1 && to.Query > from.Query && to.Target > from.Target; sense += 2)
                {
                    along.Assume(sense, errors);
                    lead += sign * sense * joiner.Weigh(along, from, to);
                }
            }
        }

        return lead;
    }

    /// <summary>Walks both ways. Returns the score, the introns, and how many anchors before and after the middle one were reached.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Score, Intron[] Introns, Interval Reached) Trace(int sense)
    {
        (int leftScore, int leftReach) = Walk(locus.Mirror, before.Anchors, -sense);
        introns.Clear();
        for (int n = joiner.Introns.Count - 1; n >= 0; n--)
        {
            introns.Add(joiner.Introns[n].Mirrored());
        }

        (int rightScore, int rightReach) = Walk(locus, after.Anchors, sense);
        introns.Add(joiner.Introns.Span);

        // An exon of no bases is none.
        int count = 0;
        foreach (Intron intron in introns.Span)
        {
            bool isTouching = count > 0 && introns[count - 1].End == intron.Start;
            introns[isTouching ? count - 1 : count++] = isTouching ? intron with { Start = introns[count - 1].Start } : intron;
        }

        return (leftScore + rightScore, introns.Span[..count].ToArray(), new(leftReach, rightReach));
    }

    /// <summary>The last anchor of a block that is surely in its exon.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Departure(ReadOnlySpan<Anchor> anchors, int first, int end)
    {
        int limit = Math.Min(anchors[end - 1].Query + anchors[end - 1].Span, end < anchors.Length ? anchors[end].Query : int.MaxValue) - Overrun;
        while (--end > first && MiddleOf(anchors[end]).Query > limit)
        {
        }

        return end;
    }

    /// <summary>The first such anchor of the block that starts here.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Arrival(ReadOnlySpan<Anchor> anchors, int first)
    {
        int limit = Math.Max(anchors[first].Query, anchors[first - 1].Query + anchors[first - 1].Span) + Overrun;
        while (MiddleOf(anchors[first]).Query < limit && first + 1 < anchors.Length && anchors[first + 1].Diagonal - anchors[first].Diagonal < Intron.MinLength)
        {
            first++;
        }

        return first;
    }

    /// <summary>Leaves the introns after the first anchor in the joiner. Returns their score and the last anchor that they reach.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Score, int LastAnchor) Walk(Locus along, ReadOnlySpan<Anchor> anchors, int sense)
    {
        along.Assume(sense, errors);
        joiner.Start(along);
        stops.Clear();
        Point sure = MiddleOf(anchors[0]);
        var crossing = new Crossing(0, sure, 0);
        Stop here;
        for (int first = 0, end = BlockEnd(anchors, 0), score = 0; ; end = BlockEnd(anchors, first))
        {
            // Between two sure points an exon is taken to score three quarters of the most.
            Point from = MiddleOf(anchors[Departure(anchors, first, end)]);
            (from, score) = from.Query >= sure.Query && from.Target >= sure.Target ? (from, score + (3 * (from.Query - sure.Query))) : (crossing.LastExon, score - crossing.LastScore);
            here = new Stop(from, score, 0, 0, joiner.Introns.Count, end - 1);
            if (end == anchors.Length || (sure = MiddleOf(anchors[Arrival(anchors, end)])).Query <= from.Query || sure.Target <= from.Target)
            {
                break;
            }

            crossing = joiner.Cross(from, sure);
            stops.Add(here with { Stay = joiner.StayScore, Across = score + crossing.Score });
            (score, first) = (score + crossing.Score, end);

            // A block that has earned little may be chance, so the way is tried without it.
            if (stops.Span is [.., Stop earlier, _] && anchors[here.LastAnchor].Query - anchors[earlier.LastAnchor + 1].Query < WeakBlock && IsPoor(earlier.Introns))
            {
                Intron[] through = joiner.Introns.Span[earlier.Introns..].ToArray();
                joiner.Introns.Count = earlier.Introns;
                if (joiner.Cross(earlier.Point, sure) is var without && earlier.Score + without.Score > score)
                {
                    (crossing, score) = (without, earlier.Score + without.Score);
                    stops[--stops.Count - 1] = earlier with { Across = score };
                    continue;
                }

                joiner.Introns.Count = earlier.Introns;
                joiner.Introns.Add(through);
            }
        }

        // The outermost blocks may be chance. They stay only if they beat what the search finds without them.
        int best = here.Score + joiner.Finish(here.Point);
        for (int n = stops.Count - 1; n >= 0 && best < stops[n].Across + SureBlocks && best < stops[n].Score + stops[n].Stay + (2 * ExonJoiner.Convincing); n--)
        {
            Intron[] beyond = joiner.Introns.Span[stops[n].Introns..].ToArray();
            joiner.Introns.Count = stops[n].Introns;
            if (stops[n].Score + joiner.Finish(stops[n].Point) is int score && score + ExonJoiner.EndMargin >= best)
            {
                (best, here) = (score, stops[n]);
                continue;
            }

            joiner.Introns.Count = stops[n].Introns;
            joiner.Introns.Add(beyond);
        }

        return (best, here.LastAnchor);
    }

    /// <summary>Whether an intron from this one on is unlikely, or an exon between them very short.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsPoor(int first)
    {
        ReadOnlySpan<Intron> found = joiner.Introns.Span;
        bool isPoor = false;
        for (int n = first; n < found.Length; n++)
        {
            isPoor |= found[n].Score < Intron.Fair || (n > first && found[n].Start - found[n - 1].End < WeakBlock);
        }

        return isPoor;
    }

    [MethodImpl(Jit.Hot)]
    private void Keep(ReadOnlySpan<Anchor> anchors, ReadOnlySpan<Intron> found)
    {
        int next = 0;
        int removed = 0;
        foreach (Anchor anchor in anchors)
        {
            for (; next < found.Length && found[next].End < anchor.Target + anchor.Span && found[next].Start <= anchor.Target + (anchor.Span / 2); next++)
            {
                removed += found[next].Length;
            }

            int skipped = next > 0 ? Math.Max(0, found[next - 1].End - anchor.Target) : 0;
            int span = Math.Min(anchor.Span, next < found.Length ? found[next].Start - anchor.Target : int.MaxValue) - skipped;
            if (span > 0 || (kept.Count == 0 && span == 0))
            {
                kept.Add(new Anchor(anchor.Target + skipped - removed, anchor.Query + skipped, span));
            }
        }
    }

    /// <summary>A point from which the walk could end.</summary>
    /// <param name="Stay">The score from there to the end of its exon.</param>
    /// <param name="Across">The score on arriving in the next block.</param>
    /// <param name="Introns">How many lie before it.</param>
    private readonly record struct Stop(Point Point, int Score, int Stay, int Across, int Introns, int LastAnchor);

    /// <summary>The anchors on one side of the middle one, from that one outwards.</summary>
    private sealed class Side
    {
        private readonly Buffer<Anchor> anchors = new();

        public ReadOnlySpan<Anchor> Anchors => anchors.Span;

        [MethodImpl(Jit.Hot)]
        public void Load(ReadOnlySpan<Anchor> source, bool isMirrored)
        {
            anchors.Clear();
            anchors.Add(source);
            for (int n = 0; isMirrored && n < source.Length; n++)
            {
                Anchor anchor = source[^(n + 1)];
                anchors[n] = new Anchor(-anchor.Target - anchor.Span, -anchor.Query - anchor.Span, anchor.Span);
            }
        }
    }
}
