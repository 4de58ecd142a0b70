using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Divides a read among its chains. The best chain gets the stretch that it spans. What that leaves unexplained, on
/// either side or in a hole, goes to the chain that is best there, and so on. Neighbours then settle their border
/// where their seeds say, so no chain is cut where it explains the read unless another one must come in.
/// </summary>
/// <param name="isWhole">Whether the best chain is to get the whole read.</param>
internal sealed class ReadDivider(ChainCosts costs, bool isWhole)
{
    private const int MinAnchors = 3;

    /// <summary>A shorter stretch between two anchors cannot hold a record of its own.</summary>
    private const int MinHole = 120;

    private readonly Stack<(Interval Stretch, List<Chain> Pool)> unexplained = new();
    private readonly Buffer<Hole> holes = new();
    private int readLength;
    private int minScore;

    /// <summary>The chains and slices of chains that explain the read, in order along it.</summary>
    public List<Chain> Parts { get; } = [];

    /// <param name="chains">Best first.</param>
    /// <param name="leastScore">Of a part.</param>
    [MethodImpl(Jit.Hot)]
    public void Divide(List<Chain> chains, int length, int leastScore)
    {
        (readLength, minScore) = (length, leastScore);
        Parts.Clear();
        unexplained.Push((new Interval(0, length), chains));
        while (unexplained.TryPop(out var next))
        {
            Explain(next.Stretch, next.Pool);
        }

        if (Parts.Count > 1)
        {
            Parts.Sort((a, b) => a.OnRead(readLength).Start - b.OnRead(readLength).Start);
            SettleBorders();
        }
    }

    /// <summary>The stretch between the parts before and after this one.</summary>
    [MethodImpl(Jit.Inline)]
    public Interval RoomOf(int part) => new(EndOf(part - 1), StartOf(part + 1));

    /// <summary>The stretch that no part covers just before this one; for the count of parts, at the read's end.</summary>
    [MethodImpl(Jit.Inline)]
    public Interval BareBefore(int part) => new(EndOf(part - 1), StartOf(part));

    [MethodImpl(Jit.Inline)]
    private int StartOf(int part) => part < Parts.Count ? Parts[part].OnRead(readLength).Start : readLength;

    [MethodImpl(Jit.Inline)]
    private int EndOf(int part) => part >= 0 ? Parts[part].OnRead(readLength).End : 0;

    [MethodImpl(Jit.Inline)]
    private int ScoreIn(Chain chain, Interval anchors) => anchors.Length >= MinAnchors && chain.ScoreOf(anchors) is int score && score >= minScore ? score : 0;

    [MethodImpl(Jit.Hot)]
    private void Explain(Interval stretch, List<Chain> pool)
    {
        Chain? best = null;
        int bestScore = 0;
        for (int n = 0; n < pool.Count && pool[n].Score > bestScore; n++)
        {
            int score = ScoreIn(pool[n], pool[n].AnchorsIn(stretch, readLength));
            (best, bestScore) = score > bestScore ? (pool[n], score) : (best, bestScore);
        }

        if (best is null)
        {
            return;
        }

        Chain host = best.Slice(best.AnchorsIn(stretch, readLength));
        Interval span = host.OnRead(readLength);
        int taken = 0;
        if (!isWhole && pool.Count > 1 && pool[1].Score >= minScore)
        {
            Queue(stretch with { End = span.Start }, pool, best);
            Queue(stretch with { Start = span.End }, pool, best);
            foreach (Hole hole in FindGuests(host, pool))
            {
                if (hole.Guest >= 0 && BelongsElsewhere(host, hole, pool[hole.Guest].Slice(pool[hole.Guest].AnchorsIn(hole.Stretch, readLength))))
                {
                    Parts.Add(host.Slice(new(taken, hole.After)));
                    taken = hole.After;
                    Queue(hole.Stretch, pool, best);
                }
            }
        }

        Parts.Add(host.Slice(new(taken, host.Count)));
    }

    [MethodImpl(Jit.Hot)]
    private void Queue(Interval stretch, List<Chain> pool, Chain taken)
    {
        List<Chain>? inside = null;
        for (int n = 0; n < pool.Count && Math.Min(pool[n].Score, stretch.Length) >= minScore; n++)
        {
            if (pool[n] != taken && stretch.Overlap(pool[n].OnRead(readLength)) >= minScore)
            {
                (inside ??= []).Add(pool[n]);
            }
        }

        if (inside is not null)
        {
            unexplained.Push((stretch, inside));
        }
    }

