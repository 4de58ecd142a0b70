using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>
/// Charts of the lengths, qualities and yield of reads. One that would have a single bar becomes a sentence.
/// </summary>
internal static class ReadCharts
{
    private const int BarsBetweenTicks = 10;
    private const int CurvePoints = 200;
    private const string LengthTitle = "Read length (bases)";
    private const string QualityScale =
        "Quality is the basecaller's own estimate. Q10 means one wrong base in 10, Q20 one in 100, and "
            + "Q30 one in 1,000.";

    public static void Write(ReportPage page, SequenceSummary reads)
    {
        if (LengthCells.Of(reads.MinLength) == LengthCells.Of(reads.MaxLength))
        {
            string range = reads.MinLength == reads.MaxLength ? "" : $"{Number(reads.MinLength)} to ";
            page.Finding(
                "Read lengths",
                "The reads hardly differ in length.",
                $"Every read has {range}{Count(reads.MaxLength, "base")}.");
        }
        else
        {
            WriteLengths(page, reads);
            WriteBasesByLength(page, reads);
            WriteYieldByLength(page, reads);
        }

        if (reads.Tally.BasesByMinute.Count > 1)
        {
            WriteYieldOverTime(page, reads);
        }

        if (reads.Tally.Qualities.Count > 0)
        {
            WriteQualities(page, reads.Tally);
        }
    }

    /// <summary>Every bar is as wide as the others, and holds whole lengths.</summary>
    private static void WriteLengths(ReportPage page, SequenceSummary reads)
    {
        // A few giants would squeeze all other reads into the first bar.
        Histogram lengths = reads.Tally.Lengths;
        long passed = 0;
        int usual = lengths.Entries().First(entry => (passed += entry.Count) >= 0.995 * reads.Count).Value;
        Axis axis = Axis.Linear(LengthTitle, 0, usual + 1.0, leastStep: BarsBetweenTicks);
        double width = (axis.Ticks[1] - axis.Ticks[0]) / BarsBetweenTicks;
        KeyValuePair<int, long>[] bars =
        [
            .. lengths.Entries().Where(entry => entry.Value < axis.High)
                .AggregateBy(entry => (int)(entry.Value / width), 0L, (sum, entry) => sum + entry.Count),
        ];
        var chart = new Chart(axis, Axis.Linear("Reads", 0, bars.Max(bar => bar.Value), leastStep: 1));
        foreach ((int bar, long count) in bars)
        {
            double from = bar * width, to = from + width;
            chart.Box(
                from, to, 0, count, "cell c0", $"{Number(from)} to {Number(to - 1)} bases: {Count(count, "read")}");
        }

        long hidden = reads.Count - bars.Sum(bar => bar.Value);
        string cut = hidden > 0 ? $" Not shown: {Count(hidden, "read")} of {Bases(axis.High)} or more." : "";
        page.Figure("Read lengths", $"The number of reads of each length.{cut}", chart);
    }

    private static void WriteBasesByLength(ReportPage page, SequenceSummary reads)
    {
        KeyValuePair<int, long>[] bars = [.. BasesBy(reads, LengthCells.Of)];
        var chart = new Chart(
            LengthAxis(bars[0].Key, bars[^1].Key), Axis.Linear("Bases", 0, bars.Max(bar => bar.Value), leastStep: 1));
        foreach ((int cell, long bases) in bars)
        {
            double from = LengthCells.Start(cell), to = LengthCells.Start(cell + 1);
            chart.Box(from, to, 0, bases, "cell c0", $"Reads of {Bases(from)} to {Bases(to)} hold {Bases(bases)}");
        }

        const string Note = "The bases in reads of each length, on a logarithmic axis.";
        page.Figure("Bases by read length", Note, chart);
    }

    private static void WriteYieldByLength(ReportPage page, SequenceSummary reads)
    {
        Axis axis = Axis.Linear("Shortest read that is kept (bases)", 0, reads.MaxLength, leastStep: 1);
        List<(double, double)> points = [(0, reads.BaseCount)];
        long left = reads.BaseCount;
        foreach ((int step, long bases) in BasesBy(reads, length => (int)(length * (double)CurvePoints / axis.High)))
        {
            points.Add((step * axis.High / CurvePoints, left));
            points.Add(((step + 1) * axis.High / CurvePoints, left -= bases));
        }

        var chart = new Chart(axis, Axis.Linear("Bases", 0, reads.BaseCount, leastStep: 1));
        chart.Line(points, "c0");
        chart.Dot(reads.N50, reads.BaseCount / 2.0, "c1", $"N50: {Count(reads.N50, "base")}");
        page.Figure(
            "Yield by length", "The bases that are left if shorter reads are dropped. The dot marks the N50.", chart);
    }

