using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Matching stretches of two sets of sequences. Only the longest are kept, so memory is bounded.</summary>
internal sealed class DotPlot
{
    private const int MostMatches = 20_000;

    private readonly PriorityQueue<Match, int> longest = new();
    private long count;

    public bool IsEmpty => count == 0;

    public void Add(Stretch target, Stretch query, bool isReverse)
    {
        longest.Enqueue(new Match(target, query, isReverse), target.End - target.Start);
        if (++count > MostMatches)
        {
            longest.Dequeue();
        }
    }

    public void Write(ReportPage page, string title, string queryTitle)
    {
        Match[] matches = [.. longest.UnorderedItems.Select(item => item.Element)];
        var targets = new Layout(matches.Select(match => match.Target).OrderByDescending(target => target.Length).ThenBy(target => target.Name, StringComparer.Ordinal));

        // Queries follow their longest match along the targets, so that an assembly in pieces still gives a diagonal.
        var queries = new Layout(matches
            .OrderByDescending(match => match.Target.End - match.Target.Start)
            .DistinctBy(match => match.Query.Name)
            .OrderBy(match => targets.Start(match.Target))
            .Select(match => match.Query));
        var chart = new Chart(Axis.Positions("Reference (bases)", targets.Length), Axis.Positions(queryTitle, queries.Length), Chart.FullWidth, 680);
        foreach ((string name, (long from, long to)) in targets.Places)
        {
            chart.Column(from, to, name);
        }

        foreach ((string name, (long from, long to)) in queries.Places)
        {
            chart.Row(from, to, name);
        }

        chart.Strokes(matches.Where(match => !match.IsReverse).Select(match => Stroke(match, queries.Start(match.Query), queries.End(match.Query))), "c0");
        chart.Strokes(matches.Where(match => match.IsReverse).Select(match => Stroke(match, queries.End(match.Query), queries.Start(match.Query))), "c1");
        chart.Key("c0", "same strand");
        chart.Key("c1", "opposite strand");
        string shown = count > MostMatches ? $"The {Number(MostMatches)} longest of {Count(count, "segment")}" : Count(count, "segment");
        page.Figure(title, $"{shown}. The sequences that they touch lie end to end.", chart, wide: true, grid: false);

        ((double, double), (double, double)) Stroke(Match match, long fromY, long toY) => ((targets.Start(match.Target), fromY), (targets.End(match.Target), toY));
    }

    /// <summary>A part of a named sequence whose whole length is <paramref name="Length"/>.</summary>
    public readonly record struct Stretch(string Name, int Length, int Start, int End);

    private sealed record Match(Stretch Target, Stretch Query, bool IsReverse);

    private sealed class Layout
    {
        public Layout(IEnumerable<Stretch> stretches)
        {
            foreach (Stretch stretch in stretches)
            {
                Length += Places.TryAdd(stretch.Name, (Length, Length + stretch.Length)) ? stretch.Length : 0;
            }
        }

        public Dictionary<string, (long From, long To)> Places { get; } = [];

        public long Length { get; }

        public long Start(Stretch stretch) => Places[stretch.Name].From + stretch.Start;

        public long End(Stretch stretch) => Places[stretch.Name].From + stretch.End;
    }
}
