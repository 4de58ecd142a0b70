using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Anchors that line up along one strand of one contig. They live in a buffer that a read's chains share.</summary>
internal sealed class Chain
{
    /// <summary>Best first; the rest of the order only makes ties fall the same way every time.</summary>
    public static readonly Comparison<Chain> ByScore = (a, b) => a.Score != b.Score ? b.Score - a.Score : a.First - b.First;

    private readonly Buffer<Anchor> store;

    public Chain(Buffer<Anchor> store, int first, int count, int contig, bool isReverse, int score)
    {
        this.store = store;
        Contig = contig;
        IsReverse = isReverse;
        Score = Evidence = score;
        Molecule = this;
        SetAnchors(first, count);
    }

    public int Contig { get; }

    public bool IsReverse { get; }

    public int Score { get; set; }

    /// <summary>The part of the score that came from searching the whole reference, and so speaks against other places.</summary>
    public int Evidence { get; set; }

    /// <summary>The evidence of the best chain for the same bases that is not followed up.</summary>
    public int RivalEvidence { get; set; }

    /// <summary>Shared by chains that continue each other along the reference, such as an inversion and its flanks.</summary>
    public Chain Molecule { get; set; }

    /// <summary>The stretch of its strand of the read that the chain's alignment must stay within.</summary>
    public Interval Limits { get; set; } = new(0, int.MaxValue);

    /// <summary>How many bases that are known not to match the alignment is to run through.</summary>
    public int BridgedBases { get; set; }

    /// <summary>See <see cref="EstimateIdentity"/>.</summary>
    public double Identity { get; set; }

    public int First { get; private set; }

    public int Count { get; private set; }

    /// <summary>What the anchors span. On a circular contig the target may run on past the contig's end.</summary>
    public Window Window { get; private set; }

    public Span<Anchor> Anchors => store.Span.Slice(First, Count);

    public void SetAnchors(int first, int count)
    {
        First = first;
        Count = count;
        Anchor last = Anchors[count - 1];
        Window = new Window(Anchors[0].Target, last.Target + last.Span, Anchors[0].Query, last.Query + last.Span);
    }

    /// <summary>A seed survives if all its bases do, so the share of seeds that became anchors tells the identity.</summary>
    public void EstimateIdentity(int seedsTried) => Identity = Math.Pow((double)Count / Math.Max(Count, seedsTried), 1.0 / Anchors[Count / 2].Span);

    public void MoveTarget(int distance)
    {
        for (int n = 0; n < Count; n++)
        {
            Anchors[n].Target += distance;
        }

        SetAnchors(First, Count);
    }

    /// <summary>The first anchor from <paramref name="from"/> on that lies far from the one before on both sequences, or the count.</summary>
    [MethodImpl(Jit.Hot)]
    public int NextHole(int from, int length)
    {
        Span<Anchor> anchors = Anchors;
        while (from < Count && (anchors[from].Query - anchors[from - 1].Query < length || anchors[from].Target - anchors[from - 1].Target < length))
        {
            from++;
        }

        return from;
    }

    /// <summary>The first anchor from <paramref name="from"/> on whose shift in diagonal small indels do not explain, or the count.</summary>
    [MethodImpl(Jit.Hot)]
    public int NextLongIndel(int from)
    {
        Span<Anchor> anchors = Anchors;
        while (from < Count && !IsLongIndel(anchors, from))
        {
            from++;
        }

        return from;
    }

    /// <summary>Drops a seed or two beyond a long indel at either end. They are more often chance than a variant.</summary>
    [MethodImpl(Jit.Hot)]
    public void TrimEnds()
    {
        const int Few = 2;
        int start = 0;
        int end = Count;
        for (int n = 1; n <= Few && Count > 4 * Few; n++)
        {
            start = IsLongIndel(Anchors, n) ? n : start;
            end = IsLongIndel(Anchors, Count - n) ? Count - n : end;
        }

        SetAnchors(First + start, end - start);
    }

    /// <summary>How many more diagonals the way between two anchors crosses if it goes through this chain.</summary>
    public int Detour(Anchor left, Anchor right)
    {
        int first = Anchors[0].Diagonal;
        int last = Anchors[Count - 1].Diagonal;
        return Math.Abs(first - left.Diagonal) + Math.Abs(last - first) + Math.Abs(right.Diagonal - last) - Math.Abs(right.Diagonal - left.Diagonal);
    }

    /// <summary>The first anchor that starts at or after a position on the read's strand, or the count.</summary>
    public int FirstFrom(int query)
    {
        int low = 0;
        for (int high = Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = Anchors[middle].Query < query ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>A chain of some of the anchors, with their share of the score.</summary>
    public Chain Slice(int start, int end) =>
        new(store, First + start, end - start, Contig, IsReverse, (int)((long)Score * (end - start) / Count))
        {
            Evidence = Evidence,
            Molecule = Molecule,
            Limits = Limits,
            BridgedBases = BridgedBases,
            Identity = Identity,
        };

    /// <summary>
    /// Gives the start of the chain, as far as it stays within a length on both sequences, and returns the rest, if
    /// any. Their alignments meet but do not run into each other.
    /// </summary>
    public Chain? CutAfter(int maxLength, out Chain head)
    {
        head = this;
        if (Math.Max(Window.QueryLength, Window.TargetLength) <= maxLength || Count == 1)
        {
            return null;
        }

        int end = 1;
        while (end < Count - 1 && Math.Max(Anchors[end].Query - Window.QueryStart, Anchors[end].Target - Window.TargetStart) + Anchors[end].Span <= maxLength)
        {
            end++;
        }

        head = Slice(0, end);
        Chain rest = Slice(end, Count);
        head.Limits = Limits with { End = Math.Max(head.Window.QueryEnd, rest.Window.QueryStart) };
        rest.Limits = Limits with { Start = rest.Window.QueryStart };
        head.RivalEvidence = rest.RivalEvidence = RivalEvidence;
        return rest;
    }

    /// <summary>The stretch of the read as it was sequenced.</summary>
    public Interval OnRead(int readLength) => new Interval(Window.QueryStart, Window.QueryEnd).Mirrored(IsReverse, readLength);

    [MethodImpl(Jit.Inline)]
    private static bool IsLongIndel(Span<Anchor> anchors, int at) =>
        Branchless.Abs(anchors[at].Diagonal - anchors[at - 1].Diagonal) > 24 + ((anchors[at].Query - anchors[at - 1].Query) >> 3);
}
