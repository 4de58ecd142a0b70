using Syncmers.Evaluation;
using Syncmers.Records;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Gathers what a report is made from. Alignments and segments are counted as they pass, not kept.</summary>
internal sealed class Report
{
    // Queries this few, or this long, are contigs more than reads, and a dot plot of them can be read.
    private const int FewQueries = 200;
    private const int LongQuery = 100_000;
    private const int MostComparisons = 200;

    private readonly List<SchemeMetrics> metrics = [];
    private readonly List<GenomeComparison> comparisons = [];
    private readonly List<MappingSummary> runs = [];
    private readonly CoverageTally coverage = new();
    private readonly DotPlot alignmentPlot = new();
    private readonly Dictionary<string, DotPlot> segmentPlots = [];
    private readonly HashSet<string> sources = [];
    private MappingTally? piped;
    private AlignmentHeader? header;

    /// <summary>The files that the contents came from, which the report must not replace.</summary>
    public IEnumerable<string> Sources => sources
        .Concat(runs.Select(run => run.Path).OfType<string>())
        .Concat(comparisons.SelectMany(item => new[] { item.ReferencePath, item.DifferencePath }));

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

    public string ToHtml(string? title, bool forceDotPlot)
    {
        MappingSummary[] all = piped is null ? [.. runs] : [.. runs, piped.ToSummary(TimeSpan.Zero)];
        var page = new ReportPage(title ?? (all is [{ Path: { } path }] ? Path.GetFileName(path) : "Syncmers report"));
        if (all.Length > 0)
        {
            WriteMapping(page, all, forceDotPlot);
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

    private void Add(ReadAlignment alignment, MappingTally tally)
    {
        if (header != alignment.Header)
        {
            header = alignment.Header;
            sources.UnionWith(alignment.Read.SourcePath is { } path ? header.Inputs.Append(path) : header.Inputs);
        }

        tally.Add(alignment);
        coverage.Add(alignment);
        if (alignment.Kind is AlignmentKind.Primary or AlignmentKind.Supplementary)
        {
            alignmentPlot.Add(
                new(alignment.TargetName!, alignment.TargetLength, alignment.TargetStart, alignment.TargetEnd),
                new(alignment.ReadName, alignment.ReadLength, alignment.ReadStart, alignment.ReadEnd),
                alignment.IsReverse);
        }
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

    private void WriteMapping(ReportPage page, MappingSummary[] all, bool forceDotPlot)
    {
        MappingSummary total = MappingSummary.Sum(all);
        MappingSection.WriteOverview(page, total);
        if (all.Length > 1)
        {
            MappingSection.WriteRuns(page, all);
        }

        CoverageSection.Write(page, coverage);
        MappingSection.WriteReasons(page, total);
        if (!alignmentPlot.IsEmpty && (forceDotPlot || total.ReadCount <= FewQueries || total.N50 >= LongQuery))
        {
            alignmentPlot.Write(page, "Dot plot", "Query (bases)");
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
