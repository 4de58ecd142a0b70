using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>The totals and tables of reads that have not been mapped. <see cref="ReadCharts"/> draws them.</summary>
internal static class ReadSection
{
    private const int MostInputs = 200;

    private static readonly int[] QualityLimits = [7, 10, 15, 20, 25, 30];

    public static void Write(ReportPage page, IReadOnlyList<SequenceSummary> inputs)
    {
        SequenceSummary total = SequenceSummary.Sum(inputs);
        page.Heading("Reads");
        if (total.Path is { } path)
        {
            page.Facts([("Input", path)]);
        }

        page.Tiles(Tiles(total));
        if (total.BaseCount > 0)
        {
            ReadCharts.Write(page, total);
            WriteLimits(page, total);
            WriteLongest(page, total);
        }

        if (inputs.Count > 1)
        {
            WriteInputs(page, inputs);
        }
    }

    /// <summary>Rounded down, so that a read just under Q20 does not seem to reach it.</summary>
    public static string Quality(double? quality) =>
        quality is double known ? "Q" + Number(Math.Floor(Math.Round(known * 10, 6)) / 10) : Unknown;

    private static IEnumerable<(string, string, string)> Tiles(SequenceSummary total)
    {
        yield return ("Reads", Number(total.Count), $"the longest has {Bases(total.MaxLength)}");
        yield return ("Yield", Bases(total.BaseCount), $"{Count(total.BaseCount, "base")}");
        yield return ("Read length N50", Bases(total.N50), "half of the bases are in reads this long or longer");
        yield return ("Median length", Bases(total.MedianLength), $"mean {Bases(total.MeanLength)}");
        yield return total.MeanQuality is null
            ? ("Median read quality", Unknown, "the reads have no qualities")
            : ("Median read quality", Quality(total.MedianQuality), $"all bases together {Quality(total.MeanQuality)}");
    }

    private static void WriteLimits(ReportPage page, SequenceSummary total)
    {
        SequenceTally tally = total.Tally;
        if (tally.Qualities.Count == 0)
        {
            return;
        }

        long without = total.Count - tally.Qualities.Count;
        page.Table(
            "Reads that reach a quality",
            "What would be left after a filter on the mean quality of each read."
                + (without > 0 ? $" Left out for lack of qualities: {Count(without, "read")}." : ""),
            ["Mean quality", "Reads", "Share", "Bases"],
            QualityLimits.Select(limit => (Cells(limit), (double?)null)),
            wide: false);

        string[] Cells(int limit)
        {
            long reads = tally.Qualities.CountFrom(limit * SequenceTally.QualitySteps);
            long bases = tally.BasesByQuality.CountFrom(limit * SequenceTally.QualitySteps);
            return [$"Q{limit} or more", Number(reads), Percent((double)reads / tally.Qualities.Count), Bases(bases)];
        }
    }

    private static void WriteLongest(ReportPage page, SequenceSummary total) => page.Table(
        "Longest reads",
        "A very long read of low quality is often noise rather than a molecule.",
        ["Read", "Bases", "Mean quality"],
        total.Tally.Longest.Select(
            read => (new[] { read.Name, Number(read.Length), Quality(read.MeanQuality) }, (double?)null)),
        wide: false);

    private static void WriteInputs(ReportPage page, IReadOnlyList<SequenceSummary> inputs)
    {
        double most = Math.Max(1, inputs.Max(input => input.BaseCount));
        string shown =
            inputs.Count > MostInputs ? $" The table has the first {MostInputs} of {Number(inputs.Count)}." : "";
        page.Table(
            "Inputs",
            $"The figures above cover all of these together. The bars compare their yields.{shown}",
            ["File or folder", "Reads", "N50", "Median quality", "Yield"],
            inputs.Take(MostInputs).Select(input => (Cells(input), (double?)(input.BaseCount / most))));

        static string[] Cells(SequenceSummary input) =>
        [
            Path.GetFileName(input.Path) ?? "Piped reads", Number(input.Count), Bases(input.N50),
            Quality(input.MedianQuality), Bases(input.BaseCount),
        ];
    }
}
