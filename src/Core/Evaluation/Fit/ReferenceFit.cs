using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>Notices reads that were given as the reference, most often because two arguments have changed places.</summary>
internal static class ReferenceFit
{
    private const int FewestReads = 10;
    private const int SampleSize = 100;

    private const string Cure = "The reference comes first, and the reads second. To compare reads with each other, use Find-ReadOverlap.";

    /// <summary>The warning, if one is due.</summary>
    /// <param name="readFile">A file of the reference that is FASTQ, SAM or BAM, if there is one.</param>
    public static string? Judge(IReadOnlyList<Contig> contigs, string? readFile)
    {
        if (readFile is not null)
        {
            return $"The reference '{readFile}' is not FASTA, but in a format for reads. {Cure}";
        }

        int sample = Math.Min(contigs.Count, SampleSize), reads = 0;
        string? example = null;
        for (int i = 0; i < sample && sample >= FewestReads; i++)
        {
            if (ReadNames.MakerOf(contigs[i].Name) != ReadMaker.Unknown)
            {
                example ??= contigs[i].Name;
                reads++;
            }
        }

        return 2 * reads > sample ? $"The reference looks like reads: its {contigs.Count} sequences have names such as '{example}'. {Cure}" : null;
    }
}
