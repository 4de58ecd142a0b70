using System.Management.Automation;
using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Binding;

/// <summary>Reads files of sequences for a cmdlet, with a progress bar.</summary>
internal static class SequenceInput
{
    /// <summary>The file's records, each valid only until the next is taken.</summary>
    public static IEnumerable<SequenceRecord> Borrow(string file, ReadOptions options, ProgressMeter progress)
    {
        using IReadSource source = SequenceFile.Open(file, options);
        long bases = 0;
        foreach (SequenceRecord record in SequenceFile.Borrow(source, options.Cancellation))
        {
            yield return record;
            progress.Report(bases += record.Length, source.Progress);
        }
    }

    /// <summary>The totals of all the sequences of some files.</summary>
    public static SequenceTally Count(this Cmdlet cmdlet, List<string> files, CancellationToken stop)
    {
        var tally = new SequenceTally();
        PendingOutput.NoteInputs(files);
        var options = new ReadOptions { Threads = Math.Min(Environment.ProcessorCount, 4), Cancellation = stop };
        foreach (string file in files)
        {
            var progress = new ProgressMeter(cmdlet, 0, $"Reading {Path.GetFileName(file)}");
            foreach (SequenceRecord record in Borrow(file, options, progress))
            {
                tally.Add(record);
            }

            progress.Complete();
        }

        return tally;
    }

    /// <summary>
    /// A summary for each file, and one for each folder's read files together. Of a run that is there in two forms,
    /// only one counts.
    /// </summary>
    public static IEnumerable<SequenceSummary> Summarise(
        this Cmdlet cmdlet, List<string> entries, CancellationToken stop)
    {
        List<string> files = cmdlet.ReadFiles(entries, []);
        foreach (string entry in entries)
        {
            string folder = Path.TrimEndingDirectorySeparator(entry);
            List<string> own = Directory.Exists(entry)
                ? [.. files.Where(file => Path.GetDirectoryName(file) == folder).Distinct()]
                : [entry];
            if (own.Count > 0)
            {
                yield return new SequenceSummary(cmdlet.Count(own, stop), folder);
            }
        }
    }
}
