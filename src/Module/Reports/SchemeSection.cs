using Syncmers.Theory;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>The part of a report that compares selection schemes.</summary>
internal static class SchemeSection
{
    private const int MostRows = 100;
    private const int MostDots = 5_000;
    private const int CurveSteps = 20;
    private const double LongestStroke = 0.051;

    public static void Write(ReportPage page, IReadOnlyList<SchemeMetrics> metrics)
    {
        // A series is one scheme, measured one way, at any number of mutation rates.
        IGrouping<string, SchemeMetrics>[] series = [.. metrics.GroupBy(Namer(metrics))];
        IGrouping<string, SchemeMetrics>[] drawn = [.. series.Take(Chart.ColourCount)];
        string limit = series.Length > drawn.Length ? $" The first {drawn.Length} of {Count(series.Length, "scheme")}." : "";
        double[] rates = [.. metrics.Select(item => item.MutationRate).Distinct().Order()];
        double middleRate = rates[rates.Length / 2];

        page.Heading("Selection schemes");
        WriteConservation(page, drawn, limit);
        WriteL2(page, series, middleRate);
        WriteDistances(page, drawn, middleRate, limit);
        page.Table(
            "Figures",
            "Compression is the number of k-mers for each one that is selected. The other figures describe the "
                + "conserved k-mers: those that are selected both before and after mutation. P90 is the distance "
                + "between them that 90% stay within, and P100 the longest."
                + (metrics.Count > MostRows ? $" The table has the first {MostRows} of {Number(metrics.Count)}." : ""),
            ["Scheme", "Method", "Mutation rate", "Compression", "Conservation", "Upper bound", "L2", "P90", "P100"],
            series.SelectMany(items => items.Select(item => (
                new[]
                {
                    items.Key, item.Method, Percent(item.MutationRate), Number(item.Compression, "#,0.00"), Number(item.Conservation, "0.0000"),
                    Number(item.ConservationUpperBound, "0.0000"), Number(item.L2, "#,0.00"), Number(item.P90), Number(item.P100),
                },
                (double?)null))).Take(MostRows));
    }

    private static Func<SchemeMetrics, string> Namer(IReadOnlyList<SchemeMetrics> metrics)
    {
        bool isRepeated = metrics.GroupBy(item => item.Scheme).Any(group => group.DistinctBy(item => (item.Method, item.Source)).Count() > 1);
        return item => isRepeated ? $"{item.Scheme} ({item.Method}, {item.Source})" : item.Scheme;
    }

    private static void WriteConservation(ReportPage page, IGrouping<string, SchemeMetrics>[] series, string limit)
    {
        double highest = series.Max(items => items.Max(item => item.MutationRate));
        Axis rates = Axis.Linear("Mutation rate", 0, Math.Max(highest, 0.25), rate => Percent(rate));
        double[] steps = [.. Enumerable.Range(0, CurveSteps + 1).Select(step => Math.Min(rates.High * step / CurveSteps, 0.99))];
        var chart = new Chart(rates, Axis.Linear("Conservation", 0, 1));
        foreach ((int colour, IGrouping<string, SchemeMetrics> items) in series.Index())
        {
            var scheme = new SelectionScheme(items.First().Scheme);
            double density = 1 / items.Average(item => item.Compression);
            chart.Line(density is > 0 and <= 1 ? steps.Select(rate => (rate, CleanRuns.UpperBound(scheme.K, density, rate))) : [], $"dashed c{colour}");

            // A straight line between distant rates would pass well above the true curve.
            SchemeMetrics[] points = [.. items.Concat(items.Any(item => item.Method == "Exact") ? Curve(scheme, steps) : []).OrderBy(item => item.MutationRate)];
            chart.Strokes(
                points.Zip(points.Skip(1))
                    .Where(pair => pair.Second.MutationRate - pair.First.MutationRate <= LongestStroke)
                    .Select(pair => ((pair.First.MutationRate, pair.First.Conservation), (pair.Second.MutationRate, pair.Second.Conservation))),
                $"c{colour}");
            foreach (SchemeMetrics item in items.Take(MostRows))
            {
                chart.Dot(item.MutationRate, item.Conservation, $"c{colour}", $"{items.Key}: {Number(item.Conservation)}, bound {Number(item.ConservationUpperBound)}");
            }

            chart.Key($"c{colour}", items.Key);
        }

        chart.Key("dashed muted", "upper bound at that compression");
        const string Meaning =
            "Conservation is the share of bases in selected k-mers that survive mutation. Higher is better.";
        page.Figure("Conservation against mutation rate", Meaning + limit, chart);
    }

