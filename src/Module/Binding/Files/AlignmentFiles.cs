using System.Management.Automation;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;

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

    /// <summary>The files that a piped object stands for: a file, a path, or the summary of a run. Else null.</summary>
    public static List<string>? FilesNamedBy(this PSCmdlet cmdlet, PSObject item) =>
        item.BaseObject is MappingSummary { Path: { } path }
            ? [cmdlet.InputFile(path)]
            : PipedInput.Files(cmdlet, item);

    /// <summary>Opens a file, to give only the records of the regions if there are any.</summary>
    public static AlignmentFile OpenAlignments(
        this Cmdlet cmdlet, string path, RegionSet? regions, CancellationToken stop, CramReference? reference = null)
    {
        PendingOutput.NoteInputs([path]);
        AlignmentFile file = AlignmentFile.Open(path, reference, stop);
        try
        {
            if (regions is not null)
            {
                cmdlet.Restrict(file, path, regions);
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A file's alignments, with a progress bar while they are read.</summary>
    public static IEnumerable<ReadAlignment> ReadAlignments(this Cmdlet cmdlet, string path, CancellationToken cancellation)
    {
        using AlignmentFile file = AlignmentFile.Open(path, cancellation);
        foreach (ReadAlignment alignment in cmdlet.ReadAlignments(file, path))
        {
            yield return alignment;
        }
    }

    /// <summary>The same for a file that is open.</summary>
    public static IEnumerable<ReadAlignment> ReadAlignments(this Cmdlet cmdlet, AlignmentFile file, string path)
    {
        ProgressMeter meter = cmdlet.MeterFor(path);
        long count = 0;
        foreach (ReadAlignment alignment in file.Records())
        {
            meter.Report(++count, file.Progress);
            yield return alignment;
        }

        meter.Complete();
    }

    /// <summary>A progress bar that counts the alignments of a file.</summary>
    public static ProgressMeter MeterFor(this Cmdlet cmdlet, string path) =>
        new(cmdlet, 0, $"Reading {Path.GetFileName(path)}", "alignments");
}
