using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Follows an exon from a point inside it into the intron, and tells for each number of read bases the best score of
/// leaving the exon after them. Only the ends of an intron matter, so its length costs no time.
/// </summary>
internal sealed unsafe class ExonEdge(SiteScorer sites, VectorWidth width)
{
    public const int Unreachable = -100_000;

    private const int Band = SweepAligner.NarrowBand;

    private readonly SweepAligner sweep = new(default, width);
    private readonly Buffer<byte> fetched = new();
    private readonly Buffer<byte> costs = new();
    private readonly Buffer<short> exits = new();
    private Locus? locus;
    private Point start;
    private SweepPeak peak;
    private byte* target;
    private int columns;
    private int rows;
    private int firstRow;
    private int lastRow;
    private int firstColumn;
    private int offset;

    /// <summary>The best score without an intron, and the read bases that it takes.</summary>
    public int Peak => peak.Score;

    public int PeakRow => peak.Query;

    /// <summary>After <see cref="ScoreExits"/>, the best score with a splice site, and its row.</summary>
    public int BestExit => ExitAt(BestRow);

    public int BestRow { get; private set; }

    public int BestSite => SiteOf(BestRow).Point.Target;

    public static bool IsReachable(int score) => score > Unreachable / 2;

    /// <summary>Aligns from a point, over at most so many bases of the contig and of the read.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(Locus along, Point from, int targetRoom, int queryRoom)
    {
        (locus, start) = (along, from);
        rows = Math.Min(queryRoom, SpliceSettings.LongestEdge);
        columns = Math.Min(targetRoom, Window.TargetReach(rows));
        target = along.Fetch(from.Target, columns + 1, fetched);
        sweep.Scoring = along.Errors.Costs;
        peak = sweep.Explore(target, columns, along.Query + from.Query, rows, Band, SpliceSettings.EdgeDrop);
    }

    /// <summary>Prepares <see cref="ExitAt"/> for some rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void ScoreExits(int fromRow, int toRow)
    {
        (firstRow, lastRow) = (Math.Max(0, fromRow), Math.Min(rows, toRow));

        // Anti-diagonal r holds the rows from r - first down to r - first - 31, so the exits are kept last row first.
        SweepBand band = sweep.Band;
        int from = band.FirstReaching(firstRow, peak.Diagonals);
        int to = band.FirstReaching(lastRow + Band, peak.Diagonals);
        short* best = exits.Reset(Math.Max(0, lastRow - firstRow) + (3 * Band)) + Band;
        exits.Span.Fill(short.MinValue);
        firstColumn = Math.Clamp(band.FirstOn(Math.Min(from, peak.Diagonals - 1)), 0, columns);
        int count = Math.Clamp(band.FirstOn(Math.Max(0, to - 1)) + Band, firstColumn + 1, columns + 1) - firstColumn;
        byte* cost = costs.Reset(count + (4 * Band)) + Band;
        offset = sites.PriceOpenings(locus!, start.Target + firstColumn, target + firstColumn, count, cost) - peak.Origin;
        new Span<byte>(cost + count, 2 * Band).Fill(byte.MaxValue);
        for (int r = from; r < to; r++)
        {
            int first = band.FirstOn(r);
            short* scores = band.ScoresOn(r);
            short* exit = best + lastRow - r + first;
            byte* price = cost + Math.Min(first, columns + Band) - firstColumn;
            for (int x = 0; x < Band; x += Vector256<short>.Count)
            {
                Vector256<short> score = Vector256.SubtractSaturate(Vector256.Load(scores + x), Vector256.WidenLower(Vector256.Load(price + x)).AsInt16());
                Vector256.Max(Vector256.Load(exit + x), score).Store(exit + x);
            }
        }

        BestRow = firstRow;
        for (int row = firstRow + 1; row <= lastRow; row++)
        {
            BestRow = best[lastRow - row] > best[lastRow - BestRow] ? row : BestRow;
        }
    }

    /// <summary>The best score of so many read bases followed by a splice site.</summary>
    [MethodImpl(Jit.Inline)]
    public int ExitAt(int row) => row < firstRow || row > lastRow || exits[Band + lastRow - row] < short.MinValue / 2 ? Unreachable : exits[Band + lastRow - row] + offset;

    /// <summary>The first row near the best whose exit may be the true one, given that the bases after it are an exon's too.</summary>
    [MethodImpl(Jit.Hot)]
    public int FirstLikelyRow()
    {
        int row = Math.Max(0, BestRow - (SpliceSettings.EdgeBlur / 3));
        while (ExitAt(row) + (sweep.Scoring.Match * (BestRow - row + 3)) < BestExit)
        {
            row++;
        }

        return row;
    }

    /// <summary>Where the exit of a row lies. The row must be reachable.</summary>
    [MethodImpl(Jit.Hot)]
    public Exit SiteOf(int row)
    {
        SweepBand band = sweep.Band;
        int wanted = exits[Band + lastRow - row];
        for (int r = band.FirstReaching(row, peak.Diagonals); r < peak.Diagonals && r - band.FirstOn(r) < row + Band; r++)
        {
            int column = r - row;
            if (column >= 0 && column <= columns && band.ScoresOn(r)[column - band.FirstOn(r)] is short score && score - costs[Band + column - firstColumn] == wanted)
            {
                return new Exit(new(start.Target + column, start.Query + row), score - peak.Origin, target[column], target[column + 1]);
            }
        }

        return new Exit(new(start.Target + columns, start.Query + row), Unreachable, 0, 0);
    }

    /// <param name="Score">Of the exon alone.</param>
    /// <param name="First">The intron's first two bases.</param>
    internal readonly record struct Exit(Point Point, int Score, byte First, byte Second);
}
