using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>The way from one point to another, over any number of introns.</summary>
/// <param name="LastExon">Where the last exon on the way starts, or the second point if there is no intron.</param>
internal readonly record struct Crossing(int Score, Point LastExon, int ScoreBeforeLastExon);

/// <summary>
/// Places one intron between two points, or none. Its two ends are chosen together, by the alignment on both sides and
/// the splice sites. A row is a number of read bases, counted from the point that an edge starts at.
/// </summary>
internal sealed unsafe class Junction(SiteScorer sites, int maxIntron, VectorWidth width)
{
    private readonly SweepAligner aligner = new(default, width);
    private readonly Buffer<byte> fetched = new();
    private Locus locus = null!;
    private Crossing unspliced;
    private Crossing best;

    /// <summary>The score of the best so far, with its sites at their full worth.</summary>
    private int highest;

    /// <summary>The exon before the intron.</summary>
    public ExonEdge Left { get; } = new(sites, width);

    /// <summary>The exon after it, as the mirror sees it.</summary>
    public ExonEdge Right { get; } = new(sites, width);

    /// <summary>The read bases between the two points.</summary>
    public int Rows { get; private set; }

    /// <summary>What <see cref="Place"/> chose, or null if no intron is better.</summary>
    public Intron? Chosen { get; private set; }

    /// <summary>Aligns from both points into the gap between them. It serves both strands of the transcript.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(Locus along, Point from, Point to)
    {
        locus = along;
        Rows = to.Query - from.Query;
        int columns = to.Target - from.Target;
        int room = Math.Max(0, columns - Intron.MinLength);
        Left.Follow(along, from, room, Rows);
        Right.Follow(along.Mirror, to.Mirrored(), room, Rows);

        // There is always the way of one insertion and one deletion. Its score only has to be low.
        Scoring costs = along.Errors.Costs;
        int replaced = Left.Peak + Right.Peak - costs.GapCost(Rows) - costs.GapCost(columns);
        int score = Math.Max(ScoreWithDeletion(from, columns), replaced);
        unspliced = new Crossing(score, to, score);
    }

    /// <summary>The best way across the gap, for the strand that the locus assumes.</summary>
    [MethodImpl(Jit.Hot)]
    public Crossing Place()
    {
        int first = Math.Max(0, Math.Min(Left.PeakRow, Rows - Right.PeakRow) - EdgeBlur);
        int last = Math.Min(Rows, Math.Max(Left.PeakRow, Rows - Right.PeakRow) + EdgeBlur);
        Left.ScoreExits(first, last);
        Right.ScoreExits(Rows - last, Rows - first);
        (best, highest, Chosen) = (unspliced, unspliced.Score, null);
        if (Left.BestRow + Right.BestRow < Rows)
        {
            Consider(Left.BestRow, Right.BestRow);
        }

        last = Math.Min(last, LongestEdge);
        int most = ExonEdge.Unreachable;
        for (int row = first; row <= last; row++)
        {
            most = Math.Max(most, Left.ExitAt(row) + Right.ExitAt(Rows - row));
        }

        if (!ExonEdge.IsReachable(most))
        {
            return best;
        }

        // What only a pair of sites can earn may lift a lesser row to the top.
        for (int row = first; row <= last; row++)
        {
            int behind = most - Left.ExitAt(row) - Right.ExitAt(Rows - row);
            if (behind <= sites.PairBonus || (behind < sites.MinorRefund && DonorAt(row).First == 'A'))
            {
                Consider(row, Rows - row);
            }
        }

        return best;
    }

    [MethodImpl(Jit.Inline)]
    private ExonEdge.Exit DonorAt(int row) => locus.Sense > 0 ? Left.SiteOf(row) : Right.SiteOf(Rows - row);

    /// <summary>
    /// Tries the intron between an exit of each edge. Read bases that neither takes are an insertion.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Consider(int leftRow, int rightRow)
    {
        int exits = Left.ExitAt(leftRow) + Right.ExitAt(rightRow);
        if (!ExonEdge.IsReachable(exits))
        {
            return;
        }

        ExonEdge.Exit opening = Left.SiteOf(leftRow);
        ExonEdge.Exit closing = Right.SiteOf(rightRow);
        Point nextExon = closing.Point.Mirrored();
        int length = nextExon.Target - opening.Point.Target;
        bool isKnown = sites.IsKnown(locus, opening.Point.Target, nextExon.Target);
        if (length < Intron.MinLength || (length > maxIntron && !isKnown))
        {
            return;
        }

        int inserted = Rows - leftRow - rightRow;
        int exons = opening.Score + closing.Score - (inserted > 0 ? CostOfIndel(inserted) : 0);
        bool isMinor = locus.Sense > 0 ? IsMinor(opening, closing) : IsMinor(closing, opening);
        int ofPair = (isMinor ? sites.MinorRefund : 0) + (isKnown ? sites.PairBonus : 0);
        int ofSites = exits - opening.Score - closing.Score + ofPair;
        int score = exons + ofSites - Intron.CostOf(length);
        if (score <= highest)
        {
            return;
        }

        // A known intron is no surprise, however long it is.
        int credit = isKnown ? 0 : Math.Clamp(ofSites, -Intron.GoodSites, Intron.GoodSites) - Intron.CostOf(length);
        highest = score;
        Chosen = new Intron(opening.Point.Target, nextExon.Target, credit + sites.Withheld, isKnown);
        best = new Crossing(exons + credit, nextExon, exons + credit - closing.Score);
    }

    /// <summary>Whether an intron runs from AT to AC. Each edge looks into the intron, so that AC reads GT.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool IsMinor(in ExonEdge.Exit donor, in ExonEdge.Exit acceptor) =>
        donor.First == 'A' && donor.Second == 'T' && acceptor.First == 'G' && acceptor.Second == 'T';

    /// <summary>The score of aligning straight across, or the lowest number if the gap is too long for that.</summary>
    [MethodImpl(Jit.Hot)]
    private int ScoreWithDeletion(Point from, int columns)
    {
        aligner.Scoring = locus.Errors.Costs;
        int deleted = Math.Max(0, columns - Rows);
        if (deleted > LongestDeletion)
        {
            return int.MinValue;
        }

        Gap gap = Gap.Between(0, columns, columns, Rows);
        if (!aligner.CanFill(gap))
        {
            return int.MinValue;
        }

        byte* bases = locus.Fetch(from.Target, columns + Rows, fetched);
        new ReadOnlySpan<byte>(locus.Query + from.Query, Rows).CopyTo(new Span<byte>(bases + columns, Rows));
        return aligner.Sweep(gap, bases) + aligner.Scoring.GapCost(deleted) - CostOfIndel(deleted);
    }

    /// <summary>As an error of the read, or as a difference between the genomes, whichever is likelier.</summary>
    [MethodImpl(Jit.Inline)]
    private int CostOfIndel(int length) => Math.Min(locus.Errors.Costs.GapCost(length), IndelCost + (length / 2));
}
