namespace Syncmers.Formats;

/// <summary>Looks at the start of a file that may hold either sequences or alignments.</summary>
internal static class FileContent
{
    /// <summary>
    /// True for PAF, and for SAM or BAM with a reference. Null for an empty file, and for a pipe, whose content a look
    /// would take away.
    /// </summary>
    public static bool? HoldsAlignments(string path, CancellationToken cancellation)
    {
        if (InputFile.IsStandardInput(path) || FileIdentity.IsPipeOrDevice(path))
        {
            return null;
        }

        using RecognisedFile file = RecognisedFile.Open(path, "FASTA, FASTQ, GFA, PAF, SAM or BAM", 1, cancellation);
        return file.Kind switch
        {
            ContentKind.Empty => null,
            ContentKind.Sam or ContentKind.Bam => SamHeader.Read(file).Contigs.Count > 0,
            _ => file.Kind == ContentKind.Paf,
        };
    }
}
