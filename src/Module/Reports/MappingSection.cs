using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>The part of a report that a <see cref="MappingSummary"/> is enough for.</summary>
internal static class MappingSection
{
    private const int MostRuns = 200;

    public static void WriteOverview(ReportPage page, MappingSummary summary)
    {
        page.Tiles(Tiles(summary));
        if (summary.Tally.Shapes.Count > 0)
        {
            WriteShapes(page, summary.Tally.Shapes);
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
            select (new[] { $"{reason}: {Explain(reason)}", Number(count) }, (double?)count / summary.UnmappedCount);
        page.Table("Unmapped reads", $"Why {Count(summary.UnmappedCount, "read")} found no place.", ["Reason", "Reads"], rows);
    }

    public static void WriteRuns(ReportPage page, IReadOnlyList<MappingSummary> runs) => page.Table(
        "Runs",
        runs.Count > MostRuns ? $"The first {MostRuns} of {Count(runs.Count, "run")}; the figures above cover them all." : "The figures above are their sum.",
        ["Run", "Reads", "Mapped", "Bases", "Aligned bases", "Gap-compressed identity", "N50", "Correct", "Wrong", "Seconds"],
        runs.Take(MostRuns).Select((run, i) => (
            new[]
            {
                Path.GetFileName(run.Path) ?? $"Run {i + 1}", Number(run.ReadCount), Percent(run.MappedFraction), Bases(run.BaseCount),
                Bases(run.AlignedBaseCount), Percent(run.GapCompressedIdentity), Bases(run.N50), Number(run.CorrectCount), Number(run.WrongCount),
                Number(run.Seconds, "#,0.00"),
            },
            (double?)null)));

    private static IEnumerable<(string, string, string)> Tiles(MappingSummary summary)
    {
        yield return ("Reads", Number(summary.ReadCount), $"N50 {Bases(summary.N50)}");
        yield return ("Mapped", Percent(summary.MappedFraction), $"{Number(summary.UnmappedCount)} unmapped");
        yield return ("Aligned bases", Bases(summary.AlignedBaseCount), $"of {Bases(summary.BaseCount)}");
        yield return ("Gap-compressed identity", Percent(summary.GapCompressedIdentity), $"median read {Percent(summary.MedianGapCompressedIdentity)}");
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

    private static void WriteShapes(ReportPage page, Histogram shapes)
    {
        const int Stride = MappingTally.IdentityCells + 1;
        List<(int Length, int Identity, long Count)> cells = [];
        for (int key = shapes.Next(0); key >= 0; key = shapes.Next(key + 1L))
        {
            cells.Add((key / Stride, Math.Min(key % Stride, MappingTally.IdentityCells - 1), shapes[key]));
        }

        // A few poor reads would squeeze the rest into a corner. Rows are then joined until about fifty remain.
        long passed = 0;
        int lowest = cells.OrderBy(cell => cell.Identity).First(cell => (passed += cell.Count) > shapes.Count / 500).Identity;
        cells.RemoveAll(cell => cell.Identity < lowest);
        int rows = ((cells.Max(cell => cell.Identity) - lowest) / 50) + 1;
        cells = [.. cells.GroupBy(cell => (cell.Length, Identity: cell.Identity / rows * rows)).Select(g => (g.Key.Length, g.Key.Identity, g.Sum(cell => cell.Count)))];

        static double Length(int cell) => Math.Pow(10, (double)cell / MappingTally.CellsPerDecade);
        static double Identity(int cell) => Math.Min(1, (double)cell / MappingTally.IdentityCells);
        var chart = new Chart(
            Axis.Logarithmic("Read length (bases)", Length(cells.Min(cell => cell.Length)), Length(cells.Max(cell => cell.Length) + 1)),
            Axis.Linear("Gap-compressed identity", Identity(cells.Min(cell => cell.Identity)), Identity(cells.Max(cell => cell.Identity) + rows), share => Percent(share), 0.002));
        long fullest = cells.Max(cell => cell.Count);
        foreach ((int length, int identity, long count) in cells)
        {
            double shade = 0.1 + (0.9 * Math.Pow((double)count / fullest, 0.6));
            chart.Box(Length(length), Length(length + 1), Identity(identity), Identity(identity + rows), "cell c0", Count(count, "read"), shade);
        }

        long hidden = shapes.Count - cells.Sum(cell => cell.Count);
        string cut = hidden > 0 ? $" Not shown: {Count(hidden, "read")} of lower identity." : "";
        page.Figure("Identity against length", $"The fullest cell holds {Count(fullest, "read")}.{cut}", chart);
    }

    private static void WriteQualities(ReportPage page, MappingSummary summary)
    {
        // SAM's 255 means that the quality is not known.
        MappingQualityCount[] rows = [.. summary.GetMappingQualityCounts().Where(row => row.MappingQuality != 255)];
        if (rows.Length == 0)
        {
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

        page.Figure("Mapping quality", $"{Percent((double)summary.Q60Count / summary.MappedCount)} of mapped reads have MAPQ 60 or more.", chart);
    }

    private static string Explain(UnmappedReason reason) => reason switch
    {
        UnmappedReason.TooShort => "shorter than one seed",
        UnmappedReason.NoSeedHits => "no seed is in the reference",
        UnmappedReason.Repetitive => "its seeds are too frequent",
        UnmappedReason.NoChain => "too few seeds line up",
        UnmappedReason.LowScore => "the bases align too poorly",
        _ => "the file gives no reason",
    };
}
