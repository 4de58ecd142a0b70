using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Simd;

namespace Syncmers.Chaining;

/// <summary>Anchors that line up along one strand of one contig. They live in a buffer that a read's chains share.</summary>
internal sealed unsafe class Chain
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

    /// <summary>Valid until the shared buffer grows.</summary>
    public Anchor* Anchors => store.Pointer + First;

    public void SetAnchors(int first, int count)
    {
        First = first;
        Count = count;
        Anchor last = Anchors[count - 1];
        Window = new Window(Anchors->Target, last.Target + last.Span, Anchors->Query, last.Query + last.Span);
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
    [MethodImpl(Hardware.Hot)]
    public int NextHole(int from, int length)
    {
        Anchor* anchors = Anchors;
        while (from < Count && (anchors[from].Query - anchors[from - 1].Query < length || anchors[from].Target - anchors[from - 1].Target < length))
        {
            from++;
        }

        return from;
    }

    /// <summary>The first anchor from <paramref name="from"/> on whose shift in diagonal small indels do not explain, or the count.</summary>
    [MethodImpl(Hardware.Hot)]
    public int NextLongIndel(int from)
    {
        Anchor* anchors = Anchors;
        while (from < Count && !IsLongIndel(anchors + from))
        {
            from++;
        }

        return from;
    }

    /// <summary>Drops a seed or two beyond a long indel at either end. They are more often chance than a variant.</summary>
    [MethodImpl(Hardware.Hot)]
    public void TrimEnds()
    {
        const int Few = 2;
        int start = 0;
        int end = Count;
        for (int n = 1; n <= Few && Count > 4 * Few; n++)
        {
            start = IsLongIndel(Anchors + n) ? n : start;
            end = IsLongIndel(Anchors + Count - n) ? Count - n : end;
        }

        SetAnchors(First + start, end - start);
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

    /// <summary>The stretch of the read as it was sequenced.</summary>
    public Interval OnRead(int readLength) => new Interval(Window.QueryStart, Window.QueryEnd).Mirrored(IsReverse, readLength);

    [MethodImpl(Hardware.Inline)]
    private static bool IsLongIndel(Anchor* after) => Branchless.Abs(after->Diagonal - after[-1].Diagonal) > 24 + ((after->Query - after[-1].Query) >> 3);
}
