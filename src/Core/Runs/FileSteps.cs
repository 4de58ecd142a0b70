using Syncmers.Formats;

namespace Syncmers.Runs;

/// <summary>The steps with files of reads and of alignments that a user is told about.</summary>
internal static class FileSteps
{
    public static bool IsFolder(string entry) => !InputFile.IsStandardInput(entry) && Directory.Exists(entry);

    public static SyncmersException Missing(string path, string cause) =>
        new("FileNotFound", $"Cannot read '{path}': {cause}.", path);

    /// <summary>The entries with each folder replaced by its read files, in one form of the run.</summary>
    /// <param name="references">Files that are no reads, should they lie in such a folder.</param>
    public static List<string> ReadFiles(this IRunHost host, List<string> entries, IReadOnlyList<string> references) =>
        entries.Exists(IsFolder) ? ExpandFolders(host, entries, references) : entries;

    public static void Commit(this IRunHost host, AlignmentWriter writer, CancellationToken cancellation)
    {
        Meter meter = host.StartMeter("Sorting alignments");
        writer.Commit(meter.Report, cancellation);
        meter.Complete();
        if (writer.Warning is { } warning)
        {
            host.Warn(warning);
        }
    }

    /// <summary>Keeps a run's output from replacing files that it reads.</summary>
    public static void Protect(this IRunHost host, List<string> inputs, AlignmentWriter? writer)
    {
        if (writer is null)
        {
            host.NoteInputs(inputs);
        }
        else
        {
            OutputFile.RefuseInputs(writer.Path, inputs);
        }
    }

    private static List<string> ExpandFolders(IRunHost host, List<string> entries, IReadOnlyList<string> references)
    {
        Dictionary<string, string[]> folders = entries.Where(IsFolder).Distinct().ToDictionary(
            folder => folder,
            folder => ReadFolder.FilesIn(folder).Where(file => !IsReference(file)).ToArray());
        HashSet<string> others = ReadFolder.OtherForms([.. folders.Values.SelectMany(files => files)]);
        if (others.Count > 0)
        {
            host.Warn(
                $"The run is there as BAM, so {others.Count} other read files are left out, "
                + $"such as '{others.First()}'. If they hold other reads, name them with a wildcard.");
        }

        const string Cause = "the folder holds no FASTQ, FASTA, SAM or BAM file, and subfolders are not searched";
        List<string> files = [.. entries.SelectMany(FilesOf)];
        string[] empty = [.. folders.Where(folder => folder.Value.Length == 0).Select(folder => folder.Key)];
        if (files.Count == 0)
        {
            throw Missing(empty[0], Cause);
        }

        Array.ForEach(empty, folder => host.Warn($"No reads come from '{folder}': {Cause}."));
        return files;

        bool IsReference(string file) => references.Any(reference => FileIdentity.AreSame(file, reference));

        IEnumerable<string> FilesOf(string entry) =>
            folders.GetValueOrDefault(entry)?.Where(file => !others.Contains(file)) ?? [entry];
    }
}
