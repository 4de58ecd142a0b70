using Syncmers.Chaining;
using Syncmers.Mapping;
using Syncmers.Records;
using Syncmers.Seeding;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>The page of Trace-ReadMap: for each read a dot plot of its places, and the mapper's decisions.</summary>
internal sealed class TracePage(IReadOnlyList<Contig> contigs)
{
    private const int MostReads = 20;
    private const int MostLoci = 8;
    private const int MostRows = 300;

    private readonly ReportPage page = new("Why the reads went where they did");
    private int count;

    public void Add(ReadTrace trace)
    {
        if (++count > MostReads)
        {
            throw new SyncmersException(
                "TooManyReads", $"A page holds at most {MostReads} reads. Choose them with -ReadName.");
        }

        page.Heading($"Read {count}");
        page.Facts(
            [("Name", trace.Read.Name), ("Length", Count(trace.Read.Length, "base")), ("Result", ResultOf(trace))]);
        if (trace.Records[0].Kind != AlignmentKind.Unmapped)
        {
            ListRecords(trace.Records);
        }

        if (LociOf(trace) is [_, ..] loci)
        {
            Plot(trace, loci);
        }

        List(trace.Entries);
    }

    public string ToHtml() => page.ToHtml();

    private static string ResultOf(ReadTrace trace)
    {
        if (trace.Records[0].Kind == AlignmentKind.Unmapped)
        {
            return $"Unmapped: {trace.Records[0].UnmappedReason}";
        }

        int reached = 0;
        int aligned = 0;
        foreach (ReadAlignment record in trace.Records.OrderBy(record => record.ReadStart))
        {
            aligned += Math.Max(0, record.ReadEnd - Math.Max(reached, record.ReadStart));
            reached = Math.Max(reached, record.ReadEnd);
        }

        return $"{Count(trace.Records.Count, "record")}, with {Count(trace.Read.Length - aligned, "base")} in none";
    }

    private static string StrandOf(string? sign) => sign is null ? Unknown : sign == "-" ? "reverse" : "forward";

    private static string Place(string? contig, int? start, int? end) =>
        contig is null ? Unknown : $"{contig}:{Number(start + 1)}-{Number(end)}";

    /// <summary>The straight stretches of a record, between its introns and long gaps.</summary>
    private static IEnumerable<Stroke> StrokesOf(ReadAlignment record)
    {
        (int Target, int Read) from = (record.TargetStart, 0), at = from;
        foreach (uint operation in record.Operations.ToArray())
        {
            (int Target, int Read) next =
                (at.Target + Cigar.TargetSpan(operation), at.Read + Cigar.ReadSpan(operation));
            if (Math.Abs(Cigar.TargetSpan(operation) - Cigar.ReadSpan(operation)) >= Alignment.Scoring.LongGap)
            {
                yield return Between(from, at);
                from = next;
            }

            at = next;
        }

        yield return Between(from, (record.TargetEnd, record.ReadEnd - record.ReadStart));

        Stroke Between((int Target, int Read) start, (int Target, int Read) end)
        {
            Interval inner =
                new Interval(start.Read, end.Read).Mirrored(record.IsReverse, record.ReadEnd - record.ReadStart);
            var onRead = new Interval(record.ReadStart + inner.Start, record.ReadStart + inner.End);
            return new Stroke(record.TargetId, record.IsReverse, onRead, new(start.Target, end.Target));
        }
    }

    /// <summary>
    /// The stretches of the reference to show: those of the records first, and then those of the best chains.
    /// </summary>
    private static List<Locus> LociOf(ReadTrace trace)
    {
        int margin = Math.Max(1, trace.Read.Length / 10);
        IEnumerable<Locus> ofRecords =
            from record in trace.Records
            where record.Kind != AlignmentKind.Unmapped
            select new Locus(record.TargetName!, new(record.TargetStart, record.TargetEnd));
        IEnumerable<Locus> ofEntries =
            from entry in trace.Entries
            where entry.TargetName is not null
            orderby entry.Score descending
            select new Locus(entry.TargetName!, new(entry.TargetStart!.Value, entry.TargetEnd!.Value));
        List<Locus> loci = [];
        foreach ((string name, (int start, int end)) in ofRecords.Concat(ofEntries).Distinct())
        {
            var span = new Interval(Math.Max(0, start - margin), (int)Math.Min(int.MaxValue, (long)end + margin));
            int near = loci.FindIndex(locus => locus.Name == name && locus.Span.DistanceTo(span) <= trace.Read.Length);
            if (near >= 0)
            {
                loci[near] = loci[near] with { Span = loci[near].Span.Spanning(span) };
            }
            else if (loci.Count < MostLoci)
            {
                loci.Add(new Locus(name, span));
            }
        }

        return loci;
    }

