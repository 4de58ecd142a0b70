using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Matching stretches of two sets of sequences. Only the longest are kept, so memory is bounded.</summary>
internal sealed class DotPlot
{
    private const int MostMatches = 20_000;
    private const int MostRings = 200;
    private const int MostRows = 25;

    // A gap of this length parts an alignment's line, and stretches this close are neighbours.
    private const int Apart = 1000;

    private readonly PriorityQueue<Block, int> longest = new();
    private long count;

    public bool IsEmpty => count == 0;

    public void Add(Block match)
    {
        longest.Enqueue(match, match.Target.Size);
        if (++count > MostMatches)
        {
            longest.Dequeue();
        }
    }

    /// <summary>Adds the stretches of a primary or supplementary alignment that lie between its introns and long gaps.</summary>
    public void Add(ReadAlignment alignment)
    {
        if (alignment.Kind is AlignmentKind.Secondary or AlignmentKind.Unmapped)
        {
            return;
        }

        foreach (Block block in Block.Split(alignment, Apart))
        {
            Add(block);
        }
    }

    /// <param name="findsInversions">Whether to ring and list them: in a genome, most are smaller than a dot.</param>
    public void Write(ReportPage page, string title, string queryTitle, bool findsInversions = false)
    {
        Block[] matches = [.. longest.UnorderedItems.Select(item => item.Element)];
        var targets = new Layout(matches.Select(match => match.Target).OrderByDescending(target => target.Length).ThenBy(target => target.Name, StringComparer.Ordinal));

        // Queries follow their longest match along the targets, so that an assembly in pieces still gives a diagonal.
        var queries = new Layout(matches
            .OrderByDescending(match => match.Target.Size)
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

        Block[] inversions = findsInversions ? Inversions(matches) : [];
        Block[] ringed = [.. inversions.Where(match => match.Target.Size < targets.Length / 50).Take(MostRings)];
        foreach (Block match in ringed)
        {
            (double x, double y) = (targets.Start(match.Target) + (match.Target.Size / 2.0), queries.Start(match.Query) + (match.Query.Size / 2.0));
            chart.Ring(x, y, match.IsReverse ? "c1" : "c0", ringed.Length <= MostRows ? Bases(match.Target.Size) : "", $"Inversion at {match.Target.Region}");
        }

        if (ringed.Length > 0)
        {
            chart.Key("ring", "short inversion");
        }

        string shown = count > MostMatches ? $"The {Number(MostMatches)} longest of {Count(count, "segment")}" : Count(count, "segment");
        const string Meaning = "Each line is a stretch that matches, so sequences that agree give one long diagonal. "
            + "A falling line lies on the opposite strand. Sequences with a match are laid end to end along the axes.";
        page.Figure(title, $"{shown}. {Meaning}", chart, wide: true, grid: false);
        if (inversions.Length > 0)
        {
            string listed = inversions.Length > MostRows
                ? $"The {MostRows} longest of {Number(inversions.Length)} segments"
                : "Segments";
            page.Table(
                "Inversions",
                $"{listed} that lie in their place, but on the opposite strand. Positions count from 1.",
                ["On the reference", "On the contig or read", "Length"],
                inversions.Take(MostRows).Select(match => (new[] { match.Target.Region, match.Query.Region, Number(match.Target.Size) }, (double?)null)));
        }

        ((double, double), (double, double)) Stroke(Block match, long fromY, long toY) =>
            ((targets.Start(match.Target), fromY), (targets.End(match.Target), toY));
    }

    /// <summary>
    /// Segments beside a longer one on the other strand, which is also most of the query's. The longest first.
    /// </summary>
    private static Block[] Inversions(Block[] matches)
    {
        ILookup<(string, string, bool), Block> groups =
            matches.ToLookup(match => (match.Query.Name, match.Target.Name, match.IsReverse));
        var sizes = groups.ToDictionary(group => group.Key, group => group.Sum(match => (long)match.Target.Size));
        return
        [
            .. from match in matches
               let own = (Query: match.Query.Name, Target: match.Target.Name, match.IsReverse)
               let opposite = own with { IsReverse = !match.IsReverse }
               where sizes[own] < sizes.GetValueOrDefault(opposite)
               where groups[opposite].Any(other => other.Target.Size > match.Target.Size && Adjoins(match, other))
               orderby match.Target.Size descending, match.Target.Start
               select match,
        ];

        // A read that folds back on itself lies beside its neighbour on the query, but on top of it on the reference.
        static bool Adjoins(Block match, Block other) => other.Target.DistanceTo(match.Target) is int distance
            && distance <= Math.Max(Apart, match.Target.Size) && Math.Abs((long)distance - other.Query.DistanceTo(match.Query)) <= match.Target.Size / 2;
    }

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
