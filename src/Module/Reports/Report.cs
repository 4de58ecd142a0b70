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
    private readonly List<SequenceSummary> readSets = [];
    private readonly AssemblyTally assembly = new();
    private readonly CoverageSection coverage = new();
    private readonly DotPlot alignmentPlot = new();
    private readonly Dictionary<string, DotPlot> segmentPlots = [];
    private readonly HashSet<string> sources = [];
    private MappingTally? piped;
    private SequenceTally? pipedReads;
    private AlignmentHeader? header;
    private bool countsPaf;

    /// <summary>The files that the contents came from, which the report must not replace.</summary>
    public IEnumerable<string> Sources => sources
        .Concat(runs.Select(run => run.Path).OfType<string>())
        .Concat(readSets.Select(reads => reads.Path).OfType<string>())
        .Concat(comparisons.SelectMany(item => new[] { item.ReferencePath, item.DifferencePath }));

    public bool HasDotPlot => !alignmentPlot.IsEmpty || segmentPlots.Count > 0;

    public bool IsEmpty => metrics.Count + comparisons.Count + runs.Count + readSets.Count + segmentPlots.Count == 0
        && piped is null && pipedReads is null;

    /// <summary>Whether the alignments behind a summary may be an assembly's, and so are worth reading again.</summary>
    public static bool MayBeAssembly(MappingSummary summary) => HasAssemblyPreset(summary) || summary.N50 >= LongQuery;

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
            case SequenceRecord read:
                Add(read);
                return true;
            case SequenceSummary reads:
                readSets.Add(reads);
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
        SequenceSummary[] reads = pipedReads is null ? [.. readSets] : [.. readSets, new(pipedReads, null)];
        string?[] paths = [.. all.Select(run => run.Path), .. reads.Select(set => set.Path)];
        var page = new ReportPage(title ?? (paths is [{ } path] ? Path.GetFileName(path) : "Syncmers report"));
        if (reads.Length > 0)
        {
            ReadSection.Write(page, reads);
        }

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

    private static bool HasAssemblyPreset(MappingSummary summary) =>
        summary.Tally.Origins.Any(origin => origin.HasAssemblyPreset);

    private void Add(ReadAlignment alignment, MappingTally? tally)
    {
        if (header != alignment.Header)
        {
            header = alignment.Header;
            sources.UnionWith(alignment.Read.SourcePath is { } path ? header.Inputs.Append(path) : header.Inputs);
            countsPaf |= tally is not null && alignment.Imported is { IsPaf: true };
        }

        tally?.Add(alignment);
        coverage.Add(alignment);
        alignmentPlot.Add(alignment);
        assembly.Add(alignment);
    }

    private void Add(SequenceRecord read)
    {
        (pipedReads ??= new SequenceTally()).Add(read);
        if (read.SourcePath is { } path)
        {
            sources.Add(path);
        }
    }

    private void Add(GenomeSegment segment)
    {
        if (!segmentPlots.TryGetValue(segment.Scheme, out DotPlot? plot))
        {
            segmentPlots[segment.Scheme] = plot = new DotPlot();
        }

        plot.Add(new Block(
            new(segment.ReferenceName, segment.ReferenceLength, segment.ReferenceStart, segment.ReferenceEnd),
            new(segment.DifferenceName, segment.DifferenceLength, segment.DifferenceStart, segment.DifferenceEnd),
            segment.Strand == '-'));
    }

    /// <summary>Contigs cover a reference about once, and are long or were mapped as an assembly.</summary>
    private bool IsAssembly(MappingSummary total)
    {
        long reached = coverage.ReachedLength;
        bool isLong = total.N50 >= Math.Clamp(reached / 10, LongQuery / 5, LongQuery);
        return total.MappedCount > 0 && assembly.MappedCount == total.MappedCount && !assembly.HasGivenUp
            && total.AlignedBaseCount <= DeepestAssembly * reached
            && (HasAssemblyPreset(total) || (isLong && !assembly.HasReadNames));
    }

    private void WriteMapping(ReportPage page, MappingSummary[] all)
    {
        MappingSummary total = MappingSummary.Sum(all);
        bool isAssembly = IsAssembly(total);
        page.Heading(isAssembly ? "Assembly against reference" : "Mapping");
        OriginSection.Write(page, total.Tally.Origins);
        if (isAssembly)
        {
            foreach (MappingOrigin origin in total.Tally.Origins)
            {
                assembly.Include(origin.Contigs);
            }

            var section = new AssemblySection(assembly, total);
            section.WriteTiles(page);
            WriteDotPlot(page, "Assembly (bases)");
            section.WriteTables(page, countsPaf);
            MappingSection.WriteRuns(page, all);
            return;
        }

        if (wantsDotPlot)
        {
            WriteDotPlot(page, "Reads (bases)");
        }

        MappingSection.WriteOverview(page, total, HasAssemblyPreset(total) ? "Contigs" : "Reads", countsPaf);
        MappingSection.WriteRuns(page, all);
        coverage.Write(page);
        MappingSection.WriteReasons(page, total);
        if (!wantsDotPlot && (total.ReadCount <= FewQueries || total.N50 >= LongQuery))
        {
            WriteDotPlot(page, "Reads (bases)");
        }
    }

    private void WriteDotPlot(ReportPage page, string queryTitle)
    {
        if (!alignmentPlot.IsEmpty)
        {
            alignmentPlot.Write(page, "Dot plot", queryTitle, findsInversions: true);
        }
    }

    private void WriteComparisons(ReportPage page)
    {
        page.Heading("Seeds tried on two genomes");
        if (comparisons.Count > 0)
        {
            string shown = comparisons.Count > MostComparisons
                ? $" The table has the first {MostComparisons} of {Number(comparisons.Count)}."
                : "";
            page.Table(
                "Aligned fraction",
                "This judges a scheme's seeds, and not the genomes. It is the share of both genomes in segments: "
                    + $"stretches without gaps that grow from a shared seed.{shown}",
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
