namespace Syncmers.Formats;

/// <summary>Which files of a folder hold reads. The workflow's sample_sheet.py follows the same rules.</summary>
internal static class ReadFolder
{
    /// <summary>Judges by the name, since a sequencer's folders hold other files too.</summary>
    public static bool IsReadFile(string path)
    {
        string name = Path.GetFileName(path);
        string plain = WriterOptions.IsGzipName(name) ? Path.GetFileNameWithoutExtension(name) : name;
        return !name.StartsWith('.') && (IsBam(name) || Path.GetExtension(plain).ToUpperInvariant() is ".FASTQ" or ".FQ" or ".FASTA" or ".FA" or ".FNA" or ".SAM");
    }

    /// <summary>The read files directly in the folder, in name order.</summary>
    public static IEnumerable<string> FilesIn(string folder) => Directory.EnumerateFiles(folder).Where(IsReadFile).Order(StringComparer.Ordinal);

    /// <summary>
    /// The files that are another form of a run that is there as BAM, which keeps more of each read. They lie beside a
    /// BAM file, or in its folder's twin, as fastq_pass/barcode01 is that of bam_pass/barcode01.
    /// </summary>
    public static HashSet<string> OtherForms(IReadOnlyCollection<string> files)
    {
        HashSet<string> withBam = [.. files.Where(IsBam).Select(PlaceOf)];
        return [.. files.Where(file => !IsBam(file) && withBam.Contains(PlaceOf(file)))];
    }

    private static bool IsBam(string path) => path.EndsWith(".bam", StringComparison.OrdinalIgnoreCase);

    private static string PlaceOf(string file) => string.Join('/', file.Split('/', Path.DirectorySeparatorChar)[..^1].Select(folder =>
        folder == "fastq" || folder.StartsWith("fastq_", StringComparison.Ordinal) ? "bam" + folder["fastq".Length..] : folder));
}
