using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>The way from one point to another.</summary>
/// <param name="LastExon">Where the last exon on the way starts, or the second point if there is no intron.</param>
/// <param name="LastScore">The part of the score that lies after that.</param>
internal readonly record struct Crossing(int Score, Point LastExon, int LastScore);

/// <summary>Places one intron between two points. Its two ends are chosen together, by the alignment on both sides and the splice model.</summary>
internal sealed unsafe class Junction(SiteScorer scorer, int maxIntron, VectorWidth width)
{
    /// <summary>A gap with a larger shift is never better as a deletion.</summary>
    private const int LongestDeletion = 100;

    /// <summary>A deletion in the genome is rare, but not much rarer for being long.</summary>
    private const int VariantCost = 48;

    private readonly SweepAligner plain = new(default, width);
    private readonly Buffer<byte> fetched = new();
    private Crossing best;
    private int highest;

    /// <summary>The exon before the intron, and the one after it as the mirror sees it.</summary>
    public ExonEdge Left { get; } = new(scorer, width);

    public ExonEdge Right { get; } = new(scorer, width);

    /// <summary>What the last call chose, or null if no intron is better.</summary>
    public Intron? Chosen { get; private set; }

    [MethodImpl(Jit.Hot)]
    public Crossing Join(Locus locus, Point from, Point to)
    {
        Scoring errors = locus.Errors.Costs;
        (int n, int m) = (to.Target - from.Target, to.Query - from.Query);
        Left.Follow(locus, from, Math.Max(0, n - Intron.MinLength), m);
        Right.Follow(locus.Mirror, to.Mirrored(), Math.Max(0, n - Intron.MinLength), m);
        int low = Math.Max(0, Math.Min(Left.PeakRow, m - Right.PeakRow) - ExonEdge.Blur);
        int high = Math.Min(m, Math.Max(Left.PeakRow, m - Right.PeakRow) + ExonEdge.Blur);
        Left.Weigh(low, high);
        Right.Weigh(m - high, m - low);

        // Where doing without an intron is beyond reason, its score only has to be low.
        highest = Math.Max(PlainScore(locus, from, n, m), Left.Peak + Right.Peak - errors.GapCost(m) - errors.GapCost(n));
        (best, Chosen) = (new Crossing(highest, to, 0), null);
        if (m - Left.BestRow - Right.BestRow is > 0 and int leftOver)
        {
            Consider(locus, Left.BestRow, Right.BestRow, errors.GapCost(leftOver));
        }

        int most = ExonEdge.Unreachable;
        high = Math.Min(high, ExonEdge.MaxRows);
        for (int row = low; row <= high; row++)
        {
            most = Math.Max(most, Left.ExitAt(row) + Right.ExitAt(m - row));
        }

        // What only the pair of sites can earn may lift a lesser row to the top.
        for (int row = low; row <= high && most > ExonEdge.Unreachable / 2; row++)
        {
            int behind = most - Left.ExitAt(row) - Right.ExitAt(m - row);
            if (behind <= scorer.PairBonus || (behind < scorer.MinorRefund && (locus.Sense > 0 ? Left.SiteOf(row) : Right.SiteOf(m - row)).First == 'A'))
            {
                Consider(locus, row, m - row, 0);
            }
        }

        return best;
    }

    /// <param name="between">The cost of the read bases that neither exon takes.</param>
    [MethodImpl(Jit.Hot)]
    private void Consider(Locus locus, int leftRow, int rightRow, int between)
    {
        int sum = Left.ExitAt(leftRow) + Right.ExitAt(rightRow);
        if (sum < ExonEdge.Unreachable / 2)
        {
            return;
        }

        (ExonEdge.Exit opening, ExonEdge.Exit closing) = (Left.SiteOf(leftRow), Right.SiteOf(rightRow));
        Point next = closing.Point.Mirrored();
        int length = next.Target - opening.Point.Target;
        if (length < Intron.MinLength || length > maxIntron || Math.Min(opening.Score, closing.Score) == ExonEdge.Unreachable)
        {
            return;
        }

        // Each edge looks into the intron, so an acceptor's AC reads GT.
        (ExonEdge.Exit donor, ExonEdge.Exit acceptor) = locus.Sense > 0 ? (opening, closing) : (closing, opening);
        bool isMinor = (donor.First, donor.Second, acceptor.First, acceptor.Second) is ((byte)'A', (byte)'T', (byte)'G', (byte)'T');
        bool isKnown = scorer.IsKnown(locus, opening.Point.Target, next.Target);
        int exons = opening.Score + closing.Score - between;
        int sites = sum - opening.Score - closing.Score + (isMinor ? scorer.MinorRefund : 0) + (isKnown ? scorer.PairBonus : 0);
        if (exons + sites - Intron.CostOf(length) is int score && score > highest)
        {
            int own = isKnown ? 0 : Math.Min(sites, Intron.GoodSites) - Intron.CostOf(length);
            (highest, Chosen, best) = (score, new Intron(opening.Point.Target, next.Target, own + scorer.Withheld), new Crossing(exons + own, next, closing.Score));
        }
    }

    [MethodImpl(Jit.Hot)]
    private int PlainScore(Locus locus, Point from, int n, int m)
    {
        plain.Scoring = locus.Errors.Costs;
        if (n - m > LongestDeletion || Gap.Between(0, n, n, m) is var gap && !plain.CanFill(gap))
        {
            return int.MinValue;
        }

        byte* bases = locus.Fetch(from.Target, n + m, fetched);
        new ReadOnlySpan<byte>(locus.Query + from.Query, m).CopyTo(new Span<byte>(bases + n, m));
        return plain.Sweep(gap, bases) + Math.Max(0, plain.Scoring.GapCost(Math.Max(0, n - m)) - VariantCost - (Math.Max(0, n - m) / 2));
    }
}
