using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Follows an exon from a point inside it into the intron. For each row, which is a number of read bases, it tells the
/// best exit: the score of those bases and a splice site after them. So an intron's length costs no time.
/// </summary>
internal sealed unsafe class ExonEdge(SiteScorer sites, VectorWidth width)
{
    /// <summary>A score that stays far below any other when a few are added to it.</summary>
    public const int Unreachable = -100_000;

    /// <summary>Enough for the number of any row.</summary>
    private const int RowBits = 12;
    private const int Margin = EdgeAligner.Margin;

    private readonly EdgeAligner aligner = new(width);
    private readonly Buffer<byte> fetched = new();
    private readonly Buffer<byte> siteCosts = new();

    /// <summary>Last row first, between margins, and still without <see cref="topSite"/>.</summary>
    private readonly Buffer<short> exits = new();
    private Locus locus = null!;
    private Point start;
    private byte* target;
    private byte* costByColumn;
    private int columns;
    private int rows;
    private int firstRow;
    private int lastRow;

    /// <summary>The score of a site that costs nothing.</summary>
    private int topSite;

    /// <summary>The best score without an intron.</summary>
    public int Peak => aligner.Peak.Score;

    public int PeakRow => aligner.Peak.Row;

    /// <summary>After <see cref="ScoreExits"/>, the row of the best exit.</summary>
    public int BestRow { get; private set; }

    public int BestExit { get; private set; }

    /// <summary>Where on the contig the best exit's intron starts.</summary>
    public int BestSite => SiteOf(BestRow).Point.Target;

    public static bool IsReachable(int score) => score > Unreachable / 2;

    /// <summary>Aligns from a point, over at most so many bases of the contig and of the read.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(Locus along, Point from, int targetRoom, int queryRoom)
    {
        locus = along;
        start = from;
        rows = Math.Min(queryRoom, LongestEdge);
        columns = Math.Min(targetRoom, Window.TargetReach(rows));
        target = along.Fetch(from.Target, columns + 1, fetched);
        aligner.Run(new(target, columns), new(along.Query + from.Query, rows), along.Errors.Costs, EdgeDrop);
    }

    /// <summary>Prepares <see cref="ExitAt"/> for some rows, on the strand that the locus assumes.</summary>
    [MethodImpl(Jit.Hot)]
    public void ScoreExits(int fromRow, int toRow)
    {
        firstRow = Math.Max(0, fromRow);
        lastRow = Math.Min(rows, toRow);
        (BestRow, BestExit) = (firstRow, Unreachable);
        if (lastRow < firstRow)
        {
            return;
        }

        PriceSites();
        exits.Sized(lastRow - firstRow + (2 * Margin)).Fill(short.MinValue);
        short* exit = exits.Pointer + Margin;
        aligner.BestOfRows(firstRow, lastRow, costByColumn, exit);

        // One key holds the score and the place, so that the loop has no branch.
        int best = short.MinValue << RowBits;
        for (int n = 0; n <= lastRow - firstRow; n++)
        {
            best = Branchless.Max(best, (exit[n] << RowBits) + n);
        }

        BestRow = lastRow - (best & ((1 << RowBits) - 1));
        BestExit = ExitAt(BestRow);
    }

    /// <summary>The best score of so many read bases followed by a splice site.</summary>
    [MethodImpl(Jit.Inline)]
    public int ExitAt(int row)
    {
        int exit = row < firstRow || row > lastRow ? short.MinValue : exits.Pointer[Margin + lastRow - row];
        return exit == short.MinValue ? Unreachable : exit + topSite;
    }

    /// <summary>
    /// The first row near the best whose exit may be the true one. The bases after it count as matches too, since they
    /// would be the next exon's.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int FirstLikelyRow()
    {
        int row = Math.Max(0, BestRow - (EdgeBlur / 3));
        while (ExitAt(row) + (ErrorModel.Match * (BestRow - row)) + ForeignCost < BestExit)
        {
            row++;
        }

        return row;
    }

    /// <summary>Where the exit of a row lies. The row must be reachable.</summary>
    [MethodImpl(Jit.Hot)]
    public Exit SiteOf(int row)
    {
        int exit = ExitAt(row) - topSite;
        int column = aligner.ColumnOf(row, costByColumn, exit);
        var point = new Point(start.Target + column, start.Query + row);
        return new Exit(point, exit + costByColumn[column], target[column], target[column + 1]);
    }

    /// <summary>No intron starts in column 0, so that an exon has a base and two introns never touch.</summary>
    [MethodImpl(Jit.Inline)]
    private void PriceSites()
    {
        (int first, int end) = aligner.ColumnsOf(firstRow, lastRow);
        costByColumn = siteCosts.Reset(end - first + Margin) - first;
        int from = Math.Max(first, 1);
        int to = Math.Min(end, columns + 1);
        if (from < to)
        {
            topSite = sites.PriceOpenings(locus, start.Target + from, target + from, to - from, costByColumn + from);
        }

        siteCosts.Span[..Math.Min(from - first, siteCosts.Count)].Fill(byte.MaxValue);
        siteCosts.Span[Math.Max(0, to - first)..].Fill(byte.MaxValue);
    }

    /// <param name="Score">Of the exon alone.</param>
    /// <param name="First">The intron's first base.</param>
    /// <param name="Second">Its second.</param>
    internal readonly record struct Exit(Point Point, int Score, byte First, byte Second);
}