    private static void WriteL2(ReportPage page, IGrouping<string, SchemeMetrics>[] series, double rate)
    {
        (int Colour, string Name, SchemeMetrics Item)[] dots = [.. series
            .Select((items, i) => (Colour: i, Name: items.Key, Item: Nearest(items, rate)))
            .Where(dot => double.IsFinite(dot.Item.Compression + dot.Item.L2))
            .Take(MostDots)];
        if (dots.Length == 0)
        {
            return;
        }

        var chart = new Chart(
            Axis.Linear("Compression", 0.95 * dots.Min(dot => dot.Item.Compression), 1.05 * dots.Max(dot => dot.Item.Compression)),
            Axis.Linear("L2", 0.95 * dots.Min(dot => dot.Item.L2), 1.05 * dots.Max(dot => dot.Item.L2)));
        foreach ((int colour, string name, SchemeMetrics item) in dots.Reverse())
        {
            chart.Dot(item.Compression, item.L2, colour < Chart.ColourCount ? $"c{colour}" : "muted", $"{name} at {Percent(item.MutationRate)}: L2 {Number(item.L2)}");
        }

        foreach ((int colour, string name, SchemeMetrics item) in dots.Where(dot => dot.Colour < Chart.ColourCount))
        {
            chart.Key($"c{colour}", Label(name, item, rate));
        }

        string shown = dots.Length < series.Length ? $" {Number(dots.Length)} of {Count(series.Length, "scheme")}." : "";
        string meaning =
            $"L2 grows with the long stretches that have no surviving seed when {Percent(rate)} of the bases "
            + "mutate. Lower is better. A higher compression means fewer seeds, and so a smaller index.";
        page.Figure("L2 against compression", meaning + shown, chart);
    }

    private static void WriteDistances(ReportPage page, IGrouping<string, SchemeMetrics>[] series, double rate, string limit)
    {
        const double Faintest = 1e-5;
        SchemeMetrics[] items = [.. series.Select(group => Nearest(group, rate))];
        int longest = Math.Max(10, items.Max(item => Reach(item.DistanceDistribution)));
        double[] shares = [.. items.SelectMany(item => item.DistanceDistribution.Take(longest)).Where(share => share >= Faintest).DefaultIfEmpty(1)];
        var chart = new Chart(
            Axis.Logarithmic("Distance to the next conserved k-mer (bases)", 1, longest),
            Axis.Logarithmic("Share of distances", shares.Min(), shares.Max(), share => Number(share, "0.####%")),
            Chart.FullWidth);
        foreach ((int colour, SchemeMetrics item) in items.Index())
        {
            chart.Line(item.DistanceDistribution.Take(longest).Select((share, i) => (i + 1.0, share)), $"c{colour}");
            chart.Key($"c{colour}", Label(series[colour].Key, item, rate));
        }

        string meaning = $"How far it is from one surviving seed to the next when {Percent(rate)} of the bases mutate.";
        page.Figure("Distances between conserved k-mers", meaning + limit, chart, wide: true);
    }

    private static List<SchemeMetrics> Curve(SelectionScheme scheme, double[] rates)
    {
        List<SchemeMetrics> curve = [];
        try
        {
            foreach (double rate in rates)
            {
                curve.AddRange(SchemeTheory.Exact(scheme, rate) is { } point ? [point] : []);
            }
        }
        catch (SyncmersException problem) when (problem.ErrorId == "TooFewSeeds")
        {
            // The curve ends where nothing is conserved any more.
        }

        return curve;
    }

    /// <summary>The distance that all but 2% of neighbours keep within.</summary>
    private static int Reach(ProbabilitySeries distribution)
    {
        int reach = 0;
        for (double share = 0; reach < distribution.Count && share < 0.98; reach++)
        {
            share += distribution[reach];
        }

        return reach;
    }

    private static SchemeMetrics Nearest(IEnumerable<SchemeMetrics> items, double rate) => items.MinBy(item => Math.Abs(item.MutationRate - rate))!;

    private static string Label(string name, SchemeMetrics item, double rate) => item.MutationRate == rate ? name : $"{name} at {Percent(item.MutationRate)}";
}
