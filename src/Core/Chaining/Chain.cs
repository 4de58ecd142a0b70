using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Anchors that line up along one strand of one contig. A chain never changes: a step that adds or removes anchors
/// makes a new one. The anchors live in a buffer that a read's chains share.
/// </summary>
internal sealed class Chain
{
    /// <summary>Best first. The rest of the order only makes ties fall the same way every time.</summary>
    private static readonly Comparison<Chain> ByScore =
        (a, b) => a.Score != b.Score ? b.Score - a.Score : a.first - b.first;

    private readonly Buffer<Anchor> store;
    private readonly int first;

    [MethodImpl(Jit.Inline)]
    public Chain(Buffer<Anchor> store, int first, int count, int contig, bool isReverse, int score)
    {
        this.store = store;
        this.first = first;
        Count = count;
        Contig = contig;
        IsReverse = isReverse;
        Score = score;
        Evidence = score;
        Anchor start = store[first];
        Anchor last = store[first + count - 1];
        Window = new Window(start.Target, last.Target + last.Span, start.Query, last.Query + last.Span);
    }

    public int Contig { get; }

    public bool IsReverse { get; }

    /// <summary>The chaining score: the bases under the anchors, less the costs of the gaps between them.</summary>
    public int Score { get; }

    /// <summary>
    /// The part of the score that a search of the whole reference gave, and so speaks against other places.
    /// </summary>
    public int Evidence { get; init; }

    /// <summary>Whether it comes from a local search, so that another would find nothing new.</summary>
    public bool IsLocal { get; init; }

    /// <summary>Whether its holes have been searched.</summary>
    public bool IsComplete { get; private init; }

    /// <summary>The chain that this is a slice of, or else itself.</summary>
    public Chain Whole { get => field ?? this; private init; }

    /// <summary>The number of anchors.</summary>
    public int Count { get; }

    /// <summary>What the anchors span. On a circular contig the target may run on past the contig's ends.</summary>
    public Window Window { get; }

    /// <summary>The mean distance between anchors.</summary>
    public int Spacing => Window.QueryLength / Count;

    public ReadOnlySpan<Anchor> Anchors
    {
        [MethodImpl(Jit.Inline)]
        get => store.Span.Slice(first, Count);
    }

    /// <summary>Orders chains best first. They mostly are in order already.</summary>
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

    /// <summary>The stretch of the read as it was sequenced.</summary>
    [MethodImpl(Jit.Inline)]
    public Interval OnRead(int readLength) => Window.Query.Mirrored(IsReverse, readLength);

    /// <summary>
    /// The first anchor from <paramref name="from"/> on with a hole of this length before it, or the count.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int NextHole(int from, int length)
    {
        ReadOnlySpan<Anchor> anchors = Anchors;
        while (from < anchors.Length && anchors[from].Query - anchors[from - 1].Query < length)
        {
            from++;
        }

        return from;
    }

    /// <summary>The read bases that it spans, but for those of long insertions.</summary>
    [MethodImpl(Jit.Hot)]
    public int PairedBases(int longGap)
    {
        ReadOnlySpan<Anchor> anchors = Anchors;
        int paired = Window.QueryLength;
        for (int n = 1; n < anchors.Length; n++)
        {
            int inserted = anchors[n - 1].Diagonal - anchors[n].Diagonal;
            paired -= inserted >= longGap ? inserted : 0;
        }

        return paired;
    }

    /// <summary>The number of the first anchor that starts at or after a position of the contig.</summary>
    public int FirstOnTargetFrom(int target)
    {
        int low = 0;
        for (int high = Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = Anchors[middle].Target < target ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// Whether it scores at least twice as much as any other of some chains that explains the same bases.
    /// </summary>
    public bool IsClearBest(List<Chain> chains, int readLength) =>
        !chains.Exists(
            other => other != this && 2 * other.Score > Score && other.OnRead(readLength).Rivals(OnRead(readLength)));

    /// <summary>Whether the other chain lies on the same contig, at most so far away.</summary>
    public bool IsNear(Chain other, int distance) =>
        Contig == other.Contig && Window.Target.DistanceTo(other.Window.Target) <= distance;

    /// <summary>The numbers of the anchors whose middle lies in a stretch of the read as it was sequenced.</summary>
    [MethodImpl(Jit.Hot)]
    public Interval AnchorsIn(Interval stretch, int readLength)
    {
        Interval own = stretch.Mirrored(IsReverse, readLength);
        return new(
            own.Start <= Window.QueryStart ? 0 : FirstFrom(own.Start),
            own.End >= Window.QueryEnd ? Count : FirstFrom(own.End));
    }

    /// <summary>The score of some of the anchors.</summary>
    [MethodImpl(Jit.Inline)]
    public int ScoreOf(Interval anchors)
    {
        if (anchors.Length <= 0)
        {
            return 0;
        }

        int before = store[first + anchors.Start].Sum - store[first].Sum;
        int after = store[first + Count - 1].Sum - store[first + anchors.End - 1].Sum;
        return Score - before - after;
    }

    /// <summary>A chain of some of the anchors, with their share of the evidence.</summary>
    public Chain Slice(Interval anchors)
    {
        if (anchors.Length == Count)
        {
            return this;
        }

        int score = ScoreOf(anchors);
        return new(store, first + anchors.Start, anchors.Length, Contig, IsReverse, score)
        {
            Evidence = (int)(Score > 0 ? (long)Evidence * score / Score : (long)Evidence * anchors.Length / Count),
            IsLocal = IsLocal,
            IsComplete = IsComplete,
            Whole = Whole,
        };
    }

    /// <summary>The chain with more anchors, given with its own. They guide the alignment, and add no score.</summary>
    public Chain WithAnchors(ReadOnlySpan<Anchor> all)
    {
        store.Add(all);
        return new(store, store.Count - all.Length, all.Length, Contig, IsReverse, Score)
        {
            Evidence = Evidence,
            IsLocal = IsLocal,
        };
    }

    /// <summary>The chain with a score that closer seeds have corrected.</summary>
    public Chain WithScore(int score) =>
        new(store, first, Count, Contig, IsReverse, score) { Evidence = Evidence, IsLocal = IsLocal, Whole = Whole };

    /// <summary>A slice that keeps the evidence of the whole, as each side of a circle's origin does.</summary>
    public Chain WithEvidence(int evidence) =>
        evidence == Evidence ? this : new(store, first, Count, Contig, IsReverse, Score) { Evidence = evidence };

    /// <summary>A chain that a local search found, with the evidence that the index had for its place.</summary>
    public Chain AsLocal(int evidence) =>
        new(store, first, Count, Contig, IsReverse, Score) { Evidence = evidence, IsLocal = true };

    /// <summary>The chain once its holes have been searched. A slice becomes a chain in its own right.</summary>
    public Chain AsComplete() =>
        new(store, first, Count, Contig, IsReverse, Score)
        {
            Evidence = Evidence,
            IsLocal = IsLocal,
            IsComplete = true,
        };

    [MethodImpl(Jit.Inline)]
    private int FirstFrom(int query)
    {
        ReadOnlySpan<Anchor> anchors = Anchors;
        int low = 0;
        for (int high = Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = anchors[middle].QueryMiddle < query ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
