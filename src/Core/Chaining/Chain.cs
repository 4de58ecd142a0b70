using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Anchors that line up along one strand of one contig. They live in a buffer that a read's chains share.</summary>
internal sealed class Chain
{
    /// <summary>Best first; the rest of the order only makes ties fall the same way every time.</summary>
    public static readonly Comparison<Chain> ByScore = (a, b) => a.Score != b.Score ? b.Score - a.Score : a.First - b.First;

    private readonly Buffer<Anchor> store;

    [MethodImpl(Jit.Inline)]
    public Chain(Buffer<Anchor> store, int first, int count, int contig, bool isReverse, int score)
    {
        this.store = store;
        Contig = contig;
        IsReverse = isReverse;
        Score = Evidence = score;
        SetAnchors(first, count);
    }

    public int Contig { get; }

    public bool IsReverse { get; }

    public int Score { get; set; }

    /// <summary>The part of the score that came from searching the whole reference, and so speaks against other places.</summary>
    public int Evidence { get; set; }

    /// <summary>The evidence of the best chain for the same bases that is not followed up.</summary>
    public int RivalEvidence { get; set; }

    /// <summary>The score of the best other chain for the same bases.</summary>
    public int RivalScore { get; set; }

    /// <summary>The chain that this is a slice of, or else itself.</summary>
    public Chain Whole { get => field ?? this; private set; }

    /// <summary>Whether a slice has taken its place.</summary>
    public bool IsReplaced { get; private set; }

    /// <summary>Whether it comes from a local search, so that another would find nothing new.</summary>
    public bool IsDense { get; set; }

    /// <summary>Whether its holes have been searched.</summary>
    public bool IsComplete { get; set; }

    /// <summary>The stretch of its strand of the read that the chain's alignment must stay within.</summary>
    public Interval Limits { get; set; } = new(0, int.MaxValue);

    public int First { get; private set; }

    public int Count { get; private set; }

    /// <summary>What the anchors span. On a circular contig the target may run on past the contig's ends.</summary>
    public Window Window { get; private set; }

    /// <summary>The mean distance between anchors.</summary>
    public int Spacing => Window.QueryLength / Count;

    public Span<Anchor> Anchors
    {
        [MethodImpl(Jit.Inline)]
        get => store.Span.Slice(First, Count);
    }

    [MethodImpl(Jit.Inline)]
    public void SetAnchors(int first, int count)
    {
        First = first;
        Count = count;
        (Anchor start, Anchor last) = (store[first], store[first + count - 1]);
        Window = new Window(start.Target, last.Target + last.Span, start.Query, last.Query + last.Span);
    }

    /// <summary>Orders chains <see cref="ByScore"/>. They mostly are in order already.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Sort(List<Chain> chains)
    {
        Span<Chain> all = CollectionsMarshal.AsSpan(chains);
        for (int n = 1; n < all.Length; n++)
        {
            if (all[n].Score > all[n - 1].Score)
            {
                chains.Sort(ByScore);
                return;
            }
        }
    }

    /// <summary>The first anchor from <paramref name="from"/> on that lies far from the one before on the read, or the count.</summary>
    [MethodImpl(Jit.Hot)]
    public int NextHole(int from, int length)
    {
        Span<Anchor> anchors = Anchors;
        while (from < anchors.Length && anchors[from].Query - anchors[from - 1].Query < length)
        {
            from++;
        }

        return from;
    }

    /// <summary>The read bases under the anchors.</summary>
    [MethodImpl(Jit.Hot)]
    public int CoveredBases()
    {
        Span<Anchor> anchors = Anchors;
        int covered = anchors[0].Span;
        for (int n = 1; n < anchors.Length; n++)
        {
            covered += Branchless.Min(anchors[n].Span, anchors[n].Query - anchors[n - 1].Query);
        }

        return covered;
    }

    /// <summary>How many more diagonals the way between two anchors crosses if it goes through this chain.</summary>
    public int Detour(Anchor left, Anchor right)
    {
        int first = Anchors[0].Diagonal;
        int last = Anchors[^1].Diagonal;
        return Math.Abs(first - left.Diagonal) + Math.Abs(last - first) + Math.Abs(right.Diagonal - last) - Math.Abs(right.Diagonal - left.Diagonal);
    }

    /// <summary>The anchors whose middle lies in a stretch of the read as it was sequenced.</summary>
    [MethodImpl(Jit.Hot)]
    public Interval AnchorsIn(Interval stretch, int readLength)
    {
        Interval own = stretch.Mirrored(IsReverse, readLength);
        return new(own.Start <= Window.QueryStart ? 0 : FirstFrom(own.Start), own.End >= Window.QueryEnd ? Count : FirstFrom(own.End));
    }

    /// <summary>The score of some of the anchors.</summary>
    [MethodImpl(Jit.Inline)]
    public int ScoreOf(Interval anchors) => anchors.Length <= 0 ? 0
        : Score - (store[First + anchors.Start].Sum - store[First].Sum) - (store[First + Count - 1].Sum - store[First + anchors.End - 1].Sum);

    /// <summary>A chain of some of the anchors, with their share of the evidence.</summary>
    public Chain Slice(Interval anchors) => anchors.Length == Count ? this :
        new(store, First + anchors.Start, anchors.Length, Contig, IsReverse, ScoreOf(anchors))
        {
            Evidence = (int)(Score > 0 ? (long)Evidence * ScoreOf(anchors) / Score : (long)Evidence * anchors.Length / Count),
            RivalEvidence = RivalEvidence,
            RivalScore = RivalScore,
            Whole = Whole,
            IsComplete = IsComplete,
            IsDense = IsDense,
            Limits = Limits,
        };

    /// <summary>Makes a slice a chain in its own right.</summary>
    public void Detach() => (Whole.IsReplaced, Whole) = (true, this);

    /// <summary>
    /// Gives the start of the chain, as far as it stays within a length on both sequences, and returns the rest, if
    /// any. Their alignments meet but do not run into each other.
    /// </summary>
    [MethodImpl(Jit.Hot)]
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

        head = Slice(new(0, end));
        Chain rest = Slice(new(end, Count));
        head.Limits = Limits with { End = Math.Max(head.Window.QueryEnd, rest.Window.QueryStart) };
        rest.Limits = Limits with { Start = rest.Window.QueryStart };
        return rest;
    }

    /// <summary>The stretch of the read as it was sequenced.</summary>
    [MethodImpl(Jit.Inline)]
    public Interval OnRead(int readLength) => new Interval(Window.QueryStart, Window.QueryEnd).Mirrored(IsReverse, readLength);

    /// <summary>Whether the other chain lies on the same contig, at most so far away.</summary>
    public bool IsNear(Chain other, int distance) =>
        Contig == other.Contig && Math.Max(other.Window.TargetStart - Window.TargetEnd, Window.TargetStart - other.Window.TargetEnd) <= distance;

    [MethodImpl(Jit.Inline)]
    private int FirstFrom(int query)
    {
        Span<Anchor> anchors = Anchors;
        int low = 0;
        for (int high = Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = anchors[middle].Query + (anchors[middle].Span / 2) < query ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