    /// <summary>The host's holes, in the order of its anchors, each with the best other chain in it.</summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<Hole> FindGuests(Chain host, List<Chain> pool)
    {
        holes.Clear();
        for (int at = host.NextHole(1, MinHole); at < host.Count; at = host.NextHole(at + 1, MinHole))
        {
            var inside = new Interval(host.Anchors[at - 1].Query + host.Anchors[at - 1].Span, host.Anchors[at].Query);
            holes.Add(new Hole { After = at, End = inside.End, Stretch = inside.Mirrored(host.IsReverse, readLength), Guest = -1 });
        }

        for (int n = 0; n < pool.Count && pool[n].Score >= minScore && holes.Count > 0; n++)
        {
            Interval span = pool[n].OnRead(readLength);
            int start = span.Mirrored(host.IsReverse, readLength).Start;
            int low = 0;
            for (int high = holes.Count; low < high;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = holes[middle].End <= start ? (middle + 1, high) : (low, middle);
            }

            for (; pool[n] != host.Whole && low < holes.Count && holes[low].Stretch.Overlap(span) > 0; low++)
            {
                ref Hole hole = ref holes[low];
                int score = ScoreIn(pool[n], pool[n].AnchorsIn(hole.Stretch, readLength));
                hole.NextScore = Math.Max(hole.NextScore, Math.Min(score, hole.Score));
                (hole.Guest, hole.Score) = score > hole.Score ? (n, score) : (hole.Guest, hole.Score);
            }
        }

        return holes.Span;
    }

    /// <summary>
    /// Whether what lies in a hole is a finding that deserves a record: an inversion, or a piece with one clear home
    /// elsewhere. A copy of nearby sequence or of a dispersed repeat is better left an insertion.
    /// </summary>
    private bool BelongsElsewhere(Chain host, in Hole hole, Chain guest)
    {
        (Anchor left, Anchor right) = (host.Anchors[hole.After - 1], host.Anchors[hole.After]);
        var skipped = new Interval(left.Target, right.Target + right.Span);
        var home = new Interval(guest.Window.TargetStart, guest.Window.TargetEnd);
        if (guest.Contig == host.Contig && guest.IsReverse != host.IsReverse && 2 * skipped.Overlap(home) > home.Length)
        {
            return true;
        }

        bool isNearby = guest.Contig == host.Contig && guest.IsReverse == host.IsReverse && Math.Max(home.Start - skipped.End, skipped.Start - home.End) < costs.Reach;
        bool isAsConserved = 2L * guest.Evidence * host.Window.QueryLength >= (long)host.Score * hole.Stretch.Length;
        return !isNearby && isAsConserved && hole.Score >= 2 * Math.Max(minScore * 2, hole.NextScore);
    }

    /// <summary>Moves each border to where the two chains keep the highest score, and drops the parts that are then too weak.</summary>
    private void SettleBorders()
    {
        for (int n = 1; n < Parts.Count; n++)
        {
            (Chain left, Chain right) = (Parts[n - 1], Parts[n]);
            (Interval before, Interval after) = (left.OnRead(readLength), right.OnRead(readLength));
            int border = BestBorder(left.Whole, right.Whole, before, after);
            Interval leftAnchors = left.Whole.AnchorsIn(before with { End = border }, readLength);
            Interval rightAnchors = right.Whole.AnchorsIn(after with { Start = border }, readLength);
            if (left.Whole == right.Whole)
            {
                Parts[n] = left.Whole.Slice(left.Whole.AnchorsIn(before with { End = after.End }, readLength));
                Parts.RemoveAt(--n);
            }
            else if (Math.Min(ScoreIn(left.Whole, leftAnchors), ScoreIn(right.Whole, rightAnchors)) == 0)
            {
                Parts.RemoveAt(left.Whole.ScoreOf(leftAnchors) < right.Whole.ScoreOf(rightAnchors) ? n - 1 : n);
                n = Math.Max(0, n - 2);
            }
            else
            {
                (Parts[n - 1], Parts[n]) = (left.Whole.Slice(leftAnchors), right.Whole.Slice(rightAnchors));
            }
        }
    }

    /// <summary>The place on the read, from the start of one span to the end of the next. Of equal ones, the nearest to where the spans meet.</summary>
    private int BestBorder(Chain left, Chain right, Interval before, Interval after)
    {
        int now = (before.End + after.Start) / 2;
        (int Score, int Nearness, int Border) best = (Kept(now), 0, now);
        Interval contested = left.AnchorsIn(new(Math.Max(before.Start, right.OnRead(readLength).Start - MinHole), after.End), readLength);
        foreach (Anchor anchor in left.Anchors[contested.Start..contested.End])
        {
            int middle = anchor.Query + (anchor.Span / 2);
            int border = left.IsReverse ? readLength - middle : middle + 1;
            (int, int, int) option = (Kept(border), -Math.Abs(border - now), border);
            best = option.CompareTo(best) > 0 ? option : best;
        }

        return best.Border;

        int Kept(int border) => left.ScoreOf(left.AnchorsIn(before with { End = border }, readLength)) + right.ScoreOf(right.AnchorsIn(after with { Start = border }, readLength));
    }

    private struct Hole
    {
        /// <summary>The host's anchor after it.</summary>
        public int After;

        /// <summary>Its end on the host's strand.</summary>
        public int End;
        public Interval Stretch;

        /// <summary>The number in the pool of the best chain in it, or -1.</summary>
        public int Guest;
        public int Score;
        public int NextScore;
    }
}
