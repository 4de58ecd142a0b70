using System.Management.Automation;
using Syncmers.Formats;

namespace Syncmers.Binding;

internal static class AlignmentFiles
{
    private const int SortProgressId = 22;

    public static void CommitWithProgress(this AlignmentWriter writer, Cmdlet cmdlet, CancellationToken cancellation)
    {
        var meter = new ProgressMeter(cmdlet, SortProgressId, "Sorting alignments");
        writer.Commit(meter.Report, cancellation);
        meter.Complete();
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
