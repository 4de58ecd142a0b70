using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>The part of a report that a <see cref="MappingSummary"/> is enough for.</summary>
internal static class MappingSection
{
    private const int MostRuns = 200;

    /// <param name="noun">What was mapped: Reads or Contigs.</param>
    /// <param name="mayLackUnmapped">
    /// Whether the reads were counted from PAF, which seldom lists the unmapped ones.
    /// </param>
    public static void WriteOverview(ReportPage page, MappingSummary summary, string noun, bool mayLackUnmapped)
    {
        page.Tiles(Tiles(summary, noun, mayLackUnmapped));
        if (summary.Tally.Shapes.Count > 0)
        {
            WriteShapes(page, summary);
        }

        if (summary.MappedCount > 0)
        {
            WriteQualities(page, summary);
        }
    }

    public static void WriteReasons(ReportPage page, MappingSummary summary)
    {
        if (summary.UnmappedCount == 0)
        {
            return;
        }

        IEnumerable<(string[], double?)> rows =
            from reason in Enum.GetValues<UnmappedReason>()
            let count = summary.GetUnmappedCount(reason)
            where count > 0
            orderby count descending
            select (new[] { $"{Explain(reason)} ({reason})", Number(count) }, (double?)count / summary.UnmappedCount);
        page.Table(
            "Unmapped reads",
            $"Why {Count(summary.UnmappedCount, "read")} did not map. A seed is a short exact match, from which a "
                + "search starts.",
            ["Reason", "Reads"],
            rows);
    }

    /// <summary>A table of the runs, if there are several.</summary>
    public static void WriteRuns(ReportPage page, IReadOnlyList<MappingSummary> runs)
    {
        if (runs.Count < 2)
        {
            return;
        }

        string shown = runs.Count > MostRuns ? $" The table has the first {MostRuns} of {Number(runs.Count)}." : "";
        page.Table(
            "Runs",
            "The figures above cover all of these together. Correct and wrong places are known only for "
                + $"simulated reads.{shown}",
            [
                "Run", "Sequences", "Mapped", "Bases", "Aligned bases", "Gap-compressed identity", "N50", "Correct",
                "Wrong", "Seconds",
            ],
            runs.Take(MostRuns).Select((run, i) => (Cells(run, i), (double?)null)));

        static string[] Cells(MappingSummary run, int i) =>
        [
            Path.GetFileName(run.Path) ?? $"Run {i + 1}", Number(run.ReadCount), Percent(run.MappedFraction),
            Bases(run.BaseCount), Bases(run.AlignedBaseCount), Percent(run.GapCompressedIdentity), Bases(run.N50),
            Number(run.CorrectCount), Number(run.WrongCount), Number(run.Seconds, "#,0.00"),
        ];
    }

    private static IEnumerable<(string, string, string)> Tiles(
        MappingSummary summary, string noun, bool mayLackUnmapped)
    {
        yield return (noun, Number(summary.ReadCount), $"N50 {Bases(summary.N50)}");
        yield return mayLackUnmapped && summary.UnmappedCount == 0
            ? ("Mapped", Unknown, "the PAF lists only mapped reads")
            : ("Mapped", Percent(summary.MappedFraction), $"{Number(summary.UnmappedCount)} unmapped");
        string aligned = Percent((double)summary.AlignedBaseCount / summary.BaseCount);
        yield return ("Aligned bases", Bases(summary.AlignedBaseCount), $"{aligned} of {Bases(summary.BaseCount)}");
        yield return (
            "Gap-compressed identity",
            Percent(summary.GapCompressedIdentity),
            $"median {Percent(summary.MedianGapCompressedIdentity)}");
        if (summary.SplicedCount > 0)
        {
            yield return ("Spliced", Percent((double)summary.SplicedCount / summary.MappedCount), "of the mapped reads");
        }

        if (summary.WrongCount is long wrong)
        {
            yield return ("Wrongly placed", Number(wrong), $"{Number(summary.WrongQ60Count)} at MAPQ 60");
        }

        if (summary.BasesPerSecond is double speed)
        {
            yield return ("Time", Number(summary.Seconds, "#,0.00") + " s", Bases(speed) + "/s");
        }
    }

