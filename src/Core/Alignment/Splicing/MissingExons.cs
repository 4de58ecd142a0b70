using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Decides which of the read bases that a junction leaves over are sought as an exon, and in which stretch of the
/// contig. What it finds is a proposal: a point at the exon's end. Rows are those of the junction's left edge.
/// </summary>
internal sealed unsafe class MissingExons(Junction junction, ExonSearch search, int maxIntron)
{
    private readonly ExonEdge left = junction.Left;
    private readonly ExonEdge right = junction.Right;

    /// <summary>At an end of the read, the rows before its tail.</summary>
    private int usable;

    /// <summary>
    /// After the junction has been placed with some score, an exon inside its intron that may do better.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Point? FindInner(Locus locus, Point from, int score)
    {
        if (!ExonEdge.IsReachable(left.BestExit + right.BestExit))
        {
            return null;
        }

        var rows = new Interval(left.FirstLikelyRow(), junction.Rows - right.FirstLikelyRow());
        var intron = new Interval(left.BestSite, -right.BestSite);
        int lastLeftOver = junction.Rows - right.BestRow;
        if (rows.Length < ShortestExon || intron.Length <= 2 * Intron.MinLength)
        {
            return null;
        }

        // Nearly every junction is so good that no exon could improve on it.
        bool areFewLeftOver = lastLeftOver - left.BestRow < SearchStep;
        if (areFewLeftOver && BestCase(rows) - Intron.CostOf(intron.Length) < score + ExonMargin)
        {
            return null;
        }

        // A few bases are an exon only if they fill the gap from site to site.
        if (rows.Length <= ExonSearch.MaxRows)
        {
            search.Start(score + ExonMargin - SearchSlack, enough: score + (2 * Convincing));
            SeekWhole(locus, from, rows, intron);
            if (search.Found is not null)
            {
                return search.Found;
            }
        }

        // More may be several exons, so the first is sought alone.
        search.Start(left.BestExit - SearchSlack, enough: left.BestExit + Convincing);
        for (int row = rows.Start; row < LongestEdge && !search.IsSettled; row += SearchStep)
        {
            if (lastLeftOver - Math.Max(row, left.BestRow) < ExonSearch.MaxRows / 2)
            {
                break;
            }

            // Shared words mostly lead to the exon at once. Only a short and noisy one needs every place tried.
            SeekStart(locus, from, new(row, rows.End), intron.End - Intron.MinLength, near: 0);
            SeekStart(locus, from, new(row, rows.End), intron.End - Intron.MinLength, near: intron.Length);
        }

        return search.Found;
    }

    /// <summary>After the left edge has followed the last exon, the score of ending the alignment with it.</summary>
    [MethodImpl(Jit.Hot)]
    public int ScoreOfStopping(Locus locus, Point from)
    {
        // Genomes are full of runs of A, so no exon is sought in or beyond a tail.
        int exonEnd = from.Query + Math.Max(0, left.PeakRow - ShortestExon);
        usable = PolyA.Start(locus.Query, exonEnd, locus.QueryEnd) - from.Query;
        int lastExit = Math.Min(left.PeakRow + EdgeBlur, usable - ShortestEndExon);
        left.ScoreExits(left.PeakRow - EdgeBlur - ShortestEndExon, lastExit);

        // A fusion or a leader joins at a splice site too, so a site that bases follow is no sign of a further exon.
        bool isAllExplained = !locus.HasNeighbour && usable - left.PeakRow < ShortestExon;
        return Math.Max(left.Peak + (isAllExplained ? EndBonus : 0), left.BestExit);
    }

    /// <summary>After <see cref="ScoreOfStopping"/>, a further exon that may do better.</summary>
    [MethodImpl(Jit.Hot)]
    public Point? FindOuter(Locus locus, Point from, int stopping)
    {
        if (!ExonEdge.IsReachable(left.BestExit))
        {
            return null;
        }

        // An adapter or a poor end is left over too. The better the splice site, the further the search goes.
        float range = EndRange * MathF.Pow(2, (left.BestExit - left.Peak) / 4f);
        int first = left.FirstLikelyRow();
        bool isLong = usable - left.BestRow >= SearchStep;
        range = isLong ? Math.Max(range, LeaderRange) : range;

        // Of a long exon the search sees only the start, which need not pay for more than its intron.
        int least = isLong ? left.BestExit : stopping + ExonMargin - EndBonus;
        search.Start(least - SearchSlack, enough: stopping + Convincing);
        SeekStart(locus, from, new(first, usable), EndOfRange(locus, range), NearRange);
        search.FindAfterKnownIntrons(left.BestSite);
        for (int step = 1; step < EndSteps && !search.IsSettled; step++)
        {
            var rows = new Interval(first + (step * SearchStep), usable);
            if (rows.Length >= SearchStep)
            {
                SeekStart(locus, from, rows, EndOfRange(locus, LeaderRange), NearRange);
            }
        }

        return search.Found;
    }

    private int EndOfRange(Locus locus, float range) =>
        (int)Math.Min(left.BestSite + (long)Math.Min(maxIntron, range), locus.TargetEnd);

    /// <summary>
    /// The most that an exon among some rows could make of the junction: no error, and an intron for free.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int BestCase(Interval rows)
    {
        int best = ExonEdge.Unreachable;
        int entry = ExonEdge.Unreachable;
        for (int start = rows.Start, end = start + ShortestExon; end <= rows.End; start++, end++)
        {
            entry = Math.Max(entry, left.ExitAt(start) - (ErrorModel.Match * start));
            best = Math.Max(best, entry + (ErrorModel.Match * end) + right.ExitAt(junction.Rows - end));
        }

        return best;
    }

    /// <summary>Searches for an exon that starts at an exit of the left edge and ends at one of the right.</summary>
    [MethodImpl(Jit.Hot)]
    private void SeekWhole(Locus locus, Point from, Interval rows, Interval intron)
    {
        Span<int> entries = (stackalloc int[ExonSearch.MaxRows + 1])[..(rows.Length + 1)];
        Span<int> exits = (stackalloc int[ExonSearch.MaxRows + 1])[..(rows.Length + 1)];
        for (int n = 0; n < entries.Length; n++)
        {
            entries[n] = left.ExitAt(rows.Start + n);
            exits[n] = right.ExitAt(junction.Rows - rows.Start - n);
        }

        search.FindWhole(locus, from.Query + rows.Start, entries, exits, intron);
    }

    /// <summary>
    /// Searches for an exon that starts among the first of some rows, perhaps after bases that fit nowhere.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SeekStart(Locus locus, Point from, Interval rows, int end, int near)
    {
        Span<int> entries = (stackalloc int[ExonSearch.MaxRows + 1])[..(Math.Min(rows.Length, ExonSearch.MaxRows) + 1)];
        for (int n = 0; n < entries.Length; n++)
        {
            int row = rows.Start + n;
            int afterForeign = row > left.BestRow ? left.BestExit - ForeignCost : ExonEdge.Unreachable;
            entries[n] = Math.Max(left.ExitAt(row), afterForeign);
        }

        search.FindStart(locus, from.Query + rows.Start, entries, new Interval(left.BestSite, end), near);
    }
}