    private static void WriteYieldOverTime(ReportPage page, SequenceSummary reads)
    {
        KeyValuePair<long, long>[] minutes = [.. reads.Tally.BasesByMinute.OrderBy(minute => minute.Key)];
        long first = minutes[0].Key, span = minutes[^1].Key + 1 - first, step = (span / CurvePoints) + 1, sum = 0;
        List<(double, double)> points = [(0, 0)];
        foreach ((long steps, long bases) in minutes.AggregateBy(
            minute => (minute.Key - first) / step, 0L, (total, minute) => total + minute.Value))
        {
            points.Add((steps * step / 60.0, sum));
            points.Add((Math.Min((steps + 1) * step, span) / 60.0, sum += bases));
        }

        var chart = new Chart(
            Axis.Linear("Hours since the first read", 0, span / 60.0), Axis.Linear("Bases", 0, sum, leastStep: 1));
        chart.Line(points, "c0");
        string lack = sum < reads.BaseCount ? $" Reads without a start time add {Bases(reads.BaseCount - sum)}." : "";
        page.Figure(
            "Yield over time", $"The bases sequenced so far. The curve flattens as pores are lost.{lack}", chart);
    }

    private static void WriteQualities(ReportPage page, SequenceTally tally)
    {
        const int Stride = SequenceTally.ShapeStride, PerUnit = SequenceTally.QualityCells;
        (int Length, int Quality, long Count)[] cells =
            [.. tally.Shapes.Entries().Select(entry => (entry.Value / Stride, entry.Value % Stride, entry.Count))];
        int lowest = cells.Min(cell => cell.Quality), highest = cells.Max(cell => cell.Quality);
        if (lowest == highest)
        {
            string doubt = tally.Qualities.Count > 1 ? " Qualities that are all alike are often placeholders." : "";
            page.Finding("Read qualities", QualityScale + doubt, $"Every read has about Q{lowest / PerUnit}.");
            return;
        }

        // Cells are joined until about sixty remain.
        int joined = highest - lowest < 60 ? 1 : highest - lowest < 120 ? 2 : 4;
        double Start(int cell) => (double)(cell / joined * joined) / PerUnit;
        double width = (double)joined / PerUnit;
        Axis axis = Axis.Linear("Mean read quality", Start(lowest), Start(highest) + width, leastStep: 1);
        KeyValuePair<double, long>[] bars =
            [.. cells.AggregateBy(cell => Start(cell.Quality), 0L, (sum, cell) => sum + cell.Count)];
        var chart = new Chart(axis, Axis.Linear("Reads", 0, bars.Max(bar => bar.Value), leastStep: 1));
        foreach ((double from, long count) in bars)
        {
            chart.Box(from, from + width, 0, count, "cell c0", $"From Q{Number(from)}: {Count(count, "read")}");
        }

        page.Figure("Read qualities", QualityScale, chart);

        var map = new Chart(LengthAxis(cells[0].Length, cells[^1].Length), axis);
        KeyValuePair<(int Length, double Quality), long>[] boxes =
            [.. cells.AggregateBy(cell => (cell.Length, Start(cell.Quality)), 0L, (sum, cell) => sum + cell.Count)];
        long fullest = boxes.Max(box => box.Value);
        foreach (((int length, double quality), long count) in boxes)
        {
            map.Cell(
                LengthCells.Start(length), LengthCells.Start(length + 1), quality, quality + width, count, fullest);
        }

        page.Figure("Quality against length", Chart.ExplainCells(fullest), map);
    }

    /// <summary>The bases of the reads in each bin of length, the shortest first.</summary>
    private static IEnumerable<KeyValuePair<int, long>> BasesBy(SequenceSummary reads, Func<int, int> binOf) =>
        reads.Tally.Lengths.Entries()
            .AggregateBy(entry => binOf(entry.Value), 0L, (sum, entry) => sum + (entry.Value * entry.Count));

    private static Axis LengthAxis(int firstCell, int lastCell) =>
        Axis.Logarithmic(LengthTitle, LengthCells.Start(firstCell), LengthCells.Start(lastCell + 1));
}