    private static void WriteShapes(ReportPage page, MappingSummary summary)
    {
        const string Title = "Identity against length";
        const string Meaning =
            "Gap-compressed identity is the share of matching bases, with a gap of any length as one difference.";
        const int Stride = MappingTally.IdentityCells + 1;
        Histogram shapes = summary.Tally.Shapes;
        List<(int Length, int Identity, long Count)> cells =
        [
            .. shapes.Entries().Select(entry =>
                (entry.Value / Stride, Math.Min(entry.Value % Stride, MappingTally.IdentityCells - 1), entry.Count)),
        ];
        if (cells.Count == 1)
        {
            string length = Bases(LengthCells.Start(cells[0].Length));
            string identity = Percent(summary.MedianGapCompressedIdentity);
            page.Finding(Title, Meaning, $"Whatever mapped is about {length} long and {identity} identical.");
            return;
        }

        // A few poor reads would squeeze the rest into a corner. Rows are then joined until about fifty remain.
        long passed = 0;
        int lowest = cells.OrderBy(cell => cell.Identity).First(cell => (passed += cell.Count) > shapes.Count / 500).Identity;
        cells.RemoveAll(cell => cell.Identity < lowest);
        int rows = ((cells.Max(cell => cell.Identity) - lowest) / 50) + 1;
        cells = [.. cells.GroupBy(cell => (cell.Length, Identity: cell.Identity / rows * rows)).Select(g => (g.Key.Length, g.Key.Identity, g.Sum(cell => cell.Count)))];

        static double Length(int cell) => LengthCells.Start(cell);
        static double Identity(int cell) => Math.Min(1, (double)cell / MappingTally.IdentityCells);
        var chart = new Chart(
            Axis.Logarithmic("Read length (bases)", Length(cells.Min(cell => cell.Length)), Length(cells.Max(cell => cell.Length) + 1)),
            Axis.Linear("Gap-compressed identity", Identity(cells.Min(cell => cell.Identity)), Identity(cells.Max(cell => cell.Identity) + rows), share => Percent(share), 0.002));
        long fullest = cells.Max(cell => cell.Count);
        foreach ((int length, int identity, long count) in cells)
        {
            chart.Cell(
                Length(length), Length(length + 1), Identity(identity), Identity(identity + rows), count, fullest);
        }

        long hidden = shapes.Count - cells.Sum(cell => cell.Count);
        string cut = hidden > 0 ? $" Not shown: {Count(hidden, "read")} of lower identity." : "";
        page.Figure(Title, $"{Meaning} {Chart.ExplainCells(fullest)}{cut}", chart);
    }

    private static void WriteQualities(ReportPage page, MappingSummary summary)
    {
        // SAM's 255 means that the quality is not known.
        MappingQualityCount[] rows = [.. summary.GetMappingQualityCounts().Where(row => row.MappingQuality != 255)];
        if (rows.Length == 0)
        {
            return;
        }

        const string Title = "Mapping quality";
        const string Meaning = "MAPQ says how sure a read's place is: 0 means that another place fits as well, and 60 "
            + "that none comes close.";
        if (rows is [{ } only])
        {
            page.Finding(Title, Meaning, $"Every mapped read has MAPQ {only.MappingQuality}.");
            return;
        }

        Axis qualities = Axis.Linear("MAPQ", 0, Math.Max(60, rows[0].MappingQuality));
        Axis reads = Axis.Logarithmic("Reads", 1, Math.Max(10, rows.Max(row => row.ReadCount)));
        var chart = new Chart(qualities with { Low = -1, High = qualities.High + 1 }, reads with { Low = 0.6 });
        foreach (MappingQualityCount row in rows)
        {
            double from = row.MappingQuality - 0.4, to = row.MappingQuality + 0.4;
            chart.Box(from, to, 0, row.ReadCount, "c0", $"MAPQ {row.MappingQuality}: {Count(row.ReadCount, "read")}");
            if (row.WrongCount is > 0 and long wrong)
            {
                chart.Box(from, to, 0, wrong, "c1", $"MAPQ {row.MappingQuality}: {Number(wrong)} of {Number(row.ReadCount)} wrong");
            }
        }

        if (summary.WrongCount > 0)
        {
            chart.Key("c0", "all reads");
            chart.Key("c1", "wrongly placed");
        }

        double sure =
            (double)rows.Where(row => row.MappingQuality >= 60).Sum(row => row.ReadCount) / summary.MappedCount;
        page.Figure(Title, $"{Meaning} {Percent(sure)} of the mapped reads reach 60.", chart);
    }

    private static string Explain(UnmappedReason reason) => reason switch
    {
        UnmappedReason.TooShort => "The read is shorter than one seed",
        UnmappedReason.NoSeedHits => "None of its seeds is in the reference",
        UnmappedReason.Repetitive => "Its seeds occur too often in the reference to place it",
        UnmappedReason.NoChain => "Too few of its seeds line up in one place",
        UnmappedReason.LowScore => "Its seeds line up, but the bases between them match too poorly",
        _ => "The file gives no reason",
    };
}
