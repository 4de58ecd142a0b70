using Syncmers.Records;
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

    private readonly PriorityQueue<Match, int> longest = new();
    private long count;

    public bool IsEmpty => count == 0;

    public void Add(Stretch target, Stretch query, bool isReverse)
    {
        longest.Enqueue(new Match(target, query, isReverse), target.Size);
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

        (int Target, int Read) from = (alignment.TargetStart, 0), at = from;
        foreach (uint operation in alignment.Operations.Span)
        {
            (int, int) next = (at.Target + Cigar.TargetSpan(operation), at.Read + Cigar.ReadSpan(operation));
            if (Cigar.Kind(operation) == Cigar.Skip || (Cigar.Length(operation) >= Apart && Cigar.Kind(operation) is Cigar.Insertion or Cigar.Deletion))
            {
                AddPart(alignment, from, at);
                from = next;
            }

            at = next;
        }

        AddPart(alignment, from, (alignment.TargetEnd, alignment.ReadEnd - alignment.ReadStart));
    }

    /// <param name="findsInversions">Whether to ring and list them: in a genome, most are smaller than a dot.</param>
    public void Write(ReportPage page, string title, string queryTitle, bool findsInversions = false)
    {
        Match[] matches = [.. longest.UnorderedItems.Select(item => item.Element)];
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

        Match[] inversions = findsInversions ? Inversions(matches) : [];
        Match[] ringed = [.. inversions.Where(match => match.Target.Size < targets.Length / 50).Take(MostRings)];
        foreach (Match match in ringed)
        {
            (double x, double y) = (targets.Start(match.Target) + (match.Target.Size / 2.0), queries.Start(match.Query) + (match.Query.Size / 2.0));
            chart.Ring(x, y, match.IsReverse ? "c1" : "c0", ringed.Length <= MostRows ? Bases(match.Target.Size) : "", $"Inversion at {match.Target.Region}");
        }

        if (ringed.Length > 0)
        {
            chart.Key("ring", "short inversion");
        }

        string shown = count > MostMatches ? $"The {Number(MostMatches)} longest of {Count(count, "segment")}" : Count(count, "segment");
        page.Figure(title, $"{shown}. The sequences that they touch lie end to end.", chart, wide: true, grid: false);
        if (inversions.Length > 0)
        {
            page.Table(
                "Inversions",
                (inversions.Length > MostRows ? $"The {MostRows} longest of {Number(inversions.Length)} segments" : "Segments") + " that run against a longer neighbour. Positions count from 1.",
                ["On the reference", "On the query", "Length"],
                inversions.Take(MostRows).Select(match => (new[] { match.Target.Region, match.Query.Region, Number(match.Target.Size) }, (double?)null)));
        }

        ((double, double), (double, double)) Stroke(Match match, long fromY, long toY) => ((targets.Start(match.Target), fromY), (targets.End(match.Target), toY));
    }

    /// <summary>The longest first.</summary>
    private static Match[] Inversions(Match[] matches)
    {
        ILookup<(string, string, bool), Match> groups = matches.ToLookup(match => (match.Query.Name, match.Target.Name, match.IsReverse));
        return
        [
            .. from match in matches
               where groups[(match.Query.Name, match.Target.Name, !match.IsReverse)].Any(other => other.Target.Size > match.Target.Size && Adjoins(match, other))
               orderby match.Target.Size descending, match.Target.Start
               select match,
        ];

        // A read that folds back on itself lies beside its neighbour on the query, but on top of it on the reference.
        static bool Adjoins(Match match, Match other) => other.Target.DistanceTo(match.Target) is int distance
            && distance <= Math.Max(Apart, match.Target.Size) && Math.Abs((long)distance - other.Query.DistanceTo(match.Query)) <= match.Target.Size / 2;
    }

    /// <summary>Read positions count from the alignment's start, in the reference's direction.</summary>
    private void AddPart(ReadAlignment alignment, (int Target, int Read) from, (int Target, int Read) to)
    {
        (int start, int end) = alignment.IsReverse ? (alignment.ReadEnd - to.Read, alignment.ReadEnd - from.Read) : (alignment.ReadStart + from.Read, alignment.ReadStart + to.Read);
        if (to.Target > from.Target)
        {
            Add(new(alignment.TargetName!, alignment.TargetLength, from.Target, to.Target), new(alignment.ReadName, alignment.ReadLength, start, end), alignment.IsReverse);
        }
    }

    /// <summary>A part of a named sequence whose whole length is <paramref name="Length"/>.</summary>
    public readonly record struct Stretch(string Name, int Length, int Start, int End)
    {
        public int Size => End - Start;

        public string Region => $"{Name}:{Number(Start + 1)}-{Number(End)}";

        public int DistanceTo(Stretch other) => Math.Max(Start, other.Start) - Math.Min(End, other.End);
    }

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
