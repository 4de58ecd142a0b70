using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Depth along the reference, and by contig.</summary>
internal sealed class CoverageSection
{
    private const int MostColumns = 500;
    private const int MostRows = 25;

    private readonly CoverageTally coverage;
    private long knownLength;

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

    private static void WriteDepth(ReportPage page, IReadOnlyList<CoverageTrack> tracks)
    {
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
            $"Mean depth {Depth(mean)} over {Bases(length)} in {Count(tracks.Count, "contig")}, in steps of {Bases(width)}. Deletions and introns add none.{cut}",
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
            $"Primary and supplementary alignments, which reach {Number(tracks.Count(track => track.ReadCount > 0))} of {Count(tracks.Count, "contig")}.",
            ["Contig", "Length", "Alignments", "Mean depth"],
            rows.Select((row, i) => (new[] { row.Name, Number(row.Length), Number(row.Alignments), Depth(depths[i]) }, (double?)depths[i] / depths.Max())));
    }

    private static string Depth(double depth) => Number(depth, depth < 1 ? "0.####" : "#,0.0") + "×";

    /// <summary>The reference is at least as long as the contigs met so far, so these windows are at most a quarter of a column.</summary>
    private int WindowSize(int contigLength) => (int)Math.Clamp((knownLength += contigLength) / (4 * MostColumns), 1, int.MaxValue);
}
