using Syncmers.Evaluation;
using Syncmers.Records;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Gathers what a report is made from. Alignments and segments are counted as they pass, not kept.</summary>
/// <param name="wantsDotPlot">Whether to open with the dot plot of the alignments, whatever they are.</param>
internal sealed class Report(bool wantsDotPlot)
{
    // A dot plot can be read if its queries are this few, or this long.
    private const int FewQueries = 200;
    private const int LongQuery = 100_000;

    // Two haplotypes, and some overlap between contigs.
    private const int DeepestAssembly = 3;
    private const int MostComparisons = 200;

    private readonly List<SchemeMetrics> metrics = [];
    private readonly List<GenomeComparison> comparisons = [];
    private readonly List<MappingSummary> runs = [];
    private readonly CoverageSection coverage = new();
    private readonly DotPlot alignmentPlot = new();
    private readonly Dictionary<string, DotPlot> segmentPlots = [];
    private readonly HashSet<string> sources = [];
    private MappingTally? piped;
    private AlignmentHeader? header;
    private bool hasAssemblyPreset;

    /// <summary>The files that the contents came from, which the report must not replace.</summary>
    public IEnumerable<string> Sources => sources
        .Concat(runs.Select(run => run.Path).OfType<string>())
        .Concat(comparisons.SelectMany(item => new[] { item.ReferencePath, item.DifferencePath }));

    public bool HasDotPlot => !alignmentPlot.IsEmpty || segmentPlots.Count > 0;

    public bool IsEmpty => metrics.Count + comparisons.Count + runs.Count + segmentPlots.Count == 0 && piped is null;

    /// <summary>False for an object that a report has no use for.</summary>
    public bool TryAdd(object item)
    {
        switch (item)
        {
            case ReadAlignment alignment:
                Add(alignment, piped ??= new MappingTally());
                return true;
            case MappingSummary summary:
                runs.Add(summary);
                return true;
            case SchemeMetrics figures:
                metrics.Add(figures);
                return true;
            case GenomeComparison comparison:
                comparisons.Add(comparison);
                return true;
            case GenomeSegment segment:
                Add(segment);
                return true;
            default:
                return false;
        }
    }

    public void AddFile(string path, IEnumerable<ReadAlignment> alignments)
    {
        var tally = new MappingTally();
        foreach (ReadAlignment alignment in alignments)
        {
            Add(alignment, tally);
        }

        runs.Add(tally.ToSummary(TimeSpan.Zero, path));
    }

    /// <summary>Draws the alignments behind a summary, whose totals are already counted.</summary>
    /// <returns>The mapped reads among them.</returns>
    public long Draw(IEnumerable<ReadAlignment> alignments)
    {
        long mapped = 0;
        foreach (ReadAlignment alignment in alignments)
        {
            Add(alignment, null);
            mapped += alignment.Kind == AlignmentKind.Primary ? 1 : 0;
        }

        return mapped;
    }

    public string ToHtml(string? title)
    {
        MappingSummary[] all = piped is null ? [.. runs] : [.. runs, piped.ToSummary(TimeSpan.Zero)];
        var page = new ReportPage(title ?? (all is [{ Path: { } path }] ? Path.GetFileName(path) : "Syncmers report"));
        if (all.Length > 0)
        {
            WriteMapping(page, all);
        }

        if (metrics.Count > 0)
        {
            SchemeSection.Write(page, metrics);
        }

        if (comparisons.Count + segmentPlots.Count > 0)
        {
            WriteComparisons(page);
        }

        return page.ToHtml();
    }

    private void Add(ReadAlignment alignment, MappingTally? tally)
    {
        if (header != alignment.Header)
        {
            header = alignment.Header;
            sources.UnionWith(alignment.Read.SourcePath is { } path ? header.Inputs.Append(path) : header.Inputs);
            hasAssemblyPreset |= header.Lines.Any(line => line.StartsWith("@PG", StringComparison.Ordinal) && line.Split(' ', '\t').Any(IsAssemblyPreset));
        }

        tally?.Add(alignment);
        coverage.Add(alignment);
        alignmentPlot.Add(alignment);

        static bool IsAssemblyPreset(string word) => word.Trim('\'', '"').ToUpperInvariant() is "ASM5" or "ASM10" or "ASM20";
    }

    private void Add(GenomeSegment segment)
    {
        if (!segmentPlots.TryGetValue(segment.Scheme, out DotPlot? plot))
        {
            segmentPlots[segment.Scheme] = plot = new DotPlot();
        }

        plot.Add(
            new(segment.ReferenceName, segment.ReferenceLength, segment.ReferenceStart, segment.ReferenceEnd),
            new(segment.DifferenceName, segment.DifferenceLength, segment.DifferenceStart, segment.DifferenceEnd),
            segment.Strand == '-');
    }

    private void WriteMapping(ReportPage page, MappingSummary[] all)
    {
        MappingSummary total = MappingSummary.Sum(all);
        long reached = coverage.ReachedLength;
        bool isAssembly = total.AlignedBaseCount <= DeepestAssembly * reached && (hasAssemblyPreset || total.N50 >= Math.Clamp(reached / 10, LongQuery / 5, LongQuery));
        bool opensWithPlot = wantsDotPlot || isAssembly;
        page.Heading("Mapping");
        if (opensWithPlot && !alignmentPlot.IsEmpty)
        {
            alignmentPlot.Write(page, "Dot plot", "Query (bases)", findsInversions: true);
        }

        MappingSection.WriteOverview(page, total);
        if (all.Length > 1)
        {
            MappingSection.WriteRuns(page, all);
        }

        coverage.Write(page);
        MappingSection.WriteReasons(page, total);
        if (!opensWithPlot && !alignmentPlot.IsEmpty && (total.ReadCount <= FewQueries || total.N50 >= LongQuery))
        {
            alignmentPlot.Write(page, "Dot plot", "Query (bases)", findsInversions: true);
        }
    }

    private void WriteComparisons(ReportPage page)
    {
        page.Heading("Genome comparison");
        if (comparisons.Count > 0)
        {
            page.Table(
                "Aligned fraction",
                comparisons.Count > MostComparisons ? $"The first {MostComparisons} of {Count(comparisons.Count, "comparison")}." : "The share of both genomes that lies in segments.",
                ["Genomes", "Scheme", "Segments", "Identity", "Aligned"],
                comparisons.Take(MostComparisons).Select(item => (
                    new[]
                    {
                        $"{Path.GetFileName(item.ReferencePath)}, {Path.GetFileName(item.DifferencePath)}", item.Scheme,
                        Number(item.SegmentCount), Percent(item.Identity), Percent(item.AlignedFraction),
                    },
                    (double?)item.AlignedFraction)));
        }

        foreach ((string scheme, DotPlot plot) in segmentPlots)
        {
            plot.Write(page, $"Dot plot under {scheme}", "Other genome (bases)");
        }
    }
}
