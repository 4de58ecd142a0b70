using System.Management.Automation;
using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Binding;

internal static class AlignmentFiles
{
    /// <summary>The summary, or null for anything else. One that a job has flattened lacks its histograms, and is counted again from its file.</summary>
    public static MappingSummary? Summary(this PSCmdlet cmdlet, PSObject value, CancellationToken cancellation)
    {
        if (value.BaseObject is not PSCustomObject || !PipedInput.IsFlattened(value, typeof(MappingSummary)))
        {
            return value.BaseObject as MappingSummary;
        }

        string path = cmdlet.InputFile(Property(nameof(MappingSummary.Path)) as string ?? throw new SyncmersException(
            "SummaryNotSaved", "A summary from a job or a saved copy is counted again from its alignment file, and this one has none. Give the files themselves."));
        var tally = new MappingTally();
        foreach (ReadAlignment alignment in cmdlet.ReadAlignments(path, cancellation))
        {
            tally.Add(alignment);
        }

        MappingSummary summary = tally.ToSummary(TimeSpan.FromSeconds(Property(nameof(summary.Seconds)) as double? ?? 0), path);
        return Has(nameof(summary.ReadCount), summary.ReadCount) && Has(nameof(summary.AlignedBaseCount), summary.AlignedBaseCount)
            ? summary
            : throw new SyncmersException(
                "SummaryChanged",
                $"A summary from a job or a saved copy is counted again from its file, and '{path}' gives other totals. It has changed, or is a PAF file written without -IncludeUnmapped.",
                path);

        object? Property(string name) => value.Properties[name]?.Value;

        bool Has(string name, long count) => LanguagePrimitives.Equals(count, Property(name));
    }

    /// <summary>A file's alignments, with a progress bar while they are read.</summary>
    public static IEnumerable<ReadAlignment> ReadAlignments(this Cmdlet cmdlet, string path, CancellationToken cancellation)
    {
        var meter = new ProgressMeter(cmdlet, 0, $"Reading {Path.GetFileName(path)}", "alignments");
        long count = 0;
        using AlignmentFile file = AlignmentFile.Open(path, cancellation);
        foreach (ReadAlignment alignment in file.Records())
        {
            meter.Report(++count, file.Progress);
            yield return alignment;
        }

        meter.Complete();
    }
}
