using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Depth along the reference, and by contig.</summary>
internal static class CoverageSection
{
    private const int MostColumns = 500;
    private const int MostRows = 25;

    public static void Write(ReportPage page, CoverageTally coverage)
    {
        if (coverage.Contigs.Any(contig => contig.CoveredBases > 0))
        {
            WriteDepth(page, coverage.Contigs);
            WriteContigs(page, coverage.Contigs);
        }
    }

    private static void WriteDepth(ReportPage page, IReadOnlyList<ContigCoverage> contigs)
    {
        long length = contigs.Sum(contig => (long)contig.Length);
        double[] depths = new double[Math.Min(MostColumns, length)];
        double width = (double)length / depths.Length;
        long offset = 0;
        foreach (ContigCoverage contig in contigs)
        {
            contig.AddDepths(depths, offset, width);
            offset += contig.Length;
        }

        // One collapsed repeat or plasmid would otherwise flatten everything else.
        double[] covered = [.. depths.Where(depth => depth > 0).Order()];
        Axis depthAxis = Axis.Linear("Depth", 0, Math.Min(covered[^1], 2 * covered[covered.Length * 98 / 100]), depth => depth < 1 ? Number(depth, "0.######") : Short(depth));
        var chart = new Chart(Axis.Positions("Position (bases)", length), depthAxis, Chart.FullWidth, 220);
        offset = 0;
        foreach (ContigCoverage contig in contigs)
        {
            chart.Column(offset, offset += contig.Length, contig.Name);
        }

        chart.Area([.. depths.SelectMany((depth, i) => new[] { (i * width, depth), ((i + 1) * width, depth) })], "c0");
        double mean = (double)contigs.Sum(contig => contig.CoveredBases) / length;
        string cut = covered[^1] > depthAxis.High ? $" Peaks of up to {Depth(covered[^1])} are cut off." : "";
        page.Figure("Coverage", $"Mean depth {Depth(mean)} over {Bases(length)} in {Count(contigs.Count, "contig")}, in steps of {Bases(width)}.{cut}", chart, wide: true);
    }

    private static void WriteContigs(ReportPage page, IReadOnlyList<ContigCoverage> contigs)
    {
        ContigCoverage[] ranked = [.. contigs.OrderByDescending(contig => contig.CoveredBases)];
        List<(string Name, long Length, long Alignments, long Bases)> rows =
            [.. ranked.Take(MostRows).Select(contig => (contig.Name, (long)contig.Length, contig.AlignmentCount, contig.CoveredBases))];
        if (ranked.Length > MostRows)
        {
            ContigCoverage[] rest = ranked[MostRows..];
            rows.Add((Count(rest.Length, "other contig"), rest.Sum(c => (long)c.Length), rest.Sum(c => c.AlignmentCount), rest.Sum(c => c.CoveredBases)));
        }

        double[] depths = [.. rows.Select(row => (double)row.Bases / Math.Max(row.Length, 1))];
        page.Table(
            "Coverage by contig",
            $"Primary and supplementary alignments, which reach {Number(contigs.Count(contig => contig.AlignmentCount > 0))} of {Count(contigs.Count, "contig")}.",
            ["Contig", "Length", "Alignments", "Aligned bases", "Mean depth"],
            rows.Select((row, i) => (new[] { row.Name, Number(row.Length), Number(row.Alignments), Number(row.Bases), Depth(depths[i]) }, (double?)depths[i] / depths.Max())));
    }

    private static string Depth(double depth) => Number(depth, depth < 1 ? "0.####" : "#,0.0") + "×";
}
