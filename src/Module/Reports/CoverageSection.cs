using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Depth along the reference, and by contig.</summary>
internal sealed class CoverageSection
{
    private const int MostColumns = 500;
    private const int MostRows = 25;
    private const int MostWindows = 4 * MostColumns;

    /// <summary>
    /// A contig with under this share of the best contig's depth, and of all aligned bases, is not drawn.
    /// </summary>
    private const double StrayShare = 0.01;

    private readonly CoverageTally coverage;
    private long knownLength;
    private int knownCount;

    public CoverageSection() => coverage = new CoverageTally(new(WindowSize, CountsBreadth: false));

    /// <summary>The length of the contigs that some alignment reaches.</summary>
    public long ReachedLength => coverage.Contigs.Where(track => track.ReadCount > 0).Sum(track => (long)track.Contig.Length);

    public void Add(ReadAlignment alignment) => coverage.Add(alignment);

    public void Write(ReportPage page)
    {
        if (coverage.Contigs.Any(track => track.DepthSum > 0))
        {
            WriteDepth(page, coverage.Contigs);
            WriteContigs(page, coverage.Contigs);
        }
    }

    /// <summary>
    /// The contigs worth drawing. A long one with no reads, or a few strays, would leave no room for the rest.
    /// </summary>
    private static CoverageTrack[] WithReads(IReadOnlyList<CoverageTrack> tracks)
    {
        static double MeanDepth(CoverageTrack track) => (double)track.DepthSum / Math.Max(1, track.Contig.Length);
        double leastDepth = StrayShare * MeanDepth(tracks.MaxBy(track => track.DepthSum)!);
        double leastBases = StrayShare * tracks.Sum(track => track.DepthSum);
        return [.. tracks.Where(track => MeanDepth(track) >= leastDepth || track.DepthSum >= leastBases)];
    }

    private static string LeftOut(CoverageTrack[] tracks) => tracks switch
    {
        [] => "",
        [{ } only] =>
            $" Left out, for having no reads or hardly any: {only.Contig.Name} ({Bases(only.Contig.Length)}).",
        _ => $" Left out, for having no reads or hardly any: {Count(tracks.Length, "contig")} "
            + $"({Bases(tracks.Sum(track => (double)track.Contig.Length))}).",
    };

    private static void WriteDepth(ReportPage page, IReadOnlyList<CoverageTrack> all)
    {
        CoverageTrack[] tracks = WithReads(all);
        long length = tracks.Sum(track => (long)track.Contig.Length);
        double[] depths = new double[Math.Min(MostColumns, length)];
        double width = (double)length / depths.Length;
        long offset = 0;
        foreach (CoverageTrack track in tracks)
        {
            Spread(track, offset, depths, width);
            offset += track.Contig.Length;
        }

        // One collapsed repeat or plasmid would otherwise flatten everything else.
        double[] covered = [.. depths.Where(depth => depth > 0).Order()];
        Axis depthAxis = Axis.Linear("Depth", 0, Math.Min(covered[^1], 2 * covered[covered.Length * 98 / 100]), depth => depth < 1 ? Number(depth, "0.######") : Short(depth));
        var chart = new Chart(Axis.Positions("Position (bases)", length), depthAxis, Chart.FullWidth, 220);
        offset = 0;
        foreach (CoverageTrack track in tracks)
        {
            chart.Column(offset, offset += track.Contig.Length, track.Contig.Name);
        }

        chart.Area([.. depths.SelectMany((depth, i) => new[] { (i * width, depth), ((i + 1) * width, depth) })], "c0");
        double mean = (double)tracks.Sum(track => track.DepthSum) / length;
        string cut = covered[^1] > depthAxis.High ? $" Peaks of up to {Depth(covered[^1])} are cut off." : "";
        page.Figure(
            "Coverage",
            $"Mean depth {Depth(mean)} over {Bases(length)} in {Count(tracks.Length, "contig")}, in steps of "
                + $"{Bases(width)}. Depth counts the reads with a base at a position, so not those with a deletion or "
                + $"an intron.{cut}{LeftOut([.. all.Except(tracks)])}",
            chart,
            wide: true);
    }

    /// <summary>Adds a contig's share to the mean depths of columns of <paramref name="width"/> bases, where it starts at <paramref name="offset"/>.</summary>
    private static void Spread(CoverageTrack track, long offset, double[] depths, double width)
    {
        for (int window = 0; track.DepthSum > 0 && window < track.WindowCount; window++)
        {
            double from = offset + ((long)window * track.WindowSize), to = Math.Min(from + track.WindowSize, offset + track.Contig.Length);
            for (int column = (int)(from / width); column < depths.Length && column * width < to; column++)
            {
                double overlap = Math.Min(to, (column + 1) * width) - Math.Max(from, column * width);
                depths[column] += track.DepthSumOf(window) * overlap / (to - from) / width;
            }
        }
    }

    private static void WriteContigs(ReportPage page, IReadOnlyList<CoverageTrack> tracks)
    {
        (string Name, long Length, long Alignments, long DepthSum)[] ranked =
            [.. tracks.OrderByDescending(track => track.DepthSum).Select(track => (track.Contig.Name, (long)track.Contig.Length, track.ReadCount, track.DepthSum))];
        List<(string Name, long Length, long Alignments, long DepthSum)> rows = [.. ranked.Take(MostRows)];
        if (ranked.Length > MostRows)
        {
            var rest = ranked[MostRows..];
            rows.Add((Count(rest.Length, "other contig"), rest.Sum(row => row.Length), rest.Sum(row => row.Alignments), rest.Sum(row => row.DepthSum)));
        }

        double[] depths = [.. rows.Select(row => (double)row.DepthSum / Math.Max(row.Length, 1))];
        page.Table(
            "Coverage by contig",
            $"Reads lie on {Number(tracks.Count(track => track.ReadCount > 0))} of {Count(tracks.Count, "contig")}. "
                + "A read that is aligned in several parts counts once for each. Second-best places do not count.",
            ["Contig", "Length", "Alignments", "Mean depth"],
            rows.Select((row, i) => (new[] { row.Name, Number(row.Length), Number(row.Alignments), Depth(depths[i]) }, (double?)depths[i] / depths.Max())));
    }

    private static string Depth(double depth) =>
        (depth is > 0 and < 0.0001 ? "under 0.0001" : Number(depth, depth < 1 ? "0.####" : "#,0.0")) + "×";

    /// <summary>
    /// A quarter of a column if all contigs so far are drawn. Any one of them may be drawn alone, so each also gets
    /// windows of its own: the fewer the later it comes, which bounds the memory for a reference of many scaffolds.
    /// </summary>
    private int WindowSize(int contigLength)
    {
        int ownWindows = Math.Clamp(100 * MostWindows / ++knownCount, 1, MostWindows);
        return (int)Math.Max(1, Math.Min((knownLength += contigLength) / MostWindows, contigLength / ownWindows));
    }
}