    private void Plot(ReadTrace trace, List<Locus> loci)
    {
        long[] starts = new long[loci.Count + 1];
        for (int n = 0; n < loci.Count; n++)
        {
            starts[n + 1] = starts[n] + loci[n].Span.Length;
        }

        Axis across = Axis.Positions("Stretches of the reference, side by side", starts[^1]) with { Ticks = [] };
        var chart = new Chart(across, Axis.Positions("Read (bases)", trace.Read.Length), Chart.FullWidth, 460);
        for (int n = 0; n < loci.Count; n++)
        {
            chart.Column(starts[n], starts[n + 1], $"{loci[n].Name}:{Number(loci[n].Span.Start / 1000)}k");
        }

        Draw(
            RecordsOf(AlignmentKind.Primary, AlignmentKind.Supplementary),
            "broad c0",
            "primary or supplementary record");
        Draw(RecordsOf(AlignmentKind.Secondary), "broad c4", "secondary record");
        Draw(trace.Links, "fine c1", "shortlisted chain");
        Draw(trace.Hits, "ink", "seed");
        page.Figure(
            "Seeds, chains and alignments",
            "A line that rises is a match to the forward strand, and one that falls a match to the reverse strand. "
                + $"At most {MostLoci} places are shown, the best on the left.",
            chart,
            wide: true,
            grid: false);

        IEnumerable<Stroke> RecordsOf(params AlignmentKind[] kinds) =>
            trace.Records.Where(record => kinds.Contains(record.Kind)).SelectMany(StrokesOf);

        void Draw(IEnumerable<Stroke> strokes, string style, string name)
        {
            chart.Key(style, name);
            chart.Strokes(strokes.SelectMany(OnChart), style);
        }

        // A stroke outside the loci that are shown is left out.
        IEnumerable<((double, double), (double, double))> OnChart(Stroke stroke)
        {
            string name = contigs[stroke.Contig].Name;
            int n = loci.FindIndex(locus => locus.Name == name && locus.Span.Overlap(stroke.OnContig) > 0);
            if (n >= 0)
            {
                long shift = starts[n] - loci[n].Span.Start;
                (int low, int high) = stroke.OnRead;
                yield return (
                    (shift + stroke.OnContig.Start, stroke.IsReverse ? high : low),
                    (shift + stroke.OnContig.End, stroke.IsReverse ? low : high));
            }
        }
    }

    private void ListRecords(IEnumerable<ReadAlignment> records) => page.Table(
        "Records",
        "Positions count from 1.",
        ["Kind", "Read", "Reference", "Strand", "Score", "Mapping quality"],
        records.Take(MostRows).Select(record => (CellsOf(record), (double?)null)));

    /// <summary>The last decisions are the ones that count, so a long list loses its start.</summary>
    private void List(List<TraceEntry> entries) => page.Table(
        "What each step did",
        (entries.Count > MostRows ? $"The last {MostRows} of {Number(entries.Count)} decisions. " : "")
            + "Before the Align step a score counts the bases under seeds, less the gaps. From there on it is the "
            + "alignment's. Support is that score with each long gap counted as one event; it ranks the places.",
        ["Step", "Read", "Reference", "Strand", "Score", "Outcome", "Reason"],
        entries.TakeLast(MostRows).Select(entry => (CellsOf(entry), (double?)null)),
        endsInText: true);

    private static string[] CellsOf(ReadAlignment record) =>
    [
        $"{record.Kind}",
        $"{Number(record.ReadStart + 1)}-{Number(record.ReadEnd)}",
        Place(record.TargetName, record.TargetStart, record.TargetEnd),
        StrandOf(record.IsReverse ? "-" : "+"),
        Number(record.Score),
        Number(record.MappingQuality),
    ];

    private static string[] CellsOf(TraceEntry entry) =>
    [
        $"{entry.Step}",
        $"{Number(entry.ReadStart + 1)}-{Number(entry.ReadEnd)}",
        Place(entry.TargetName, entry.TargetStart, entry.TargetEnd),
        StrandOf(entry.Strand),
        Number(entry.Score),
        $"{entry.Outcome}",
        entry.Reason,
    ];

    private sealed record Locus(string Name, Interval Span);
}
